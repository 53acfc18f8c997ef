#include "inspect/JoinStudy.h"

#include "alignment/Analyser.h"
#include "alignment/JoinSearch.h"
#include "engine/Voice.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace pallet {
namespace {

Channels play(Voice voice, std::size_t firstFrame, std::size_t frames) {
    Channels audio(2, std::vector<float>(frames + MixKernels::overrun));
    std::vector<float> envelope(audio[0].size());
    voice.render(vectorMixKernels(), &audio[0][firstFrame], &audio[1][firstFrame], frames - firstFrame,
                 envelope.data());
    for (auto& side : audio)
        side.resize(frames);
    return audio;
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
      attack(instrument->bank->attacks[instrument->sounds[choice.pipe].attacks[choice.attack]]) {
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
    const Channels tail = release->read(release->frames);
    const auto frames = std::size_t{release->frames} * attack.rateHz / release->rateHz;
    const Channels conformed =
        conform({tail, {0, release->frames}, release->rateHz}, attack.rateHz, 2, frames);
    releaseWave = conformed[channel];
    if (!attack.loops.empty() && windowFrames() > 0 && windowFrames() <= frames)
        correlation = correlationCurve(held, conformed, windowFrames());
}

JoinTrace JoinStudy::trace(double position, Alignment alignment) const {
    const auto filters = FilterBank::forRate(attack.rateHz);
    JoinTrace result{chooseJoin(attack, *handover, position, alignment)};
    const std::size_t window = windowFrames();
    result.keyUpFrame = std::min(window, static_cast<std::size_t>(position));
    const std::size_t frames = result.keyUpFrame + 3 * window;

    Voice held, tail;
    held.startAttack(attack, position - static_cast<double>(result.keyUpFrame), 1);
    held.tune(1, attack.rateHz, *filters);
    const auto decoder = release->tail.empty() ? nullptr : std::make_unique<TailDecoder>();
    tail.startRelease(*release, result.join.offsetFrames, decoder.get());
    tail.tune(1, attack.rateHz, *filters);
    tail.gain = result.join.gain;
    const Channels heldOn = play(held, 0, frames), placed = play(tail, result.keyUpFrame, frames);
    result.mismatchDb = mismatchDb(similarity(heldOn, placed, result.keyUpFrame, window));

    const int crossfadeMs = instrument->organ.pipes[choice.pipe].releases[choice.release].crossfadeMs;
    if (crossfadeMs > 0)
        result.join.fadeFrames = static_cast<float>(crossfadeMs * attack.rateHz / 1000.0);
    const bool ownNoise = handover->map.kind == ReleaseMap::Kind::onset;
    const Fade fade{static_cast<std::uint32_t>(std::lround(result.join.fadeFrames)), 0,
                    ownNoise ? 1 : result.join.correlation};
    result.joined = result.held = heldOn[channel];
    for (std::size_t i = result.keyUpFrame; i < frames; ++i) {
        const std::size_t elapsed = i - result.keyUpFrame;
        result.joined[i] = heldOn[channel][i] * fade.gain(false, elapsed) +
                           placed[channel][i] * (ownNoise ? 1 : fade.gain(true, elapsed));
    }
    return result;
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
