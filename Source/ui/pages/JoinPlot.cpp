#include "ui/pages/JoinPlot.h"

#include "ui/Strings.h"

namespace pallet::ui {
namespace {

/// A graph of the plot, `frames` wide and from -fullScale to fullScale high, under its caption.
class Graph {
public:
    Graph(juce::Graphics& graphics, juce::Rectangle<int> bounds, const juce::String& caption,
          std::size_t frames, float top)
        : g(graphics), width(static_cast<double>(frames)), fullScale(std::max(1.08f * top, 1e-9f)) {
        fillPanel(g, bounds);
        bounds.reduce(8, 4);
        g.setColour(colours::muted);
        g.setFont(plainFont(13));
        g.drawFittedText(caption, bounds.removeFromTop(16), juce::Justification::centredLeft, 1, 0.7f);
        area = bounds.toFloat();
    }

    void band(double from, double to, juce::Colour colour) const {
        g.setColour(colour);
        g.fillRect(area.withX(x(from)).withWidth(std::max(1.0f, x(std::min(to, width)) - x(from))));
    }

    void mark(double frame, const juce::String& name, juce::Colour colour, bool below,
              bool before = false) const {
        band(frame, frame, colour);
        juce::Rectangle tag(x(frame) + 1, below ? area.getBottom() - 15 : area.getY(),
                            g.getCurrentFont().getStringWidthFloat(name) + 8, 15.0f);
        tag = tag.translated(before ? -tag.getWidth() - 1 : 0, 0).constrainedWithin(area);
        g.setColour(colours::panel);
        g.fillRect(tag);
        g.setColour(colour);
        g.drawText(name, tag, juce::Justification::centred);
    }

    void dot(double frame, float value) const {
        g.setColour(colours::brass);
        g.fillEllipse(juce::Rectangle(6.0f, 6.0f).withCentre({x(frame), y(value)}));
    }

    void wave(std::span<const float> values, juce::Colour colour) const {
        g.setColour(colour);
        if (const auto columns = static_cast<std::size_t>(std::max(1.0f, area.getWidth()));
            values.size() > 8 * columns) {
            float left = area.getX();
            for (const auto& [lowest, highest] : outline(values, columns))
                g.fillRect(left++, y(highest), 1.0f, std::max(1.0f, y(lowest) - y(highest)));
            return;
        }
        juce::Path path;
        for (std::size_t i = 0; i < values.size(); ++i)
            i == 0 ? path.startNewSubPath(x(0), y(values[0]))
                   : path.lineTo(x(static_cast<double>(i)), y(values[i]));
        g.strokePath(path, juce::PathStrokeType(1.3f, juce::PathStrokeType::beveled));
    }

private:
    [[nodiscard]] float x(double frame) const {
        return area.getX() + area.getWidth() * static_cast<float>(frame / width);
    }
    [[nodiscard]] float y(float value) const {
        return area.getCentreY() - area.getHeight() * value / (2 * fullScale);
    }

    juce::Graphics& g;
    double width;
    float fullScale;
    juce::Rectangle<float> area;
};

} // namespace

void JoinPlot::show(const std::shared_ptr<const Instrument>& instrument, const ReleaseFit& fit,
                    std::optional<double> keyUpPosition, Alignment alignment) {
    if (!study || study->instrument != instrument || study->choice != fit.choice) {
        study = std::make_unique<JoinStudy>(instrument, fit.choice);
        bandFit = study->joins() ? std::optional(fitByBand(*study)) : std::nullopt;
        tail = fit.shortTail ? traceTail(*study, *fit.shortTail) : TailTrace();
        tailCaption = fit.shortTail
                          ? shown("Tail of a " + formatFixed(1000 * shortNoteSeconds, 0) +
                                  " ms note: " + describeTail(*fit.shortTail) + ". Grey is as recorded.")
                          : "";
        recording = study->heldWave;
        recording.insert(recording.end(), study->releaseWave.begin(), study->releaseWave.end());
    }
    heading =
        shown(fit.label + (fit.pitchHz > 0 ? ", recorded at " + formatFixed(fit.pitchHz, 1) + " Hz" : "") +
              (fit.joins() ? "" : " (" + std::string(fit.kindName()) + ")"));
    if (bandFit && bandFit->betterCue)
        heading << ". A better cue: frame " << juce::String(*bandFit->betterCue);
    keyUpCaption = bandCaption = {};
    if (study->joins()) {
        position = std::min(keyUpPosition ? *keyUpPosition : study->awkwardPosition(),
                            static_cast<double>(study->correlation.size() - 1));
        trace = study->trace(position, alignment);
        keyUpCaption = shown((keyUpPosition ? "The last key-up: " : "A key-up at an awkward moment: ") +
                             study->describeEntry(trace.join) + ", mismatch " +
                             formatFixed(trace.mismatchDb, 1) + " dB. Grey is the pipe held on.");
        const BandError error = study->bandError(position, alignment);
        bandCaption = shown("Worst band: " + formatFixed(error.db, 1) + " dB off" +
                            (error.db >= 0.05 ? ", at " + formatFixed(error.bandHz, 0) + " Hz." : "."));
        if (alignment == Alignment::best)
            bandCaption << (study->handover->turns()
                                ? " Without turning it would be " +
                                      shown(formatFixed(study->bandError(position, alignment, false).db, 1)) +
                                      " dB."
                                : " This pipe is not turned.");
    }
    setDescription(heading + ". " + keyUpCaption + " " + bandCaption + " " + tailCaption);
    repaint();
}

void JoinPlot::paintRecording(juce::Graphics& g, juce::Rectangle<int> area) const {
    const Graph graph(g, area, heading, recording.size(), peakOf(recording));
    for (const auto& loop : study->attack.loops)
        graph.band(loop.start, loop.end, colours::coupler.withAlpha(0.16f));
    graph.wave(recording, colours::muted.withAlpha(0.45f));
    if (!study->attack.loops.empty())
        graph.mark(study->attack.loops.front().start, "loop", colours::coupler, false, true);
    if (!study->releaseWave.empty())
        graph.mark(static_cast<double>(study->heldWave.size()), "cue", colours::ivory, false);
    if (study->joins())
        graph.mark(position, "key-up", colours::reed, true);
}

void JoinPlot::paintCorrelation(juce::Graphics& g, juce::Rectangle<int> area) const {
    const auto [first, end] = study->rangeAround(position);
    const Graph graph(g, area,
                      "Correlation of the release with the sustain, from -1 to 1. It fits at the peaks.",
                      end - first, 1);
    graph.wave(std::span(study->correlation).subspan(first, end - first), colours::ivory);
    for (const std::size_t peak : study->peaks(first, end))
        graph.dot(static_cast<double>(peak - first), study->correlation[peak]);
    graph.mark(position - static_cast<double>(first), "key-up", colours::reed, true);
}

void JoinPlot::paintTail(juce::Graphics& g, juce::Rectangle<int> area) const {
    const Graph graph(g, area, tailCaption, tail.playedDb.size() - 1, 1);
    for (auto [levels, colour] :
         {std::pair(tail.recordedDb, colours::muted.withAlpha(0.45f)), {tail.playedDb, colours::brass}}) {
        std::ranges::transform(levels, levels.begin(), TailTrace::heightOf);
        graph.wave(levels, colour);
    }
}

void JoinPlot::paintKeyUp(juce::Graphics& g, juce::Rectangle<int> area) const {
    const Graph graph(g, area, keyUpCaption, trace.joined.size(),
                      std::max(peakOf(trace.held), peakOf(trace.joined)));
    const auto keyUp = static_cast<double>(trace.keyUpFrame);
    graph.band(keyUp, keyUp + trace.join.fadeFrames, colours::ivory.withAlpha(0.07f));
    graph.wave(trace.held, colours::muted.withAlpha(0.45f));
    graph.wave(trace.joined, colours::brass);
}

void JoinPlot::paint(juce::Graphics& g) {
    if (!study)
        return fillPanel(g, getLocalBounds());
    auto area = getLocalBounds();
    if (study->joins()) {
        if (tail.playedDb.size() > 1)
            paintTail(g, area.removeFromBottom(getHeight() / 5));
        g.setColour(colours::ivory);
        g.setFont(plainFont(14));
        g.drawFittedText(bandCaption, area.removeFromBottom(22).reduced(8, 0),
                         juce::Justification::centredLeft, 1, 0.7f);
        paintKeyUp(g, area.removeFromBottom(area.getHeight() * 2 / 5).withTrimmedTop(5));
        paintCorrelation(g, area.removeFromBottom(area.getHeight() / 2).withTrimmedTop(5));
    }
    paintRecording(g, area);
}

} // namespace pallet::ui
