#include "base/Files.h"
#include "base/Numbers.h"
#include "base/Text.h"
#include "cli/Commands.h"
#include "cli/Terminal.h"
#include "console/Drawing.h"
#include "song/Render.h"

namespace pallet::cli {
namespace {

bool anyStopDrawn(const Organ& organ, const ControlStates& states) {
    return std::ranges::any_of(organ.stops, [&](const Stop& stop) { return states[stop.control] != 0; });
}

void reportLevel(const RenderArguments& arguments, float peak) {
    if (peak <= 1)
        return;
    const double overDb = dbFromGain(peak);
    printWarnings({arguments.output + ": peaks " + formatFixed(overDb, 1) + " dB over full scale and " +
                   (arguments.format == WavFormat::float32 ? "will clip when played" : "is clipped") +
                   "; try --gain " + formatFixed(std::floor(arguments.performance.gainDb - overDb), 0)});
}

} // namespace

void render(const InstrumentArguments& instrument, const RenderArguments& arguments) {
    // All that can be refused is, before the slow load.
    Performance performance = arguments.performance;
    performance.tuning.temperament = findTemperament(arguments.temperament);
    const Song song = openSong(arguments.song);
    SampleSet set = openSampleSet(instrument.name);
    const auto states =
        arguments.drawn.empty() ? defaultStates(set.organ) : statesDrawing(set.organ, arguments.drawn);
    refuseToOverwrite(arguments.output, set, arguments.song);
    AtomicFile file(pathFromUtf8(arguments.output));

    const auto console = std::make_shared<Console>(loadAloud(std::move(set), instrument.options));
    console->registration.setAll(states);
    printWarnings(song.warnings);
    for (const auto& warning : unansweredNotes(song, *console, performance.tuning.transpose))
        printWarnings({arguments.song + ": " + warning});
    const auto speakingDrawn = [&](const Drawstop& stop) {
        return stop.speaks() && console->registration.isDrawn(stop.control);
    };
    if (!anyStopDrawn(console->organ, states) ||
        (std::ranges::any_of(console->organ.drawstops, &Drawstop::speaks) &&
         std::ranges::none_of(console->organ.drawstops, speakingDrawn)))
        printWarnings({"no speaking stop is drawn; use --draw NAME or --draw all"});

    Engine engine(console, arguments.setup);
    engine.perform(performance);
    constexpr double plainWavBytes = 4e9, longestTailSeconds = 600;
    const bool mayBeLong =
        (song.endSeconds + longestTailSeconds) * arguments.setup.rateHz * 2 * sizeof(float) > plainWavBytes;
    WavWriter writer(file.draft(), arguments.output, static_cast<int>(arguments.setup.rateHz),
                     arguments.format, mayBeLong);
    float peak = 0;
    std::uint64_t frames = 0;
    const auto write = [&](std::span<const float> left, std::span<const float> right) {
        peak = std::max({peak, peakOf(left), peakOf(right)});
        frames += left.size();
        writer.write(left, right);
    };
    const int mostVoices = renderSong(engine, song, arguments.blockFrames, write, showProgress);
    writer.close();
    file.commit();
    reportLevel(arguments, peak);
    printLine(arguments.output + ": " + formatFixed(static_cast<double>(frames) / arguments.setup.rateHz, 1) +
              " s, " + (peak > 0 ? "peak " + formatFixed(dbFromGain(peak), 1) + " dB" : "silent") +
              ", at most " + counted(mostVoices, "voice"));
}

} // namespace pallet::cli
