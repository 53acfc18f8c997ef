#pragma once

#include "inspect/Evening.h"
#include "player/VoicingEdits.h"
#include "ui/parts/Fader.h"
#include "ui/parts/Page.h"
#include "ui/voicing/PipeBars.h"

namespace pallet::ui {

/// Level, tuning, brightness and release length: a rank's pipes, and the scopes around the chosen one.
class PipesPage final : public Page {
public:
    explicit PipesPage(VoicingEdits& shared);
    ~PipesPage() override { leave(); }

    void refresh() override;
    /// Nothing that is held or soloed outlasts the page.
    void leave() override;
    void paint(juce::Graphics& g) override;
    void resized() override;

private:
    void chooseRank(int index);
    void followLastKey();
    void even();
    void setTrim(const void* source, Scopes::Level level, double value);
    void show();
    void listen();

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
    PushButton hold{"Hold the note", [this] { listen(); }}, solo{"Solo the rank", [this] { listen(); }};
    PipeBars bars;
    juce::Label readout;
    std::array<Fader, Scopes::levels> sliders;
};

} // namespace pallet::ui
