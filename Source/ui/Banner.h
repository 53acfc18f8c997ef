#pragma once

#include "ui/Look.h"

namespace pallet::ui {

/// A line under the header that says what is going on or has gone wrong, with what can be done about it.
class Banner final : public juce::Component {
public:
    struct Action {
        juce::String name;
        std::function<void()> run;
    };

    Banner();
    /// An empty message hides it. With a `fraction` it shows progress, and without one it asks for attention.
    void show(const juce::String& message, std::optional<double> fraction,
              const std::vector<Action>& actions);
    void paint(juce::Graphics& g) override;
    void resized() override;

private:
    juce::Label label;
    std::optional<double> progress;
    std::array<PushButton, 2> buttons{PushButton(""), PushButton("")};
};

} // namespace pallet::ui
