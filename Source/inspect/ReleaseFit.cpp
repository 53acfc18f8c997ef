#include "inspect/ReleaseFit.h"

#include "base/Numbers.h"
#include "base/Text.h"
#include "engine/voices/Joining.h"
#include "organ/RankLabels.h"

#include <algorithm>
#include <map>

namespace pallet {
namespace {

void describeEntry(const Instrument& instrument, ReleaseFit& fit) {
    const PipeSound& sound = instrument.sounds[fit.choice.pipe];
    const ReleaseMap& map =
        instrument.bank->handovers[sound.toRelease(fit.choice.attack, fit.choice.release)].map;
    const Attack& attack = instrument.bank->attacks[sound.attacks[fit.choice.attack]];
    const Release& release = instrument.bank->releases[sound.releases[fit.choice.release]];
    std::array<double, 15> offsets{};
    Random random(1); // even steps could all fall on one phase
    for (double& offset : offsets)
        offset =
            map.lookup(random.between(attack.loops.front().start, attack.loops.front().end)).offsetFrames;
    std::ranges::sort(offsets);
    fit.entryMs = 1000 * offsets[offsets.size() / 2] / release.rateHz;
    fit.earlyMs = 1000.0 * map.earlyFrames() / attack.rateHz;
    fit.leadIn = map.leadFrames > 0 ? release.leadIn : LeadIn::Kind::absent;
}

std::optional<ShortTail> shortTailOf(const Instrument& instrument, int pipe, int attack) {
    const PipeSound& sound = instrument.sounds[pipe];
    Random random(1);
    const int release = chooseRelease(instrument.organ.pipes[pipe], sound, *instrument.bank, attack, false,
                                      1000 * shortNoteSeconds, 0, random);
    if (release == none)
        return std::nullopt;
    const Handover& handover = instrument.bank->handovers[sound.toRelease(attack, release)];
    if (handover.map.kind == ReleaseMap::Kind::onset)
        return std::nullopt;
    const Attack& held = instrument.bank->attacks[sound.attacks[attack]];
    const float joinGain = handover.map.lookup(held.startFrame + shortNoteSeconds * held.rateHz).gain;
    return ShortTail{{pipe, attack, release},
                     dbFromGain(handover.tail.gainAfter(shortNoteSeconds, joinGain)),
                     handover.tail.decay.powerRate > 0 ? handover.tail.decay.seconds() : 0};
}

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
    if (fit.joins()) {
        describeEntry(instrument, fit);
        fit.shortTail = shortTailOf(instrument, pipe, fit.choice.attack);
    }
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
        if (instrument.speaks(pipe) && instrument.organ.pipes[pipe].extendedBy == 0) {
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

std::string_view leadInName(LeadIn::Kind kind) {
    constexpr std::array<std::string_view, 3> names{"", "opening", "sustain"};
    return names[static_cast<std::size_t>(kind)];
}

std::string describeTail(const ShortTail& tail) {
    return formatFixed(tail.gainDb, 1) + " dB" +
           (tail.decaySeconds > 0 ? ", " + formatFixed(tail.decaySeconds, 1) + " s" : "");
}

std::string describeOffset(double frames, int rateHz) {
    return formatFixed(1000 * std::abs(frames) / rateHz, 2) +
           (frames < 0 ? " ms before the cue" : " ms after the cue");
}

} // namespace pallet
