#pragma once

#include "ui/parts/Layout.h"

namespace pallet::ui {

/// What a tab shows.
class Page : public juce::Component {
public:
    /// Thirty times a second, while it is in sight.
    virtual void refresh() {}
    virtual void enter() {}
    virtual void leave() {}
};

} // namespace pallet::ui
