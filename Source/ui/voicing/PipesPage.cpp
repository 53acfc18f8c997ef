#include "ui/voicing/PipesPage.h"

#include "organ/RankLabels.h"
#include "ui/Strings.h"

namespace pallet::ui {
namespace {

struct Quantity {
    const char *name, *unit;
    double Trim::*amount;
    double low, high, step, barReach;
};

constexpr std::array<Quantity, 4> quantities{
    {{"Level", " dB", &Trim::levelDb, -Trim::mostDb, Trim::mostDb, 0.1, 12},
     {"Tuning", " cents", &Trim::cents, -Trim::mostCents, Trim::mostCents, 0.1, 30},
     {"Brightness", " dB", &Trim::brightnessDb, -Trim::mostBrightnessDb, Trim::mostBrightnessDb, 0.1,
      Trim::mostBrightnessDb},
     {"Release length", " ms", &Trim::releaseMs, 0, Trim::longestReleaseMs, 10, Trim::longestReleaseMs}}};
constexpr std::array scopeTitles{"The organ", "Its chest", "Its rank", "Its octave", "This pipe"};
constexpr int scopeRowHeight = 50;

} // namespace

PipesPage::PipesPage(VoicingEdits& shared)
    : edits(shared), instrument(*shared.console->instrument), scopes(instrument.organ) {
    const auto labels = rankLabels(instrument.organ);
    for (const bool noise : {false, true})
        for (int index = 0; index < countOf(labels); ++index)
            if (const Rank& own = instrument.organ.ranks[index]; own.noise == noise && !own.extension) {
                listedRanks.push_back(index);
                rankChoice.addItem(shown(labels[index]), countOf(listedRanks));
            }
    rankChoice.setTitle("Rank");
    rankChoice.onChange = [this] { chooseRank(listedRanks[rankChoice.getSelectedItemIndex()]); };
    quantityChoice.setTitle("What to voice");
    for (const Quantity& quantity : quantities)
        quantityChoice.addItem(quantity.name, quantityChoice.getNumItems() + 1);
    quantityChoice.setSelectedItemIndex(0, juce::dontSendNotification);
    quantityChoice.onChange = [this] { chooseRank(rank); };
    bars.onChoose = [this](int bar) {
        chosen = bar;
        show();
    };
    bars.onMove = [this](int bar, double value) {
        chosen = bar;
        setTrim(&bars, Scopes::pipe, value);
    };
    bars.onLetGo = [this] { edits.endStep(); };
    for (int level = 0; level < Scopes::levels; ++level) {
        juce::Slider& slider = sliders[level];
        slider.setTitle(scopeTitles[level]);
        slider.setTextBoxStyle(juce::Slider::TextBoxRight, false, 76, 24);
        slider.setDoubleClickReturnValue(true, 0);
        slider.onDragEnd = bars.onLetGo;
        slider.onValueChange = [this, level] {
            setTrim(&sliders[level], static_cast<Scopes::Level>(level), sliders[level].getValue());
        };
        addAndMakeVisible(slider);
    }
    hold.setClickingTogglesState(true);
    hold.setTooltip("The chosen pipe speaks, and its key stays down for the stops that are drawn");
    solo.setClickingTogglesState(true);
    solo.setTooltip("Only this rank answers the keys, whether or not it is drawn");
    addAll(*this, {&rankChoice, &quantityChoice, &evener, &hold, &solo, &bars, &readout});
    chooseRank(listedRanks.empty() ? none : listedRanks.front());
}

void PipesPage::chooseRank(int index) {
    rank = index;
    measures = rank != none ? measureRank(instrument, rank) : std::vector<PipeMeasure>();
    proposal.clear();
    rankChoice.setSelectedItemIndex(
        static_cast<int>(std::ranges::find(listedRanks, rank) - listedRanks.begin()),
        juce::dontSendNotification);
    show();
}

void PipesPage::setTrim(const void* source, Scopes::Level level, double value) {
    if (!measures.empty())
        edits.setTrim(source, scopes.nameOf(level, measures[chosen].pipe),
                      quantities[quantityChoice.getSelectedItemIndex()].amount, value);
    show();
}

/// The first press proposes, and the second applies.
void PipesPage::even() {
    const Quantity& quantity = quantities[quantityChoice.getSelectedItemIndex()];
    if (proposal.empty())
        proposal = quantity.amount == &Trim::cents ? evenCents(instrument, measures) : evenLevelsDb(measures);
    else
        edits.setPipeTrims(measures, quantity.amount, std::exchange(proposal, {}));
    show();
}

void PipesPage::listen() {
    const int pipe = hold.getToggleState() && !measures.empty() ? measures[chosen].pipe : none;
    const int alone = solo.getToggleState() ? rank : none;
    if (edits.console->audition.heldPipe != pipe)
        edits.hold(pipe);
    if (edits.console->audition.soloRank != alone)
        edits.solo(alone);
}

void PipesPage::leave() {
    for (PushButton* button : {&hold, &solo})
        button->setToggleState(false, juce::dontSendNotification);
    listen();
}

/// It stays on its rank for as long as that is drawn or soloed.
void PipesPage::followLastKey() {
    const Organ& organ = instrument.organ;
    const Pipe& pressed = organ.pipes[lastPressed];
    ControlStates states(organ.controls.size());
    edits.console->registration.read(states);
    if (!solo.getToggleState() && std::ranges::none_of(organ.stops, [&](const Stop& stop) {
            return states[stop.control] != 0 && std::ranges::count(stop.ranks, rank, &Stop::Reach::rank) > 0;
        }))
        chooseRank(pressed.rank);
    for (int bar = 0; bar < countOf(measures); ++bar)
        if (organ.pipes[measures[bar].pipe].note == pressed.note)
            chosen = bar;
    show();
}

void PipesPage::refresh() {
    if (edits.console->audition.heldPipe == none) // as after a panic
        hold.setToggleState(false, juce::dontSendNotification);
    const auto before = std::exchange(seen, {edits.console->voicer.revision(), instrument.revision()});
    if (before.second != seen.second)
        chooseRank(rank);
    else if (before.first != seen.first)
        show();
    if (const int pipe = edits.console->lastPressed;
        std::exchange(lastPressed, pipe) != pipe && !isMouseButtonDown(true) && !hold.getToggleState())
        followLastKey();
}

void PipesPage::show() {
    const Quantity& quantity = quantities[quantityChoice.getSelectedItemIndex()];
    const bool isLevel = quantity.amount == &Trim::levelDb, isPitch = quantity.amount == &Trim::cents;
    Voicing voicing = edits.console->voicer.get();
    chosen = std::max(0, std::min(chosen, countOf(measures) - 1));
    listen();
    const std::vector<PipeMeasure> heard = asTrimmed(measures, scopes, voicing);
    double meanDb = 0;
    for (const PipeMeasure& measure : heard)
        meanDb += measure.levelDb / countOf(measures);
    std::vector<PipeBars::Bar> all;
    all.reserve(measures.size());
    for (const PipeMeasure& measure : heard)
        all.push_back({instrument.organ.pipes[measure.pipe].note,
                       voicing.trims[scopes.nameOf(Scopes::pipe, measure.pipe)].*quantity.amount,
                       isLevel   ? std::optional(measure.levelDb - meanDb)
                       : isPitch ? measure.cents
                                 : std::nullopt,
                       proposal.empty() ? std::nullopt : std::optional(proposal[all.size()])});
    bars.show(std::move(all), {quantity.low < 0 ? -quantity.barReach : 0, quantity.barReach, quantity.step},
              chosen);
    evener.setButtonText(proposal.empty() ? "Even this rank" : "Apply these trims");
    evener.setEnabled((isLevel || isPitch) && !measures.empty());
    for (int level = 0; level < Scopes::levels; ++level) {
        juce::Slider& slider = sliders[level];
        slider.setEnabled(!measures.empty());
        slider.setRange(quantity.low, quantity.high, quantity.step);
        slider.textFromValueFunction = [&quantity](double value) {
            return quantity.low == 0 && value == 0
                       ? "whole"
                       : juce::String(value, quantity.step < 1 ? 1 : 0) + quantity.unit;
        };
        slider.setValue(
            measures.empty()
                ? 0
                : voicing.trims[scopes.nameOf(static_cast<Scopes::Level>(level), measures[chosen].pipe)].*
                      quantity.amount,
            juce::dontSendNotification);
        slider.updateText();
    }
    if (measures.empty())
        return readout.setText("No pipe of this rank is loaded.", juce::dontSendNotification);
    const PipeMeasure& own = heard[chosen];
    readout.setText(shown(noteName(instrument.organ.pipes[own.pipe].note) + " now has " +
                          formatFixed(own.levelDb, 1) + " dB" +
                          (own.cents ? " and " + formatFixed(*own.cents, 1) + " cents" : "") +
                          ". Bars are your trims. Dots are how the pipes sound with them."),
                    juce::dontSendNotification);
}

void PipesPage::paint(juce::Graphics& g) {
    g.setColour(colours::muted);
    g.setFont(plainFont(14));
    for (const juce::Slider& slider : sliders)
        g.drawText(slider.getTitle(), slider.getBounds().translated(10, -18).withHeight(18),
                   juce::Justification::centredLeft);
}

void PipesPage::resized() {
    auto area = getLocalBounds();
    auto top = layout::top(area);
    layout::fromRight(top, {&solo, &hold});
    rankChoice.setBounds(top.removeFromLeft(std::min(300, getWidth() / 3)));
    quantityChoice.setBounds(top.removeFromLeft(158).withTrimmedLeft(8));
    evener.setBounds(top.removeFromLeft(158).withTrimmedLeft(8));
    auto row = area.removeFromBottom(scopeRowHeight).withTrimmedTop(22);
    for (juce::Slider& slider : sliders)
        slider.setBounds(row.removeFromLeft(getWidth() / Scopes::levels));
    readout.setBounds(area.removeFromBottom(24));
    bars.setBounds(area);
}

} // namespace pallet::ui
