#include "base/Text.h"
#include "cli/Commands.h"
#include "cli/Terminal.h"
#include "soak/Soak.h"

#include <chrono>

namespace pallet::cli {

bool runSoak(const InstrumentArguments& instrument, const EngineSetup& setup, double hours) {
    const auto loaded = loadAloud(instrument.open(), instrument.options);
    const auto start = std::chrono::steady_clock::now();
    const SoakReport report = soak(loaded, setup, hours * 3600, showProgress);
    const std::chrono::duration<double> took = std::chrono::steady_clock::now() - start;
    printTable({{"Played", formatFixed(hours, 2) + " hours, at " +
                               formatFixed(hours * 3600 / took.count(), 0) + " times real time"},
                {"Moves", std::to_string(report.moves)},
                {"Most voices", std::to_string(report.mostVoices)},
                {"Disk made late", counted(report.lateVoices, "time")},
                {"Time made short", counted(report.tailsCut, "tail") + " cut"},
                {"Stuck voices",
                 std::to_string(report.stuckVoices) + " in " + std::to_string(report.rests) + " rests"},
                {"Samples not finite", std::to_string(report.nonFiniteSamples)},
                {"Memory growth", std::to_string(report.memoryGrowthBytes / 1000) + " kB"},
                {"Pitch drift", report.driftCents ? formatFixed(*report.driftCents, 3) + " cents"
                                                  : "not measured: the first stop has no steady pitch"},
                {"Result", report.passed() ? "passed" : "FAILED"}});
    return report.passed();
}

} // namespace pallet::cli
