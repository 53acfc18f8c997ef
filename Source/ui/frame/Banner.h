#pragma once

#include "player/Prompt.h"
#include "ui/parts/Look.h"

namespace pallet::ui {

/// A line under the header that says what is going on or has gone wrong, with what can be done about it.
class Banner final : public juce::Component {
public:
    Banner();
    /// One with no text hides it.
    void show(const Prompt& prompt);
    void paint(juce::Graphics& g) override;
    void resized() override;

    std::function<void(Prompt::Act)> onAnswer;

private:
    Prompt present;
    juce::Label label;
    std::array<PushButton, 2> buttons{PushButton(""), PushButton("")};
};

} // namespace pallet::ui
