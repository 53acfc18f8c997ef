#pragma once

#include "ui/console/EnclosureView.h"
#include "ui/console/KeyboardView.h"

namespace pallet::ui {

/// The keyboards, stacked as on a console, the swell pedals beside them and the level sliders above. Each
/// kind folds away.
class KeyDesk final : public juce::Component {
public:
    explicit KeyDesk(Desk& shared);

    /// Returns whether it may need another height.
    bool refresh();
    void resized() override;
    /// Folds what the player has made no choice about: at 1 the sliders, and at 2 the keyboards too.
    void squeeze(int level);
    static constexpr int mostSqueezed = 2;
    [[nodiscard]] int heightWithin(int width, int mostForKeys) const;

private:
    enum Fold : std::uint8_t { keyboardsFold, helpersFold, slidersFold, folds };

    [[nodiscard]] bool isFolded(int fold) const;
    [[nodiscard]] std::vector<KeyboardView*> unfoldedKeyboards() const;
    [[nodiscard]] std::vector<EnclosureView*> shownAs(bool pedals) const;
    [[nodiscard]] int sliderRows(int width) const;

    Desk& desk;
    int squeezed = 0;
    bool refolded = false;
    std::array<PushButton, folds> handles{PushButton("Keyboards"), PushButton("Helper manuals"),
                                          PushButton("Sliders")};
    std::vector<std::unique_ptr<Learnable<KeyboardView>>> keyboards;
    std::vector<std::unique_ptr<EnclosureView>> enclosures;
};

} // namespace pallet::ui
