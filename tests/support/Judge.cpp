#include "support/Judge.h"

#include "dsp/transform/Correlation.h"
#include "inspect/BandError.h"

#include <numeric>

namespace pallet::test {
namespace {

double dotOver(const Channels& a, const Channels& b, std::size_t first, std::size_t count) {
    double sum = 1e-30;
    for (std::size_t side = 0; side < a.size(); ++side)
        for (std::size_t i = first; i < first + count; ++i)
            sum += double{a[side][i]} * b[side][i];
    return sum;
}

double likeness(const Channels& a, const Channels& b, std::size_t count) {
    return dotOver(a, b, 0, count) / std::sqrt(dotOver(a, a, 0, count) * dotOver(b, b, 0, count));
}

Channels slopesOf(Channels audio) {
    for (auto& channel : audio) {
        std::adjacent_difference(channel.begin(), channel.end(), channel.begin());
        channel[0] = 0;
    }
    return audio;
}

/// Where within `reach` of `guess` the recording has `heard`. A tone fits at every period, so slopes are
/// compared, in which the wind that tells the periods apart weighs more.
double findIn(const Channels& recording, const Channels& heard, std::size_t guess, std::size_t around) {
    const std::size_t reach = 2 * around;
    const std::size_t frames = heard[0].size();
    const auto first = static_cast<std::ptrdiff_t>(guess - around) - 8;
    const Channels piece = slopesOf(heard),
                   region = slopesOf(
                       excerpt(recording, first, first + static_cast<std::ptrdiff_t>(reach + frames + 16)));
    const auto curve = crossCorrelate({region.begin(), region.end()}, {piece.begin(), piece.end()});
    const float highest = std::ranges::max(std::span(curve).first(reach + 16));
    std::vector<std::pair<double, double>> peaks;
    for (std::size_t at = 1; at < reach + 15; ++at)
        if (curve[at] > std::max({highest / 3, curve[at - 1], curve[at + 1]})) {
            const Signal fine = resample(curve, static_cast<double>(at) - 0.5, 1.0 / 16, 17);
            const auto top = std::ranges::max_element(fine);
            peaks.emplace_back(*top / std::sqrt(dotOver(region, region, at, frames)),
                               static_cast<double>(first + static_cast<std::ptrdiff_t>(at)) - 0.5 +
                                   static_cast<double>(top - fine.begin()) / 16);
        }
    std::ranges::sort(peaks, std::greater{});
    peaks.resize(std::min<std::size_t>(peaks.size(), 8));
    const auto fitAt = [&](double position) {
        return likeness(slopesOf(takenFrom(recording, position, frames)), piece, frames);
    };
    for (auto& [fit, position] : peaks) {
        constexpr double step = 0.25;
        const Peak top = refinePeak(fitAt(position - step), fitAt(position), fitAt(position + step));
        fit = top.height;
        position += step * top.offset;
    }
    return peaks.empty() ? static_cast<double>(guess) : std::ranges::max(peaks).second;
}

/// `audio` has the held and the joined sound, and `later` the output from `settled` frames after the key-up.
void judgeOne(const Recording& recording, KeyUpAudio audio, const Channels& later, std::size_t settled,
              double period, Verdicts& verdicts) {
    const double tenMs = recording.rateHz / 100.0;
    const auto window = static_cast<std::size_t>(std::max(2 * period, tenMs));
    const std::size_t keyUp = audio.keyUpFrame, frames = audio.held[0].size();
    const double found = findIn(
        recording.audio, later, recording.cue.value_or(0) + settled,
        window / 2 + window / 8 + static_cast<std::size_t>(tenMs + earliestEntrySeconds * recording.rateHz));
    audio.release = takenFrom(recording.audio, found - static_cast<double>(settled + keyUp), frames);
    const Channels &held = audio.held, &heard = audio.joined, &release = audio.release;
    const double heldPower = dotOver(held, held, keyUp, window),
                 releasePower = dotOver(release, release, keyUp, window);
    verdicts.mismatchDb.push_back(
        mismatchDb(dotOver(held, release, keyUp, window) / std::sqrt(heldPower * releasePower)));
    const std::size_t heardLater = later[0].size();
    audio.settledShare = static_cast<float>(std::sqrt(
        powerOf(later, 0, heardLater) /
        powerOf(takenFrom(recording.audio, found, heardLater), 0, heardLater) * releasePower / heldPower));
    for (auto& channel : audio.release)
        for (float& value : channel)
            value *= static_cast<float>(std::sqrt(heldPower / releasePower));

    const auto span = static_cast<std::size_t>(std::lround(wholePeriods(period, tenMs / 2)));
    double worst = 1;
    for (std::size_t at = keyUp; at < keyUp + 2 * window && at + span <= frames; at += span / 16) {
        const double power = dotOver(heard, heard, at, span);
        const auto [low, high] =
            std::minmax({dotOver(held, held, at, span), dotOver(release, release, at, span)});
        worst = std::max({worst, low / power, power / high});
    }
    verdicts.levelErrorDb.push_back(10 * std::log10(worst));
    verdicts.bandErrorDb.push_back(worstBand(audio, period, recording.rateHz).db);
}

} // namespace

void Verdicts::append(const Verdicts& more) {
    for (const auto list : {&Verdicts::mismatchDb, &Verdicts::levelErrorDb, &Verdicts::bandErrorDb})
        (this->*list).insert((this->*list).end(), (more.*list).begin(), (more.*list).end());
}

Verdicts judgeKeyUps(const std::shared_ptr<const Instrument>& instrument, const Recording& recording,
                     Alignment alignment, Zone zone, int keyUps) {
    const EngineSetup setup{.rateHz = static_cast<double>(recording.rateHz), .voiceLimit = 8};
    const double period = recording.rateHz / hzFromNote(recording.note.value_or(60));
    const auto settled = static_cast<std::ptrdiff_t>(recording.rateHz / 4);
    const auto frames = static_cast<std::ptrdiff_t>(bandExcerpt(recording.rateHz).first),
               before = static_cast<std::ptrdiff_t>(bandExcerpt(recording.rateHz).second);
    const Loop loop = recording.loops.at(0);
    Random random(recording.frames);
    Verdicts verdicts;
    for (int count = 0; count < keyUps; ++count) {
        const auto off = static_cast<std::ptrdiff_t>(
            zone == Zone::attack ? random.between(0.05, 0.3) * recording.rateHz
                                 : random.between(static_cast<double>(loop.start),
                                                  static_cast<double>(2 * loop.end + loop.frames()) / 2));
        Rig holding(instrument, setup), lifting(instrument, setup);
        holding.down(60).run(off + settled);
        lifting.align(alignment).down(60).run(off);
        lifting.up(60).run(settled + recording.rateHz / 25);
        holding.audio.resize(recording.channels);
        lifting.audio.resize(recording.channels);
        judgeOne(recording,
                 {excerpt(lifting.audio, off - before, off - before + frames),
                  excerpt(holding.audio, off - before, off - before + frames),
                  {},
                  static_cast<std::size_t>(before)},
                 excerpt(lifting.audio, off + settled, std::ssize(lifting.audio[0])), settled, period,
                 verdicts);
    }
    return verdicts;
}

Recording inChurch(const Recording& pipe) {
    const Loop loop = pipe.loops.at(0);
    const std::size_t roomFrames = pipe.rateHz * 8 / 5, added = roundUp(roomFrames, loop.frames());
    Recording wet = pipe;
    wet.loops = {{loop.start + added, loop.end + added}};
    wet.cue = pipe.cue.value_or(0) + added;
    wet.frames = *wet.cue + pipe.rateHz;
    wet.channels = 2;
    wet.audio.clear();
    for (const Signal& channel : {pipe.audio.front(), pipe.audio.back()}) {
        Signal dry(roomFrames - 1), backwards = noise(1, roomFrames, pipe.frames + wet.audio.size());
        for (std::size_t at = 0; at < wet.frames; ++at) { // the loop goes round until the room is full
            const std::size_t from = at < loop.start ? at
                                     : at < loop.start + added
                                         ? loop.start + (at - loop.start) % loop.frames()
                                         : at - added;
            dry.push_back(from < channel.size() ? channel[from] : 0);
        }
        for (std::size_t age = 0; age < roomFrames; ++age) {
            const double seconds = static_cast<double>(age) / pipe.rateHz;
            backwards[roomFrames - 1 - age] *=
                seconds > 0.012 ? static_cast<float>(gainFromDb(-20 * seconds) * std::sqrt(3.6 / pipe.rateHz))
                                : 0;
        }
        backwards.back() = 0.175f;
        wet.audio.push_back(crossCorrelate({dry}, {backwards}));
        wet.audio.back().resize(wet.frames);
    }
    return wet;
}

TestOrgan cutAtItsCue(const WavFile& file, const std::string& keys) {
    const std::size_t cue = file.cue.value_or(0),
                      loopsEnd = std::ranges::max(file.loops, {}, &Loop::end).end + 1;
    TestOrgan organ;
    organ.addStop(1, {organ.addFile("attack.wav", file.part(0, std::max(cue, loopsEnd)))},
                  "Pipe001ReleaseCount=1|Pipe001Release001=" +
                      organ.addFile("release.wav", file.part(cue, file.audio[0].size())) + "|" + keys);
    return organ;
}

Recording decoded(const std::string& bytes) {
    return readRecording(*openBytes(bytes), "sample");
}

} // namespace pallet::test
