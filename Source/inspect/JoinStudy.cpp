#include "inspect/JoinStudy.h"

#include "alignment/Analyser.h"
#include "alignment/JoinSearch.h"
#include "engine/voices/Voice.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace pallet {
namespace {

/// Adds the voice from `firstFrame` on.
void addVoice(Channels& audio, Voice voice, std::size_t firstFrame) {
    const std::size_t frames = audio[0].size();
    std::vector<float> envelope(frames + MixKernels::overrun);
    for (auto& side : audio)
        side.resize(envelope.size());
    voice.render(vectorMixKernels(), &audio[0][firstFrame], &audio[1][firstFrame], frames - firstFrame,
                 envelope.data());
    for (auto& side : audio)
        side.resize(frames);
}

double similarity(const Channels& a, const Channels& b, std::size_t first, std::size_t count) {
    const auto dot = [&](const Channels& x, const Channels& y) {
        double sum = 1e-30;
        for (std::size_t side = 0; side < 2; ++side)
            sum = std::inner_product(&x[side][first], &x[side][first] + count, &y[side][first], sum);
        return sum;
    };
    return dot(a, b) / std::sqrt(dot(a, a) * dot(b, b));
}

} // namespace

JoinStudy::JoinStudy(std::shared_ptr<const Instrument> loaded, JoinChoice studied)
    : instrument(std::move(loaded)), choice(studied),
      attack(instrument->bank->attacks[instrument->sounds[choice.pipe].attacks[choice.attack]]),
      wholeAttack(attack.audio), filters(FilterBank::forRate(attack.rateHz)) {
    const PipeSound& sound = instrument->sounds[choice.pipe];
    Channels held = attack.audio.read(0, attack.frames);
    held.resize(2, held[0]);
    channel = powerOf({held[1]}, 0, attack.frames) > powerOf({held[0]}, 0, attack.frames) ? 1 : 0;
    heldWave = held[channel];
    if (choice.release == none || sound.toRelease(choice.attack, choice.release) == none)
        return;
    release = &instrument->bank->releases[sound.releases[choice.release]];
    handover = &instrument->bank->handovers[sound.toRelease(choice.attack, choice.release)];
    if (!release->usable())
        return;
    wholeRelease.emplace(release->head);
    const Channels tail = release->read(release->frames);
    const auto frames = std::size_t{release->frames - release->leadFrames} * attack.rateHz / release->rateHz;
    const Channels conformed =
        conform({tail, {release->leadFrames, release->frames}, release->rateHz}, attack.rateHz, 2, frames);
    releaseWave = conformed[channel];
    if (!attack.loops.empty() && windowFrames() > 0 && windowFrames() <= frames)
        correlation = correlationCurve(held, conformed, windowFrames());
}

KeyUpAudio JoinStudy::play(double position, Alignment alignment, bool turned, std::size_t before,
                           std::size_t frames, Join* used) const {
    const Channels silence(2, std::vector<float>(frames));
    KeyUpAudio audio{silence, silence, silence, before};
    Voice atKeyUp;
    atKeyUp.startAttack(attack, position, 1);
    Join join = chooseJoin(*handover, atKeyUp, alignment);
    const ReleaseChoice& stated = instrument->organ.pipes[choice.pipe].releases[choice.release];
    join.fadeFrames =
        static_cast<float>(fadeLength(join, *handover, stated, Fades::measured, 1, attack.rateHz));
    if (used != nullptr)
        *used = join;

    const auto decoder = release->tail.empty() ? nullptr : std::make_unique<TailDecoder>();
    Voice held, tail;
    const std::size_t heard = std::min(before, static_cast<std::size_t>(position));
    held.startAttack(attack, position - static_cast<double>(heard), 1);
    held.tune(1, attack.rateHz, *filters);
    addVoice(audio.held, held, before - heard);
    const auto startTail = [&](std::size_t early) {
        tail.startRelease(*release, join.offsetFrames - static_cast<double>(early) * handover->map.rateRatio,
                          decoder.get());
        tail.tune(1, attack.rateHz, *filters);
        tail.gain = join.gain;
    };
    const auto early =
        std::min(before, static_cast<std::size_t>(std::max(0.0, join.offsetFrames + release->leadFrames) /
                                                  handover->map.rateRatio));
    startTail(early);
    addVoice(audio.release, tail, before - early);

    startTail(0);
    const bool ownNoise = handover->map.kind == ReleaseMap::Kind::onset;
    held.fadeOut(join.fadeFrames, ownNoise ? 1 : join.correlation);
    tail.rise = ownNoise ? Fade() : held.fall;
    const double noteSeconds = noteSecondsAt(position);
    settleTail(tail, join, handover->tail, noteSeconds, attack.rateHz);
    audio.settledShare = tail.settledShare;
    Turner turner;
    if (turned && alignment == Alignment::best && handover->turns()) {
        const Microphone alone{&handover->held, &handover->release, 1};
        const double offset = join.offsetFrames / handover->map.rateRatio;
        if (const Turn turn = chooseTurn({&alone, 1}, position, offset, join.fadeFrames); turn.count > 0)
            turnRelease(held, tail, turner, turn, alone, offset);
    }
    addVoice(audio.joined, tail, before);
    for (std::size_t side = 0; side < 2; ++side) {
        for (std::size_t i = 0; i < std::min<std::size_t>(frames, before + held.fall.frames); ++i)
            audio.joined[side][i] +=
                audio.held[side][i] * (i < before ? 1 : held.fall.gain(false, i - before));
        // A release has no past; the held sound, with which it is in phase, stands in.
        std::copy_n(audio.held[side].begin(), before - early, audio.release[side].begin());
    }
    return audio;
}

/// A place in a loop does not tell how often the pipe has been round it.
double JoinStudy::noteSecondsAt(double position) const {
    const double seconds = std::max(0.0, position - attack.startFrame) / attack.rateHz;
    if (position < static_cast<double>(attack.sustainStart()) || seconds <= shortNoteSeconds)
        return seconds;
    return std::min(TailLevel::longestSeconds,
                    instrument->organ.pipes[choice.pipe].releases[choice.release].longestNoteMs / 1000.0);
}

BandError JoinStudy::bandError(double position, Alignment alignment, bool turned) const {
    const auto [frames, before] = bandExcerpt(attack.rateHz);
    return worstBand(play(position, alignment, turned, before, frames), attack.periodFrames, attack.rateHz);
}

JoinTrace JoinStudy::trace(double position, Alignment alignment) const {
    const std::size_t window = windowFrames();
    JoinTrace result{.keyUpFrame = std::min(window, static_cast<std::size_t>(position))};
    const KeyUpAudio audio =
        play(position, alignment, true, result.keyUpFrame, result.keyUpFrame + 3 * window, &result.join);
    result.mismatchDb = mismatchDb(similarity(audio.held, audio.release, result.keyUpFrame, window));
    result.held = audio.held[channel];
    result.joined = audio.joined[channel];
    return result;
}

std::string JoinStudy::describeEntry(const Join& join) const {
    return describeOffset(join.offsetFrames, release->rateHz) +
           (join.offsetFrames < 0 && release->leadIn != LeadIn::Kind::absent ? ", in a lead-in" : "");
}

double JoinStudy::awkwardPosition() const {
    const StoredLoop& loop = attack.loops.front();
    const auto first = correlation.begin() + (loop.start + loop.end) / 2;
    const auto reach =
        std::min(static_cast<std::ptrdiff_t>(handover->map.reachFrames), correlation.end() - first);
    return static_cast<double>(std::min_element(first, first + reach) - correlation.begin());
}

FrameRange JoinStudy::rangeAround(double position) const {
    const auto wanted =
        attack.periodFrames > 0 ? static_cast<std::size_t>(10 * attack.periodFrames) : 4 * windowFrames();
    const auto middle = static_cast<std::size_t>(position), first = middle - std::min(middle, wanted / 2);
    return {first, std::min(first + wanted, correlation.size())};
}

std::vector<std::size_t> JoinStudy::peaks(std::size_t first, std::size_t end) const {
    const auto apart = static_cast<std::size_t>(attack.periodFrames > 0 ? 0.7f * attack.periodFrames
                                                                        : handover->map.reachFrames);
    std::vector<std::size_t> found;
    for (std::size_t at = first; at < std::min(end, correlation.size()); ++at) {
        const std::size_t from = at - std::min(at, apart);
        const auto around =
            std::span(correlation).subspan(from, std::min(at + apart + 1, correlation.size()) - from);
        if (correlation[at] > 0 &&
            std::ranges::none_of(around, [&](float other) { return other > correlation[at]; }))
            found.push_back(at);
    }
    return found;
}

std::vector<std::pair<float, float>> outline(std::span<const float> values, std::size_t columns) {
    std::vector<std::pair<float, float>> ranges;
    for (std::size_t column = 0; column < columns && !values.empty(); ++column) {
        const std::size_t first = column * values.size() / columns,
                          end = (column + 1) * values.size() / columns;
        const auto [lowest, highest] =
            std::ranges::minmax(values.subspan(first, std::max<std::size_t>(end - first, 1)));
        ranges.emplace_back(lowest, highest);
    }
    return ranges;
}

} // namespace pallet
