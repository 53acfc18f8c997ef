#include "support/TailJudge.h"

#include "alignment/Period.h"
#include "dsp/Hearing.h"
#include "dsp/transform/Correlation.h"

namespace pallet::test {
namespace {

/// The powers in bands that are two of the ear's wide, each to the power of 0.3, and summed.
double loudnessDb(const Channels& audio, int rateHz, double fromSeconds, double toSeconds) {
    constexpr std::ptrdiff_t size = 2048, hop = size / 2;
    std::vector<double> bands(24, 1e-16);
    double windows = 0;
    for (auto middle = std::lround(fromSeconds * rateHz); middle < std::lround(toSeconds * rateHz);
         middle += hop, ++windows) {
        const auto power = powerSpectrum(excerpt(audio, middle - hop, middle + hop));
        for (std::size_t band = 0, bin = 0; band < bands.size(); ++band)
            for (const double top = hzFromAuditoryBands(2.0 * static_cast<double>(band + 1)) * size / rateHz;
                 bin < power.size() && static_cast<double>(bin) < top; ++bin)
                bands[band] += power[bin];
    }
    double sum = 0;
    for (const double band : bands)
        sum += std::pow(band / windows, 0.3);
    return 10 / 0.3 * std::log10(sum);
}

} // namespace

PipeInRoom::PipeInRoom(const Recording& pipe, Channels roomResponse)
    : dry(pipe.audio.front()), loop(pipe.loops.at(0)),
      periodFrames(pipe.rateHz / hzFromNote(pipe.note.value_or(60))), room(std::move(roomResponse)) {
    dry.resize(loop.end + 1);
    const std::size_t start = loop.start + roundUp(room[0].size() * 2 / 3, loop.frames()),
                      cue = start + loop.frames() + pipe.rateHz / 10;
    longNote = {{}, {{start, start + loop.frames() - 1}}, cue, 0, pipe.rateHz};
    longNote.audio = trueNote(cue);
}

Channels PipeInRoom::trueNote(std::size_t frames) const {
    const double closing = std::max(2 * periodFrames, 0.006 * longNote.rateHz);
    Signal note(room[0].size() - 1); // the correlation's lead
    for (std::size_t at = 0; at < frames + static_cast<std::size_t>(12 * closing); ++at)
        note.push_back(
            dry[at < loop.start ? at : loop.start + (at - loop.start) % loop.frames()] *
            (at < frames ? 1 : static_cast<float>(std::exp(-static_cast<double>(at - frames) / closing))));
    Channels wet;
    for (const Signal& side : room) {
        const Signal backwards(side.rbegin(), side.rend());
        wet.push_back(crossCorrelate({note}, {backwards}));
    }
    return wet;
}

Channels PipeInRoom::trueTail(double noteSeconds) const {
    const auto frames = std::lround(noteSeconds * longNote.rateHz);
    const Channels note = trueNote(frames);
    return excerpt(note, frames, std::ssize(note[0]));
}

TestOrgan PipeInRoom::sampled(bool withShortReleases) const {
    TestOrgan organ;
    const auto release = [&](const std::string& number, const std::string& longestMs, double seconds) {
        const std::string key = "|Pipe001Release" + number;
        return key + "=" +
               organ.addFile(number + ".wav", {.audio = trueTail(seconds), .rateHz = longNote.rateHz}) + key +
               "MaxKeyPressTime=" + longestMs;
    };
    const std::string keys =
        withShortReleases ? "Pipe001ReleaseCount=2" + release("001", "150", 0.11) + release("002", "450", 0.3)
                          : "";
    organ.addStop(1, {organ.addFile("long.wav", longNote)}, keys);
    return organ;
}

std::vector<double> PipeInRoom::tailErrorsDb(const std::shared_ptr<const Instrument>& instrument,
                                             double noteSeconds, Tails tails) const {
    const int rateHz = longNote.rateHz;
    Rig rig(instrument, {.rateHz = static_cast<double>(rateHz), .voiceLimit = 8});
    rig.engine.perform({.gainDb = 0, .tails = tails});
    const auto frames = std::lround(noteSeconds * rateHz);
    rig.down(60).run(frames);
    rig.up(60).run(rateHz * 17 / 10);
    const Channels heard = excerpt(rig.audio, frames, std::ssize(rig.audio[0])),
                   wanted = trueTail(noteSeconds);
    const double cueSeconds = static_cast<double>(longNote.cue.value_or(0)) / rateHz;
    const double heldDb = loudnessDb(longNote.audio, rateHz, cueSeconds - 0.4, cueSeconds - 0.05);
    constexpr std::array edges{0.08, 0.25, 0.55, 1.0, 1.6};
    std::vector<double> errors;
    for (std::size_t stretch = 0; stretch + 1 < edges.size(); ++stretch)
        if (const double db = loudnessDb(wanted, rateHz, edges[stretch], edges[stretch + 1]);
            db > heldDb - 45)
            errors.push_back(loudnessDb(heard, rateHz, edges[stretch], edges[stretch + 1]) - db);
    return errors;
}

Channels syntheticRoom(double decaySeconds, double directShare, int rateHz, std::uint64_t seed) {
    Channels room;
    const auto frames = static_cast<std::size_t>(decaySeconds * rateHz);
    for (std::uint64_t side = 0; side < 2; ++side) {
        Signal& response = room.emplace_back(noise(1, frames, 2 * seed + side));
        for (std::size_t age = 0; age < frames; ++age)
            response[age] *= static_cast<float>(
                gainFromDb(-60.0 * static_cast<double>(age) / static_cast<double>(frames)));
        const auto gain = static_cast<float>(0.5 / gainFromDb(rmsDb(response)) / std::sqrt(frames));
        for (float& value : response)
            value *= gain;
        response[0] = static_cast<float>(0.5 * directShare);
    }
    return room;
}

} // namespace pallet::test
