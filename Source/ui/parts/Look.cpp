#include "ui/parts/Look.h"

#include "ui/parts/FontFallback.h"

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
    setColour(juce::TextEditor::highlightColourId, colours::couplerInk);
    setColour(juce::TextEditor::highlightedTextColourId, colours::ivory);
    setDefaultLookAndFeel(this);
    juce::Typeface::clearTypefaceCache();
}

Look::~Look() {
    setDefaultLookAndFeel(nullptr);
    juce::Typeface::clearTypefaceCache();
}

juce::Typeface::Ptr Look::getTypefaceForFont(const juce::Font& font) {
    return withFallback(LookAndFeel_V4::getTypefaceForFont(font));
}

void Look::drawButtonBackground(juce::Graphics& g, juce::Button& button, const juce::Colour& colour,
                                bool over, bool down) {
    g.setColour(colour.brighter(down   ? 0.2f
                                : over ? 0.08f
                                       : 0)
                    .withMultipliedAlpha(button.isEnabled() ? 1 : 0.5f));
    g.fillRoundedRectangle(button.getLocalBounds().toFloat(), 5);
}

/// JUCE's own has a fixed dark grey for the size and the date.
void Look::drawFileBrowserRow(juce::Graphics& g, int width, int height, const juce::File& /*file*/,
                              const juce::String& name, juce::Image* /*icon*/, const juce::String& size,
                              const juce::String& time, bool isFolder, bool isChosen, int /*index*/,
                              juce::DirectoryContentsDisplayComponent& /*list*/) {
    if (isChosen)
        g.fillAll(colours::brass);
    auto area = juce::Rectangle(width, height).reduced(6, 0);
    (isFolder ? getDefaultFolderImage() : getDefaultDocumentFileImage())
        ->drawWithin(g, area.removeFromLeft(height + 6).reduced(3).toFloat(),
                     juce::RectanglePlacement::centred, 1);
    g.setFont(plainFont(13));
    g.setColour(isChosen ? colours::ink : colours::muted);
    if (!isFolder && width > 450) {
        g.drawText(time, area.removeFromRight(130), juce::Justification::centredRight);
        g.drawText(size, area.removeFromRight(80), juce::Justification::centredRight);
    }
    g.setFont(plainFont(15));
    g.setColour(isChosen ? colours::ink : colours::ivory);
    g.drawText(name, area, juce::Justification::centredLeft);
}

std::unique_ptr<juce::FocusOutline> Look::createFocusOutlineForComponent(juce::Component& /*component*/) {
    struct Ring final : juce::FocusOutline::OutlineWindowProperties {
        juce::Rectangle<int> getOutlineBounds(juce::Component& focused) override {
            return focused.getScreenBounds().expanded(1);
        }
        void drawOutline(juce::Graphics& g, int width, int height) override {
            g.setColour(colours::coupler);
            g.drawRoundedRectangle(juce::Rectangle(width, height).toFloat().reduced(1.5f), 6, 2);
        }
    };
    return std::make_unique<juce::FocusOutline>(std::make_unique<Ring>());
}

void FilePicker::pick(juce::Component& asker, Want want, const juce::String& title,
                      const juce::String& patterns, const juce::File& start,
                      std::function<void(const juce::File&)> use) {
    using Browser = juce::FileBrowserComponent;
    const int mode =
        want == Want::newFile ? Browser::saveMode | Browser::warnAboutOverwriting : Browser::openMode;
    chooser = std::make_unique<juce::FileChooser>(title, start, patterns, true, false,
                                                  asker.findParentComponentOfClass<Sheet>());
    chooser->launchAsync(mode |
                             (want == Want::folder ? Browser::canSelectDirectories : Browser::canSelectFiles),
                         [done = std::move(use)](const juce::FileChooser& answer) {
                             if (answer.getResult() != juce::File())
                                 done(answer.getResult());
                         });
}

} // namespace pallet::ui
