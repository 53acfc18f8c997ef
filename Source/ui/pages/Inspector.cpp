#include "ui/pages/Inspector.h"

#include "base/Numbers.h"
#include "ui/Strings.h"

namespace pallet::ui {
namespace {

juce::String verdictOf(const ReleaseFit& fit) {
    return shown(fit.joins() ? formatFixed(fit.typicalMismatchDb, 1) + " dB" : std::string(fit.kindName()));
}

} // namespace

Inspector::Inspector(std::shared_ptr<LiveConsole> shared, Player& played)
    : console(std::move(shared)), player(played), fits(rankReleases(*console->instrument)) {
    search.setTitle("Find a pipe");
    search.setTextToShowWhenEmpty("Worst first. Type to find a pipe.", colours::muted);
    search.setJustification(juce::Justification::centredLeft);
    search.onTextChange = [this] { fillList(); };
    list.setTitle("Releases, worst first");
    list.setRowHeight(28);
    follow.setToggleState(true, juce::dontSendNotification);
    follow.setHasFocusOutline(true);
    modesLabel.setJustificationType(juce::Justification::centredRight);
    for (Component* part : std::initializer_list<Component*>{&search, &list, &follow, &modesLabel, &plot})
        addAndMakeVisible(part);
    for (int mode = 0; mode < countOf(modes); ++mode) {
        modes[mode].setTitle("Alignment: " + modes[mode].getButtonText());
        modes[mode].onClick = [this, mode] { player.set(alignment, mode); };
        addAndMakeVisible(modes[mode]);
    }
    fillList();
}

void Inspector::fillList() {
    const auto wanted = foldName(search.getText().trim().toStdString());
    rows.clear();
    for (const ReleaseFit& fit : fits)
        if (wanted.empty() ? fit.sharedBy > 0 : foldName(fit.label).find(wanted) != std::string::npos)
            rows.push_back(&fit);
    list.deselectAllRows();
    list.updateContent();
    list.selectRow(0);
    list.repaint();
}

juce::String Inspector::getNameForRow(int row) {
    return row < getNumRows() ? shown(rows[row]->label) + ", " + verdictOf(*rows[row]) : "";
}

void Inspector::paintListBoxItem(int row, juce::Graphics& g, int width, int height, bool selected) {
    if (row >= getNumRows())
        return;
    if (selected)
        g.fillAll(colours::line);
    constexpr double poorDb = -6;
    auto area = juce::Rectangle(width, height).reduced(8, 0);
    g.setFont(plainFont(14));
    g.setColour(rows[row]->joins() && rows[row]->typicalMismatchDb > poorDb ? colours::reed : colours::muted);
    g.drawFittedText(verdictOf(*rows[row]), area.removeFromRight(66), juce::Justification::centredRight, 1,
                     0.7f);
    g.setColour(colours::ivory);
    g.drawFittedText(shown(rows[row]->label), area, juce::Justification::centredLeft, 1, 0.65f);
}

void Inspector::selectedRowsChanged(int row) {
    if (row < 0 || row >= getNumRows())
        return;
    chosen = *rows[row];
    chosenPosition.reset();
    plottedAlignment = none;
}

void Inspector::refresh() {
    constexpr juce::uint32 restMs = 150; // a run of notes should not keep the window busy
    const KeyUp keyUp = console->lastKeyUp;
    const bool isNew =
        keyUp.position >= 0 && (keyUp.position != seenKeyUp.position || keyUp.pipe != seenKeyUp.pipe);
    if (isNew && follow.getToggleState() && juce::Time::getMillisecondCounter() - plottedAtMs > restMs) {
        seenKeyUp = keyUp;
        const JoinChoice choice{static_cast<int>(keyUp.pipe), static_cast<int>(keyUp.attack),
                                static_cast<int>(keyUp.release)};
        if (const auto fit =
                std::ranges::find(fits, choice.pipe, [](const ReleaseFit& each) { return each.choice.pipe; });
            fit != fits.end()) {
            list.deselectAllRows();
            chosen = *fit;
            chosen->choice = choice;
            chosenPosition = keyUp.position;
            plottedAlignment = none;
        }
    }
    if (plottedAlignment != static_cast<int>(player.get(alignment)))
        plotChosen();
}

void Inspector::plotChosen() {
    plottedAlignment = static_cast<int>(player.get(alignment));
    for (int mode = 0; mode < countOf(modes); ++mode)
        modes[mode].setToggleState(mode == plottedAlignment, juce::dontSendNotification);
    if (chosen)
        plot.show(console->instrument, *chosen, chosenPosition, static_cast<Alignment>(plottedAlignment));
    plottedAtMs = juce::Time::getMillisecondCounter();
}

void Inspector::resized() {
    auto area = getLocalBounds();
    auto side = area.removeFromLeft(std::min(330, getWidth() / 3));
    search.setBounds(side.removeFromTop(32));
    list.setBounds(side.withTrimmedTop(5));
    area.removeFromLeft(8);
    auto top = area.removeFromTop(32);
    for (auto mode = modes.rbegin(); mode != modes.rend(); ++mode)
        mode->setBounds(top.removeFromRight(70).withTrimmedLeft(4));
    modesLabel.setBounds(top.removeFromRight(90));
    follow.setBounds(top.withWidth(std::min(top.getWidth(), 190)));
    plot.setBounds(area.withTrimmedTop(5));
}

} // namespace pallet::ui
