#include "inspect/ReleaseFit.h"

#include "base/Numbers.h"
#include "base/Text.h"
#include "organ/RankLabels.h"

#include <algorithm>
#include <map>

namespace pallet {
namespace {

ReleaseFit fitOfPipe(const Instrument& instrument, int pipe) {
    const SoundBank& bank = *instrument.bank;
    const PipeSound& sound = instrument.sounds[pipe];
    ReleaseFit fit{.choice = {pipe}};
    for (int attack = 0; attack < countOf(sound.attacks); ++attack) {
        if (bank.attacks[sound.attacks[attack]].loops.empty())
            continue;
        fit.kind = std::min(fit.kind, ReleaseFit::Kind::noRelease);
        for (int release = 0; release < countOf(sound.releases); ++release) {
            const int handover = sound.toRelease(attack, release);
            if (handover == none || !bank.releases[sound.releases[release]].usable())
                continue;
            const ReleaseMap& map = bank.handovers[handover].map;
            const double typical = mismatchDb(map.typicalCorrelation);
            if (map.kind == ReleaseMap::Kind::onset && !fit.joins())
                fit = {{pipe, attack, release}, ReleaseFit::Kind::ownNoise};
            else if (map.kind != ReleaseMap::Kind::onset && (!fit.joins() || typical > fit.typicalMismatchDb))
                fit = {.choice = {pipe, attack, release},
                       .kind = map.kind == ReleaseMap::Kind::aligned ? ReleaseFit::Kind::aligned
                                                                     : ReleaseFit::Kind::blended,
                       .typicalMismatchDb = typical,
                       .worstMismatchDb = mismatchDb(map.worstCorrelation)};
        }
    }
    const Attack& attack = bank.attacks[sound.attacks[fit.choice.attack]];
    fit.pitchHz = attack.periodFrames > 0 ? attack.rateHz / double{attack.periodFrames} : 0;
    return fit;
}

} // namespace

std::string_view ReleaseFit::kindName() const {
    constexpr std::array<std::string_view, 5> names{"aligned", "blended", "own noise", "no release",
                                                    "plays once"};
    return names[static_cast<std::size_t>(kind)];
}

std::vector<ReleaseFit> rankReleases(const Instrument& instrument) {
    const auto ranks = rankLabels(instrument.organ);
    std::vector<ReleaseFit> fits;
    for (int pipe = 0; pipe < countOf(instrument.sounds); ++pipe)
        if (instrument.speaks(pipe)) {
            const Pipe& described = instrument.organ.pipes[pipe];
            fits.push_back(fitOfPipe(instrument, pipe));
            fits.back().label = ranks[described.rank] + " " + noteName(described.note);
        }
    // A noise cannot be in phase with anything, so its poor figure is no one's fault.
    std::ranges::stable_sort(fits, std::greater{}, [&](const ReleaseFit& fit) {
        return std::tuple(fit.joins(), fit.pitchHz > 0, fit.typicalMismatchDb,
                          -std::abs(instrument.organ.pipes[fit.choice.pipe].tuningCents));
    });
    std::map<std::pair<std::vector<int>, std::vector<int>>, ReleaseFit*> firstUsers;
    for (auto& fit : fits) {
        const PipeSound& sound = instrument.sounds[fit.choice.pipe];
        ++firstUsers.try_emplace({sound.attacks, sound.releases}, &fit).first->second->sharedBy;
    }
    return fits;
}

std::string describePitch(double pitchHz) {
    const double note = 69 + centsFromRatio(pitchHz / 440) / 100, cents = 100 * (note - std::round(note));
    return noteName(static_cast<int>(std::lround(note))) + (cents < 0 ? " -" : " +") +
           formatFixed(std::abs(cents), 1);
}

std::string describeOffset(double frames, int rateHz) {
    return formatFixed(1000 * std::abs(frames) / rateHz, 2) +
           (frames < 0 ? " ms before the cue" : " ms after the cue");
}

} // namespace pallet
