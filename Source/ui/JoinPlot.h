#pragma once

#include "inspect/BandFit.h"
#include "ui/Look.h"

namespace pallet::ui {

/// One pipe: its waveform with loops and cue, the correlation curve, and a key-up as it is joined.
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
    void paintKeyUp(juce::Graphics& g, juce::Rectangle<int> area) const;

    std::unique_ptr<JoinStudy> study;
    std::vector<float> recording;
    JoinTrace trace;
    double position = 0;
    juce::String heading, keyUpCaption, bandCaption;
    std::optional<BandFit> bandFit;
};

} // namespace pallet::ui
