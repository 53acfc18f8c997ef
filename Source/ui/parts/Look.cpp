#include "ui/parts/Look.h"

namespace pallet::ui {

void fillPanel(juce::Graphics& g, juce::Rectangle<int> area) {
    g.setColour(colours::panel);
    g.fillRoundedRectangle(area.toFloat(), 6);
}

Look::Look()
    : LookAndFeel_V4({colours::ground, colours::raised, colours::panel, colours::line, colours::ivory,
                      colours::brass, colours::ink, colours::brass, colours::ivory}) {
    setColour(juce::Slider::backgroundColourId, colours::line);
    setColour(juce::Slider::textBoxOutlineColourId, juce::Colours::transparentBlack);
    setColour(juce::ScrollBar::thumbColourId, colours::muted.withAlpha(0.5f));
    setColour(juce::ListBox::backgroundColourId, colours::panel);
    setColour(juce::TextEditor::backgroundColourId, colours::panel);
    setColour(juce::TextEditor::focusedOutlineColourId, colours::brass);
    setColour(juce::ProgressBar::foregroundColourId, colours::brass);
}

void Look::drawButtonBackground(juce::Graphics& g, juce::Button& button, const juce::Colour& colour,
                                bool over, bool down) {
    g.setColour(colour.brighter(down   ? 0.2f
                                : over ? 0.08f
                                       : 0)
                    .withMultipliedAlpha(button.isEnabled() ? 1 : 0.5f));
    g.fillRoundedRectangle(button.getLocalBounds().toFloat(), 5);
}

std::unique_ptr<juce::FocusOutline> Look::createFocusOutlineForComponent(juce::Component& /*component*/) {
    struct Ring final : juce::FocusOutline::OutlineWindowProperties {
        juce::Rectangle<int> getOutlineBounds(juce::Component& focused) override {
            return focused.getScreenBounds().expanded(2);
        }
        void drawOutline(juce::Graphics& g, int width, int height) override {
            g.setColour(colours::brass);
            g.drawRoundedRectangle(juce::Rectangle(width, height).toFloat().reduced(1), 6, 1.5f);
        }
    };
    return std::make_unique<juce::FocusOutline>(std::make_unique<Ring>());
}

void FilePicker::pick(Want want, const juce::String& title, const juce::String& patterns,
                      const juce::File& start, std::function<void(const juce::File&)> use) {
    using Browser = juce::FileBrowserComponent;
    const int mode =
        want == Want::newFile ? Browser::saveMode | Browser::warnAboutOverwriting : Browser::openMode;
    chooser = std::make_unique<juce::FileChooser>(title, start, patterns);
    chooser->launchAsync(mode |
                             (want == Want::folder ? Browser::canSelectDirectories : Browser::canSelectFiles),
                         [done = std::move(use)](const juce::FileChooser& answer) {
                             if (answer.getResult() != juce::File())
                                 done(answer.getResult());
                         });
}

} // namespace pallet::ui
