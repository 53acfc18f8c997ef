#pragma once

#include "ui/KeyboardView.h"

namespace pallet::ui {

/// The keyboards, stacked as on a console, and the swell pedals beside them.
class KeyDesk final : public juce::Component {
public:
    explicit KeyDesk(Desk& shared);
    ~KeyDesk() override;

    void refresh();
    void resized() override;
    [[nodiscard]] int heightWithin(int mostHeight) const;

private:
    class SwellPedal;
    std::vector<std::unique_ptr<Learnable<KeyboardView>>> keyboards;
    std::vector<std::unique_ptr<SwellPedal>> pedals;
};

} // namespace pallet::ui
