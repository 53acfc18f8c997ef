#include "inspect/BandFit.h"

#include "alignment/JoinSearch.h"
#include "alignment/PartialTracker.h"
#include "base/Numbers.h"

namespace pallet {
namespace {

/// The least mismatch of the release, entered `early` frames before its cue, with a stretch of the loop.
double mismatchFrom(const JoinStudy& study, const Channels& sustain, const Channels& opening,
                    std::size_t early) {
    const Release& release = *study.release;
    const auto piece = conform({opening, {release.leadFrames - early, opening[0].size()}, release.rateHz},
                               study.attack.rateHz, 2, study.windowFrames());
    return mismatchDb(findBestFit(sustain, piece).correlation);
}

/// The latest that is nearly as good as the best.
std::optional<std::uint32_t> findBetterCue(const JoinStudy& study) {
    constexpr std::size_t steps = 8;
    constexpr double goodDb = -15, plainlyDb = 6, nearlyDb = 2;
    const Release& release = *study.release;
    if (release.leadIn != LeadIn::Kind::absent)
        return std::nullopt;
    const StoredLoop& loop = study.attack.loops.front();
    Channels sustain = study.attack.audio.read(
        loop.start, std::min<std::size_t>(loop.end, loop.start + 12 * study.windowFrames()));
    sustain.resize(2, sustain[0]);
    const Channels opening =
        release.read(std::min<std::size_t>(release.frames, release.leadFrames + release.rateHz / 4));
    std::array<double, steps + 1> mismatches{};
    for (std::size_t step = 0; step <= steps; ++step)
        mismatches[step] = step > 0 && mismatches[0] < goodDb
                               ? 0
                               : mismatchFrom(study, sustain, opening, release.leadFrames * step / steps);
    const double best = std::max(std::ranges::min(mismatches), goodDb - plainlyDb);
    if (mismatches[0] < best + plainlyDb)
        return std::nullopt;
    const std::size_t step =
        std::ranges::find_if(mismatches, [&](double db) { return db < best + nearlyDb; }) -
        mismatches.begin();
    return release.cueInFile - static_cast<std::uint32_t>(release.leadFrames * step / steps);
}

} // namespace

BandFit fitByBand(const JoinStudy& study) {
    constexpr int keyUps = 4;
    const StoredLoop& loop = study.attack.loops.front();
    BandFit fit{.unturnedPosition = 1.0 * loop.start, .betterCue = findBetterCue(study)};
    for (int keyUp = 0; keyUp < keyUps; ++keyUp) {
        const double position = std::floor(std::lerp(loop.start, loop.end, (keyUp + 0.3) / (keyUps + 1)));
        const BandError turned = study.bandError(position, Alignment::best);
        const double unturned =
            study.handover->turns() ? study.bandError(position, Alignment::best, false).db : turned.db;
        if (turned.db > fit.worst.db)
            fit.worst = turned;
        if (unturned > fit.unturnedDb) {
            fit.unturnedDb = unturned;
            fit.unturnedPosition = position;
        }
    }
    return fit;
}

PartialTrace tracePartial(const JoinStudy& study, double position) {
    if (!study.handover->turns())
        return {};
    constexpr std::size_t stepsBefore = 40, steps = 200, sides = 2;
    const int rateHz = study.attack.rateHz;
    const double window = partialWindowFrames(study.handover->map.periodFrames, rateHz);
    const std::size_t hop = study.windowFrames() / 32 + 1, margin = static_cast<std::size_t>(window) + 2;
    const auto paces = study.handover->held.paces();
    const PartialTracker tracker({paces.begin(), paces.end()}, window);
    std::vector<std::ptrdiff_t> frames(steps);
    for (std::size_t step = 0; step < steps; ++step)
        frames[step] = static_cast<std::ptrdiff_t>(margin + step * hop);
    const auto measured = [&](bool turned) {
        return tracker.measure(
            study
                .play(position, Alignment::best, turned, margin + stepsBefore * hop, 2 * margin + steps * hop)
                .joined,
            frames, 0);
    };
    const auto plain = measured(false), turned = measured(true);
    const std::size_t columns = sides * paces.size();
    const float floor = 1e-3f * std::ranges::max(plain, {}, &Phasor::power).power() + 1e-20f;
    const auto help = [&](std::size_t at) {
        return (turned[at].power() + floor) / (plain[at].power() + floor);
    };
    std::size_t most = 0;
    for (std::size_t at = 0; at < plain.size(); ++at)
        most = help(at) > help(most) ? at : most;
    const std::size_t column = most % columns;
    PartialTrace trace{paces[column % paces.size()] * 0x1p-32 * rateHz, static_cast<double>(hop) / rateHz,
                       stepsBefore};
    const auto decibels = [&](Phasor value) {
        return static_cast<float>(
            dbFromGain(std::sqrt(value.power() / (plain[stepsBefore * columns + column].power() + 1e-20f))));
    };
    for (std::size_t step = 0; step < steps; ++step) {
        trace.unturnedDb.push_back(decibels(plain[step * columns + column]));
        trace.turnedDb.push_back(decibels(turned[step * columns + column]));
    }
    return trace;
}

} // namespace pallet
