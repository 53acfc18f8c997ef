#include "base/Files.h"
#include "base/Text.h"
#include "cli/Commands.h"
#include "cli/ReleasePlot.h"
#include "cli/Terminal.h"
#include "inspect/BandFit.h"

#include <nlohmann/json.hpp>

#include <map>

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

/// Measured once for pipes that share their recordings. Empty where there is no join.
std::vector<std::optional<BandFit>> fitsByBand(const std::shared_ptr<const Instrument>& instrument,
                                               const std::vector<ReleaseFit>& fits) {
    std::map<int, std::size_t> firstWithHandover;
    std::vector<std::size_t> sameAs;
    for (const auto& fit : fits) {
        const auto& [pipe, attack, release] = fit.choice;
        const int handover = fit.joins() ? instrument->sounds[pipe].toRelease(attack, release) : none;
        sameAs.push_back(firstWithHandover.try_emplace(handover, sameAs.size()).first->second);
    }
    std::vector<std::optional<BandFit>> bands(fits.size());
    parallelFor(fits.size(), "Trying key-ups", showProgress, [&](std::size_t index) {
        if (sameAs[index] != index || !fits[index].joins())
            return;
        if (const JoinStudy study(instrument, fits[index].choice); study.joins())
            bands[index] = fitByBand(study);
    });
    for (std::size_t index = 0; index < fits.size(); ++index)
        bands[index] = bands[sameAs[index]];
    return bands;
}

nlohmann::ordered_json describeFit(const Instrument& instrument, const ReleaseFit& fit,
                                   const std::optional<BandFit>& byBand) {
    const BandFit band = byBand.value_or(BandFit());
    const ShortTail tail = fit.shortTail.value_or(ShortTail());
    const int take = instrument.takeOf(fit.choice.pipe);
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
            {"worstMismatchDb", rounded(fit.joins(), fit.worstMismatchDb, 100)},
            {"worstBandDb", rounded(byBand.has_value(), band.worst.db, 100)},
            {"worstBandHz", rounded(band.worst.db > 0, band.worst.bandHz, 1)},
            {"turningGainDb", rounded(byBand.has_value(), band.turningGainDb(), 100)},
            {"betterCueFrame", band.betterCue ? nlohmann::ordered_json(*band.betterCue) : nullptr},
            {"entryMs", rounded(fit.joins(), fit.entryMs, 100)},
            {"earlyMs", rounded(fit.joins(), fit.earlyMs, 10)},
            {"leadIn",
             fit.leadIn != LeadIn::Kind::absent ? nlohmann::ordered_json(leadInName(fit.leadIn)) : nullptr},
            {"shortTailDb", rounded(fit.shortTail.has_value(), tail.gainDb, 100)},
            {"decaySeconds", rounded(tail.decaySeconds > 0, tail.decaySeconds, 100)},
            {"take", take != none ? nlohmann::ordered_json(take) : nullptr}};
}

void printFits(const Instrument& instrument, const std::vector<ReleaseFit>& fits,
               const std::vector<std::optional<BandFit>>& bands, bool eachPipe) {
    std::vector<std::vector<std::string>> rows{{"Pipe", "Hz", "Pitch", "Release", "Mismatch", "At worst",
                                                "Worst band", "Turning", "Entry", "Short tail", "Cue",
                                                "File"}};
    for (const auto& fit : fits) {
        if (fit.sharedBy == 0 && !eachPipe)
            continue;
        const auto& band = bands[&fit - fits.data()];
        const auto better = band && band->betterCue ? ", better " + std::to_string(*band->betterCue) : "";
        const auto decibels = [&](double db) { return fit.joins() ? formatFixed(db, 1) + " dB" : "-"; };
        rows.push_back(
            {fit.label + (fit.sharedBy > 1 && !eachPipe ? " +" + std::to_string(fit.sharedBy - 1) : ""),
             fit.pitchHz > 0 ? formatFixed(fit.pitchHz, 2) : "-",
             fit.pitchHz > 0 ? describePitch(fit.pitchHz) : "-", std::string(fit.kindName()),
             decibels(fit.typicalMismatchDb), decibels(fit.worstMismatchDb),
             !band ? "-"
                   : decibels(band->worst.db) +
                         (band->worst.db >= 0.05 ? " at " + formatFixed(band->worst.bandHz, 0) + " Hz" : ""),
             band ? decibels(band->turningGainDb()) : "-",
             fit.joins()
                 ? formatFixed(fit.entryMs, 1) + (fit.leadIn != LeadIn::Kind::absent ? " ms, led in" : " ms")
                 : "-",
             fit.shortTail ? describeTail(*fit.shortTail) : "-",
             fit.choice.release != none ? std::to_string(cueOf(instrument, fit.choice)) + better : "-",
             fileOf(instrument, fit.choice)});
    }
    printTable(rows);
    printLine("Worst first. Below -10 dB a release fits well; near 0 dB, its cue is worth moving.");
    printLine(
        "The worst band is how far one strays at a key-up in the sustain; turning is what that gains on it.");
    printLine("The entry is where a release usually starts, from its cue. The short tail is its gain after a "
              "note of " +
              formatFixed(1000 * shortNoteSeconds, 0) + " ms, and its decay time.");
    if (!eachPipe && std::ranges::count(fits, 0, &ReleaseFit::sharedBy) > 0)
        printLine("+N counts the other pipes that play the same recordings.");
}

} // namespace

void analyse(const InstrumentArguments& instrument, const AnalyseArguments& arguments) {
    SampleSet set = instrument.open();
    refuseToOverwrite(arguments.plot, set);
    const auto loaded = loadAloud(std::move(set), instrument.options);
    printWarnings(loaded->pitchWarnings);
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
    const auto bands = fitsByBand(loaded, fits);
    if (!arguments.json)
        return printFits(*loaded, fits, bands, !wanted.empty());
    auto pipes = nlohmann::ordered_json::array();
    for (const auto& fit : fits)
        pipes.push_back(describeFit(*loaded, fit, bands[pipes.size()]));
    printJson({{"name", loaded->organ.name},
               {"memoryBytes", loaded->bank->memoryBytes()},
               {"pipes", pipes},
               {"warnings", loaded->warnings},
               {"pitchWarnings", loaded->pitchWarnings}});
}

} // namespace pallet::cli
