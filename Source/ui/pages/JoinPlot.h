#pragma once

#include "inspect/BandFit.h"
#include "inspect/TailTrace.h"
#include "ui/parts/Look.h"

namespace pallet::ui {

/// One pipe: its waveform with loops and cue, the correlation curve, a short note's tail, and a key-up as it
/// is joined.
class JoinPlot final : public juce::Component {
public:
    JoinPlot() { setTitle("Release plot"); }

    /// Without a position it shows the most awkward moment for an unaligned fade.
    void show(const std::shared_ptr<const Instrument>& instrument, const ReleaseFit& fit,
              std::optional<double> keyUpPosition, Alignment alignment);
    void paint(juce::Graphics& g) override;

private:
    void paintRecording(juce::Graphics& g, juce::Rectangle<int> area) const;
    void paintCorrelation(juce::Graphics& g, juce::Rectangle<int> area) const;
    void paintTail(juce::Graphics& g, juce::Rectangle<int> area) const;
    void paintKeyUp(juce::Graphics& g, juce::Rectangle<int> area) const;

    std::unique_ptr<JoinStudy> study;
    std::vector<float> recording;
    JoinTrace trace;
    TailTrace tail;
    double position = 0;
    juce::String heading, keyUpCaption, bandCaption, tailCaption;
    std::optional<BandFit> bandFit;
};

} // namespace pallet::ui
