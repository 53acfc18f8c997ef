#include "base/Files.h"
#include "base/Text.h"
#include "cli/Commands.h"
#include "cli/ReleasePlot.h"
#include "cli/Terminal.h"

#include <nlohmann/json.hpp>

namespace pallet::cli {
namespace {

/// The release's file where there is one, since that is where the cue is.
const std::string& fileOf(const Instrument& instrument, const JoinChoice& choice) {
    const Pipe& pipe = instrument.organ.pipes[choice.pipe];
    return instrument.organ.files[choice.release != none ? pipe.releases[choice.release].file
                                                         : pipe.attacks[choice.attack].file];
}

std::uint32_t cueOf(const Instrument& instrument, const JoinChoice& choice) {
    return instrument.bank->releases[instrument.sounds[choice.pipe].releases[choice.release]].cueInFile;
}

nlohmann::ordered_json describeFit(const Instrument& instrument, const ReleaseFit& fit) {
    const auto rounded = [](bool known, double value, double scale) {
        return known ? nlohmann::ordered_json(std::round(value * scale) / scale) : nullptr;
    };
    return {{"pipe", fit.label},
            {"note", instrument.organ.pipes[fit.choice.pipe].note},
            {"file", fileOf(instrument, fit.choice)},
            {"pitchHz", rounded(fit.pitchHz > 0, fit.pitchHz, 1e4)},
            {"release", fit.kindName()},
            {"cueFrame",
             fit.choice.release != none ? nlohmann::ordered_json(cueOf(instrument, fit.choice)) : nullptr},
            {"mismatchDb", rounded(fit.joins(), fit.typicalMismatchDb, 100)},
            {"worstMismatchDb", rounded(fit.joins(), fit.worstMismatchDb, 100)}};
}

void printFits(const Instrument& instrument, const std::vector<ReleaseFit>& fits, bool eachPipe) {
    std::vector<std::vector<std::string>> rows{
        {"Pipe", "Hz", "Pitch", "Release", "Mismatch", "At worst", "Cue", "File"}};
    for (const auto& fit : fits) {
        if (fit.sharedBy == 0 && !eachPipe)
            continue;
        const auto decibels = [&](double db) { return fit.joins() ? formatFixed(db, 1) + " dB" : "-"; };
        rows.push_back(
            {fit.label + (fit.sharedBy > 1 && !eachPipe ? " +" + std::to_string(fit.sharedBy - 1) : ""),
             fit.pitchHz > 0 ? formatFixed(fit.pitchHz, 2) : "-",
             fit.pitchHz > 0 ? describePitch(fit.pitchHz) : "-", std::string(fit.kindName()),
             decibels(fit.typicalMismatchDb), decibels(fit.worstMismatchDb),
             fit.choice.release != none ? std::to_string(cueOf(instrument, fit.choice)) : "-",
             fileOf(instrument, fit.choice)});
    }
    printTable(rows);
    printLine("Worst first. Below -10 dB a release fits well; near 0 dB, its cue is worth moving.");
    if (!eachPipe && std::ranges::count(fits, 0, &ReleaseFit::sharedBy) > 0)
        printLine("+N counts the other pipes that play the same recordings.");
}

} // namespace

void analyse(const InstrumentArguments& instrument, const AnalyseArguments& arguments) {
    SampleSet set = instrument.open();
    refuseToOverwrite(arguments.plot, set);
    const auto loaded = loadAloud(std::move(set), instrument.options);
    printWarnings(loaded->retuning.warnings);
    auto fits = rankReleases(*loaded);
    const auto wanted = foldName(arguments.pipe);
    std::erase_if(fits, [&](const ReleaseFit& fit) {
        return foldName(fit.label + "\n" + fileOf(*loaded, fit.choice)).find(wanted) == std::string::npos;
    });
    if (fits.empty() && !wanted.empty())
        throw Error(instrument.name, "has no pipe or file with \"" + arguments.pipe + "\" in its name");
    if (!arguments.plot.empty()) {
        if (fits.empty() || !fits.front().joins())
            throw Error(instrument.name,
                        "has no pipe with both a loop and a release, so there is no key-up to plot");
        writeFileAtomically(pathFromUtf8(arguments.plot),
                            plotRelease(JoinStudy(loaded, fits.front().choice), fits.front()));
    }
    if (!arguments.json)
        return printFits(*loaded, fits, !wanted.empty());
    auto pipes = nlohmann::ordered_json::array();
    for (const auto& fit : fits)
        pipes.push_back(describeFit(*loaded, fit));
    printJson({{"name", loaded->organ.name},
               {"memoryBytes", loaded->bank->memoryBytes()},
               {"pipes", pipes},
               {"warnings", loaded->warnings},
               {"pitchWarnings", loaded->retuning.warnings}});
}

} // namespace pallet::cli
