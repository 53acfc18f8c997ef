#include "ui/frame/Strip.h"

#include "player/Readouts.h"
#include "ui/Strings.h"

namespace pallet::ui {

Strip::FrameDisplay::FrameDisplay(Desk& shared)
    : Learnable(shared, {MidiTarget::Kind::button, Setter::current}, "") {
    setTitle("Current");
    setTooltip("Recall this frame again, or after Set, store it");
    onClick = [&setter = shared.console->setter] { setter.press(Setter::current); };
}

void Strip::FrameDisplay::show(const Stepper::Frame& now, const Stepper::Frame& following, bool isSetting) {
    const std::string number = threeDigits(following.number);
    const juce::String ahead =
        shown(isSetting ? "Press here to store it, or Next for " + number
                        : "Next: " + number + "  " +
                              (following.name.empty() && !following.stored ? "empty" : following.name));
    refreshLearning();
    if (now == present && ahead == outlook)
        return;
    present = now;
    outlook = ahead;
    setting = isSetting;
    setDescription(shown("Frame " + threeDigits(now.number) + (now.name.empty() ? "" : ", " + now.name) +
                         (now.stored ? ". " : ", empty. ")) +
                   outlook);
    repaint();
}

void Strip::FrameDisplay::paintButton(juce::Graphics& g, bool over, bool /*down*/) {
    const auto whole = getLocalBounds().toFloat().reduced(1);
    g.setColour(juce::Colours::black.interpolatedWith(colours::ground, over ? 0.8f : 0.4f));
    g.fillRoundedRectangle(whole, 6);
    g.setColour(setting ? colours::brass : colours::line);
    g.drawRoundedRectangle(whole, 6, setting ? 2 : 1);
    auto area = getLocalBounds().reduced(10, 4);
    g.setColour(present.stored ? colours::brass : colours::muted);
    g.setFont(plainFont(30));
    g.drawFittedText(shown(threeDigits(present.number)), area.removeFromLeft(60),
                     juce::Justification::centredLeft, 1);
    g.setColour(setting ? colours::brass : colours::muted);
    g.setFont(plainFont(14));
    g.drawFittedText(outlook, area.removeFromBottom(18), juce::Justification::centredLeft, 1, 0.7f);
    g.setColour(present.name.empty() ? colours::muted : colours::ivory);
    g.setFont(plainFont(20));
    g.drawFittedText(!present.name.empty() ? shown(present.name)
                     : present.stored      ? "Stored"
                                           : "Empty",
                     area, juce::Justification::centredLeft, 1, 0.7f);
}

Strip::TuningSign::TuningSign() : PushButton("") {
    setTitle("What is not as usual");
}

void Strip::TuningSign::paintButton(juce::Graphics& g, bool /*over*/, bool /*down*/) {
    g.setColour(colours::reed);
    g.fillRoundedRectangle(getLocalBounds().toFloat(), 6);
    const auto lines = juce::StringArray::fromLines(getButtonText());
    const int height = lines.size() > 2 ? 15 : 18;
    auto block = getLocalBounds().withSizeKeepingCentre(getWidth() - 8, height * lines.size());
    g.setColour(colours::ink);
    g.setFont(plainFont(static_cast<float>(height) - 2));
    for (const juce::String& line : lines)
        g.drawFittedText(line, block.removeFromTop(height), juce::Justification::centred, 1, 0.6f);
}

Strip::Strip(Desk& shared, Player& played, const Stepper& frames, Tabs& pages)
    : desk(shared), player(played), stepper(frames) {
    setTitle("Strip");
    addAll(*this,
           {&set, &previous, &frame, &next, &previousBank, &bank, &nextBank, &crescendo, &tutti, &cancel});
    addChildComponent(tuning);
    previous.setTooltip("Page Up, and the left and up arrows");
    next.setTooltip("Page Down, and the right and down arrows");
    bank.onClick = [&pages] { pages.turnTo("Generals"); };
    tuning.onClick = [&pages, &console = *desk.console] {
        pages.turnTo(!unusualTransfers(console).empty() ? "Keyboards"
                     : !unseenCouplers(console).empty() ? "Couplers"
                                                        : "Settings");
    };
    refresh();
}

void Strip::refresh() {
    const Registration& registration = desk.console->registration;
    for (ConsoleButton* button : {&set, &previous, &next, &previousBank, &nextBank, &tutti, &cancel})
        button->refresh();
    set.setFace(shown(setCaption(registration)));
    frame.show(stepper.present(), stepper.next(), registration.isSetting());
    bank.refresh();
    crescendo.refresh();
    juce::StringArray lines;
    for (const std::string& line : allThatIsUnusual(*desk.console, player.settings().performance))
        lines.add(shown(line));
    tuning.setTooltip(lines.joinIntoString(", "));
    tuning.setDescription(tuning.getTooltip());
    constexpr int mostLines = 3;
    if (const int more = lines.size() - mostLines + 1; more > 1) {
        lines.removeRange(mostLines - 1, more);
        lines.add("and " + juce::String(more) + " more");
    }
    if (const juce::String text = lines.joinIntoString("\n"); text != tuning.getButtonText()) {
        tuning.setButtonText(text);
        tuning.setVisible(!lines.isEmpty());
        resized();
    }
}

/// The tuning's sign takes its room from the frame's name, so that no button moves.
void Strip::resized() {
    auto line = getLocalBounds();
    const int spare = std::clamp((getWidth() - 1000) / 12, 0, 24);
    set.setBounds(layout::left(line, 62 + spare));
    previous.setBounds(layout::left(line, 88 + spare));
    cancel.setBounds(layout::right(line, 72 + spare));
    tutti.setBounds(layout::right(line, 58 + spare));
    crescendo.setBounds(layout::right(line, 116 + spare));
    auto banks = layout::right(line, 132).reduced(0, 4);
    previousBank.setBounds(banks.removeFromLeft(34));
    nextBank.setBounds(banks.removeFromRight(34));
    bank.setBounds(banks.reduced(1, 0));
    next.setBounds(layout::right(line, 96 + 2 * spare));
    int signWidth = 104 + 2 * spare;
    for (const juce::String& words : juce::StringArray::fromLines(tuning.getButtonText()))
        signWidth =
            std::max(signWidth, std::min(line.getWidth() / 2, 8 + plainFont(13).getStringWidth(words)));
    if (tuning.isVisible())
        tuning.setBounds(layout::right(line, signWidth));
    frame.setBounds(line);
}

} // namespace pallet::ui
