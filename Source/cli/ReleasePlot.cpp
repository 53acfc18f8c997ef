#include "cli/ReleasePlot.h"

#include "base/Text.h"
#include "inspect/BandFit.h"
#include "inspect/TailTrace.h"

#include <utility>

namespace pallet::cli {
namespace {

constexpr double pageWidth = 900, margin = 24, plotWidth = pageWidth - 2 * margin;
constexpr std::string_view ink = "#2b2925", faint = "#b9b2a4", good = "#1f6f78", bad = "#b5472f",
                           shade = "#efe9dc";

struct Frame {
    double x, y, width, height;
    [[nodiscard]] double across(double share) const { return x + width * share; }
    /// -1 is the bottom and 1 the top.
    [[nodiscard]] double up(double value) const { return y + height * (1 - value) / 2; }
};

class Svg {
public:
    using Numbers = std::initializer_list<std::pair<std::string_view, double>>;

    void element(std::string_view tag, Numbers numbers, std::string_view colour) {
        open(tag, numbers, colour);
        body += "/>\n";
    }

    void text(double x, double y, std::string_view words, double size = 13, std::string_view colour = ink) {
        open("text", {{"x", x}, {"y", y}, {"font-size", size}}, colour);
        body += ">" + escapeXml(words) + "</text>\n";
    }

    void band(const Frame& frame, double from, double to, std::string_view colour) {
        element("rect",
                {{"x", frame.across(from)},
                 {"y", frame.y},
                 {"width", std::max(1.0, frame.width * (to - from))},
                 {"height", frame.height}},
                colour);
    }

    /// A line through the values, or their outline where they are denser than the page.
    void wave(const Frame& frame, std::span<const float> values, double fullScale, std::string_view colour) {
        std::string points;
        const auto add = [&](double share, float value) {
            points +=
                formatFixed(frame.across(share), 1) + "," + formatFixed(frame.up(value / fullScale), 1) + " ";
        };
        const auto columns = static_cast<std::size_t>(frame.width);
        const bool dense = values.size() > 8 * columns;
        const auto ranges = outline(values, dense ? columns : values.size());
        for (std::size_t i = 0; i < ranges.size(); ++i)
            add(static_cast<double>(i) / static_cast<double>(ranges.size()), ranges[i].second);
        for (std::size_t i = ranges.size(); dense && i-- > 0;)
            add(static_cast<double>(i) / static_cast<double>(ranges.size()), ranges[i].first);
        open("polyline", {{"stroke-width", dense ? 0.4 : 1.3}}, dense ? colour : "none");
        body.append(" stroke=\"")
            .append(colour)
            .append(R"(" stroke-linejoin="round" points=")")
            .append(points)
            .append("\"/>\n");
    }

    [[nodiscard]] std::string page(double height) const {
        return R"(<svg xmlns="http://www.w3.org/2000/svg" font-family="sans-serif" viewBox="0 0 )" +
               formatFixed(pageWidth, 0) + " " + formatFixed(height, 0) + "\">\n" +
               R"(<rect width="100%" height="100%" fill="#fbf9f4"/>)" + "\n" + body + "</svg>\n";
    }

private:
    void open(std::string_view tag, Numbers numbers, std::string_view colour) {
        body.append("<").append(tag).append(" fill=\"").append(colour).append("\"");
        for (const auto& [name, value] : numbers)
            body.append(" ").append(name).append("=\"").append(formatFixed(value, 1)).append("\"");
    }

    std::string body;
};

double shareOf(std::size_t part, std::size_t whole) {
    return static_cast<double>(part) / static_cast<double>(whole);
}

/// A line across the frame at a height from -1 to 1, with its value beside it.
void plotRule(Svg& svg, const Frame& frame, double height, double value) {
    svg.band({frame.x, frame.up(height), frame.width, 0.6}, 0, 1, faint);
    svg.text(frame.x - 21, frame.up(height) + 4, formatFixed(value, 0), 11);
}

void plotRecording(Svg& svg, const Frame& frame, const JoinStudy& study, std::size_t keyUp) {
    std::vector<float> whole = study.heldWave;
    whole.insert(whole.end(), study.releaseWave.begin(), study.releaseWave.end());
    for (const auto& loop : study.attack.loops)
        svg.band(frame, shareOf(loop.start, whole.size()), shareOf(loop.end, whole.size()), shade);
    svg.wave(frame, whole, 1.05 * peakOf(whole), faint);
    // The names stand on either side, as a key-up may be close to the cue.
    for (const auto& [at, name, shift] :
         {std::tuple(keyUp, "key-up", -38), {study.heldWave.size(), "cue", 2}}) {
        svg.band(frame, shareOf(at, whole.size()), shareOf(at, whole.size()), ink);
        svg.text(frame.across(shareOf(at, whole.size())) + shift, frame.y + frame.height + 13, name, 11);
    }
    svg.text(frame.x, frame.y - 8,
             "Attack, loop (shaded) and release: " +
                 formatFixed(shareOf(whole.size(), study.attack.rateHz), 1) + " s");
}

void plotCorrelation(Svg& svg, const Frame& frame, const JoinStudy& study, std::size_t keyUp) {
    const FrameRange range = study.rangeAround(static_cast<double>(keyUp));
    const std::size_t first = range.first, count = range.frames();
    for (const double level : {-1.0, 0.0, 1.0})
        plotRule(svg, frame, level, level);
    svg.wave(frame, std::span(study.correlation).subspan(first, count), 1, ink);
    for (const std::size_t peak : study.peaks(first, first + count))
        svg.element("circle",
                    {{"cx", frame.across(shareOf(peak - first, count))},
                     {"cy", frame.up(study.correlation[peak])},
                     {"r", 4}},
                    good);
    svg.band(frame, shareOf(keyUp - first, count), shareOf(keyUp - first, count), bad);
    svg.text(frame.x, frame.y - 10,
             "Correlation of the release with the sustain over " +
                 formatFixed(1000 * shareOf(count, study.attack.rateHz), 0) +
                 " ms. It fits at the peaks; this key comes up in a trough.");
}

void plotKeyUp(Svg& svg, const Frame& frame, const JoinTrace& trace, double fullScale,
               const std::string& title, std::string_view colour) {
    const double start = shareOf(trace.keyUpFrame, trace.joined.size());
    svg.band(frame, start,
             std::min(1.0, start + trace.join.fadeFrames / static_cast<double>(trace.joined.size())), shade);
    svg.wave(frame, trace.held, fullScale, faint);
    svg.wave(frame, trace.joined, fullScale, colour);
    svg.text(frame.x, frame.y - 8, title + ": mismatch " + formatFixed(trace.mismatchDb, 1) + " dB", 13,
             colour);
}

void plotPartial(Svg& svg, const Frame& frame, const PartialTrace& trace) {
    static constexpr float topDb = 6, bottomDb = -24, halfDb = (topDb - bottomDb) / 2;
    const auto height = [](float db) { return std::clamp(db, bottomDb, topDb) - bottomDb - halfDb; };
    const std::size_t steps = trace.turnedDb.size();
    for (const float db : {0.0f, -10.0f, -20.0f})
        plotRule(svg, frame, height(db) / halfDb, db);
    const double keyUp = shareOf(trace.keyUpStep, steps);
    svg.band(frame, keyUp, keyUp, ink);
    svg.text(frame.across(keyUp) - 12, frame.y + frame.height + 13, "key-up", 11);
    for (auto [levels, colour] : {std::pair(trace.unturnedDb, bad), {trace.turnedDb, good}}) {
        std::ranges::transform(levels, levels.begin(), height);
        svg.wave(frame, levels, halfDb, colour);
    }
    svg.text(frame.x, frame.y - 8,
             "The partial at " + formatFixed(trace.hz, 0) + " Hz over " +
                 formatFixed(1000 * trace.stepSeconds * static_cast<double>(steps), 0) + " ms, in dB");
    svg.text(frame.across(0.62), frame.y - 8, "With the best offset alone", 13, bad);
    svg.text(frame.across(0.9), frame.y - 8, "Turned", 13, good);
}

void plotTail(Svg& svg, const Frame& frame, const TailTrace& trace, const ShortTail& tail) {
    for (const float db : {0.0f, -20.0f, -40.0f, -60.0f})
        plotRule(svg, frame, TailTrace::heightOf(db), db);
    for (auto [levels, colour] : {std::pair(trace.recordedDb, bad), {trace.playedDb, good}}) {
        std::ranges::transform(levels, levels.begin(), TailTrace::heightOf);
        svg.wave(frame, levels, 1, colour);
    }
    svg.text(frame.x, frame.y - 8,
             "The first " + formatFixed(trace.seconds(), 1) + " s after a note of " +
                 formatFixed(1000 * shortNoteSeconds, 0) + " ms, in dB");
    svg.text(frame.across(0.5), frame.y - 8, "The release as recorded", 13, bad);
    svg.text(frame.across(0.76), frame.y - 8, "As played: " + describeTail(tail), 13, good);
}

} // namespace

std::string plotRelease(const JoinStudy& study, const ReleaseFit& fit) {
    if (!study.joins())
        throw Error(fit.label, "has no join to plot");
    const double position = study.awkwardPosition();
    const JoinTrace plain = study.trace(position, Alignment::off),
                    aligned = study.trace(position, Alignment::best);
    const double fullScale =
        1.05 * std::max({peakOf(plain.held), peakOf(plain.joined), peakOf(aligned.joined), 1e-9f});
    const double half = (plotWidth - margin) / 2;
    Svg svg;
    svg.text(margin, 30, fit.label + (fit.pitchHz > 0 ? ", " + formatFixed(fit.pitchHz, 1) + " Hz" : ""), 17);
    plotRecording(svg, {margin, 62, plotWidth, 56}, study, static_cast<std::size_t>(position));
    plotCorrelation(svg, {margin, 166, plotWidth, 84}, study, static_cast<std::size_t>(position));
    plotKeyUp(svg, {margin, 286, half, 116}, plain, fullScale, "Entering at the cue", bad);
    plotKeyUp(svg, {2 * margin + half, 286, half, 116}, aligned, fullScale,
              "Aligned, " + study.describeEntry(aligned.join), good);
    svg.text(margin, 420, "The crossfade is shaded. Grey is the pipe had the key stayed down.", 11);
    const PartialTrace partial = tracePartial(study, fitByBand(study).unturnedPosition);
    constexpr double panelHeight = 110, panelStep = 166;
    double bottom = 432;
    const auto nextPanel = [&] {
        return Frame{margin, std::exchange(bottom, bottom + panelStep) + 30, plotWidth, panelHeight};
    };
    if (!partial.turnedDb.empty())
        plotPartial(svg, nextPanel(), partial);
    if (fit.shortTail)
        if (const TailTrace tail = traceTail(study, *fit.shortTail); tail.playedDb.size() > 1)
            plotTail(svg, nextPanel(), tail, *fit.shortTail);
    return svg.page(bottom);
}

} // namespace pallet::cli
