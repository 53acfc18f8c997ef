#pragma once

#include "ui/EnclosureView.h"
#include "ui/KeyboardView.h"

namespace pallet::ui {

/// The keyboards, stacked as on a console, the swell pedals beside them and the level sliders above.
class KeyDesk final : public juce::Component {
public:
    explicit KeyDesk(Desk& shared);

    /// Returns whether it may need another height.
    bool refresh();
    void resized() override;
    [[nodiscard]] int heightWithin(int width, int mostForKeys) const;

private:
    [[nodiscard]] std::vector<EnclosureView*> shownAs(bool pedals) const;
    [[nodiscard]] int sliderRows(int width) const;

    std::vector<std::unique_ptr<Learnable<KeyboardView>>> keyboards;
    std::vector<std::unique_ptr<EnclosureView>> enclosures;
};

} // namespace pallet::ui
