#pragma once

#include "inspect/Evening.h"
#include "player/VoicingEdits.h"
#include "ui/voicing/PipeBars.h"

namespace pallet::ui {

/// Level, tuning, brightness and release length: a rank's pipes, and the scopes around the chosen one.
class PipesPage final : public juce::Component {
public:
    explicit PipesPage(VoicingEdits& shared);

    void refresh();
    void paint(juce::Graphics& g) override;
    void resized() override;

private:
    void chooseRank(int index);
    void followLastKey();
    void even();
    void setTrim(const void* source, Scopes::Level level, double value);
    void show();

    VoicingEdits& edits;
    const Instrument& instrument;
    const Scopes scopes;
    std::vector<int> listedRanks;
    std::vector<PipeMeasure> measures;
    std::vector<double> proposal;
    int rank = none, chosen = 0, lastPressed = none;
    std::pair<std::uint32_t, std::uint32_t> seen;
    juce::ComboBox rankChoice, quantityChoice;
    PushButton evener{"", [this] { even(); }};
    PipeBars bars;
    juce::Label readout;
    std::array<juce::Slider, Scopes::levels> sliders;
};

} // namespace pallet::ui
