#pragma once

#include "player/Prompt.h"
#include "ui/parts/Layout.h"
#include "ui/parts/Text.h"

namespace pallet::ui {

/// Says what is going on or has gone wrong, with what can be done about it. It lies over the status line's
/// figures, so nothing moves when it appears.
class Banner final : public juce::Component {
public:
    Banner();
    /// One with no text hides it.
    void show(const Prompt& prompt);
    void paint(juce::Graphics& g) override;
    void resized() override;
    /// Where a long message may be read whole, on request.
    void setRoomForMore(juce::Component& sheet, layout::Box area);

    std::function<void(Prompt::Act)> onAnswer;

private:
    void placeWhole();

    Prompt present;
    Text label{plainFont(14), colours::ivory}, whole{plainFont(16), colours::ivory};
    std::array<PushButton, 2> buttons{PushButton(""), PushButton("")};
    PushButton more{"Read all", [this] { placeWhole(); }};
    layout::Box room;
};

} // namespace pallet::ui
