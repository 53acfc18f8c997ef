#include "engine/Voice.h"

#include "dsp/Prefetch.h"

#include <algorithm>
#include <cmath>

namespace pallet {

void Voice::startAttack(const Attack& sound, double frame, std::uint64_t seed) {
    attack = &sound;
    view = sound.audio.view();
    position = toPosition(std::min<double>(frame, sound.frames));
    random = Random(seed);
    headForLoop();
}

void Voice::startRelease(const Release& sound, double frame, TailDecoder* tailDecoder) {
    release = &sound;
    decoder = tailDecoder;
    view = sound.head.view();
    position = toPosition(std::clamp<double>(frame + sound.leadFrames, 0, sound.head.frames));
    boundary = sound.head.frames * oneFrame;
    part = Part::head;
}

void Voice::tune(double speed, double outputRateHz, const FilterBank& filters) {
    const double sourceRateHz = attack != nullptr ? attack->rateHz : release->rateHz;
    const double frames = std::clamp(speed * sourceRateHz / outputRateHz, 1.0 / 4096, fastestStep);
    step = toPosition(frames + 0.5 / oneFrame);
    filter = &filters.choose(frames, sourceRateHz);
}

void Voice::fadeOut(double frames, float correlation) {
    const auto length = static_cast<std::uint32_t>(std::clamp(frames + 0.5, 2.0, 1.6e7));
    if (fall.frames > 0 && fall.frames - fall.elapsed <= length)
        return;
    if (fall.frames > 0)
        gain *= fall.gain(false);
    fall = {length, 0, correlation};
}

/// Picks at random among the loops whose way out is still ahead.
void Voice::headForLoop() {
    part = Part::attack;
    loop = nullptr;
    int candidates = 0;
    for (const StoredLoop& candidate : attack->loops)
        if (candidate.leaveAt * oneFrame > position && random.below(++candidates) == 0)
            loop = &candidate;
    if (loop == nullptr && !attack->loops.empty())
        loop = &*std::ranges::max_element(attack->loops, {}, &StoredLoop::end); // entered within its seam
    boundary = (loop != nullptr ? loop->leaveAt : attack->frames) * oneFrame;
}

void Voice::enterWindow() {
    const std::int64_t start = release->head.frames + decoder->windowStart();
    position -= static_cast<Position>(start - windowStart) * oneFrame;
    windowStart = start;
    view = decoder->view();
    boundary = std::min<Position>(CodedTail::blockFrames, release->frames - start) * oneFrame;
    part = Part::tail;
}

void Voice::crossBoundary() {
    if (part == Part::attack && loop != nullptr) {
        position += (loop->seamStart - Position{loop->leaveAt}) * oneFrame;
        boundary = (Position{loop->seamStart} + loop->seamFrames) * oneFrame;
        part = Part::seam;
    } else if (part == Part::seam) {
        position += loop->returnAt() * oneFrame - boundary;
        headForLoop();
    } else if (decoder == nullptr ||
               windowStart + static_cast<std::int64_t>(position / oneFrame) >= release->frames) {
        part = Part::ended;
    } else {
        part == Part::head ? decoder->start(release->tail) : decoder->decodeNext();
        enterWindow();
    }
}

void Voice::render(const MixKernels& kernels, float* left, float* right, std::size_t frames,
                   float* envelope) {
    std::size_t done = 0;
    while (done < frames && part != Part::ended) {
        if (position >= boundary) {
            crossBoundary();
            continue;
        }
        std::size_t run = frames - done;
        if (position + (run - 1) * step >= boundary)
            run = (boundary - position + step - 1) / step;
        const bool rising = rise.running(), falling = fall.frames > 0;
        if (rising)
            run = std::min<std::size_t>(run, rise.frames - rise.elapsed);
        if (falling)
            run = std::min<std::size_t>(run, fall.frames - fall.elapsed);
        if (rising) {
            kernels.shapeFade(rise, true, false, envelope, run);
            rise.elapsed += static_cast<std::uint32_t>(run);
        }
        if (falling) {
            kernels.shapeFade(fall, false, rising, envelope, run);
            fall.elapsed += static_cast<std::uint32_t>(run);
        }
        kernels.mix({&view, filter, position, step, gain, rising || falling ? envelope : nullptr, left + done,
                     right + done, run});
        if (turner != nullptr) {
            turner->addTo(left + done, right + done, run, gain, rising || falling ? envelope : nullptr);
            turner = turner->running() ? turner : nullptr;
        }
        position += run * step;
        done += run;
        if (falling && !fall.running())
            part = Part::ended;
    }
    renderedFrames = static_cast<std::uint32_t>(done);
}

void Voice::prefetch(std::size_t frames) const {
    constexpr std::size_t mostFrames = 192; // the processor follows a longer run by itself
    // The taps around its position are at hand from the last span, unless this is its first.
    const std::ptrdiff_t lead = renderedFrames > 0 ? SincFilter::tapGroup / 2 : -SincFilter::tapGroup / 2;
    const std::ptrdiff_t first = static_cast<std::ptrdiff_t>(position / oneFrame) + lead;
    const std::size_t count =
        std::min<std::size_t>(frames * step / oneFrame, mostFrames) + SincFilter::tapGroup / 2 + 1 - lead;
    const std::ptrdiff_t sampleBytes = view.format == SampleFormat::float32 ? 4 : 2;
    for (std::size_t side = 0; side < (view.stereo ? 2U : 1U); ++side) {
        prefetchBytes(static_cast<const char*>(view.planes[side]) + first * sampleBytes, count * sampleBytes);
        if (view.format == SampleFormat::int24)
            prefetchBytes(view.lowBytes[side] + first, count);
    }
}

double Voice::frame() const {
    if (part != Part::seam)
        return toFrames(position) + static_cast<double>(windowStart);
    const double unwound = toFrames(position) - loop->seamStart + loop->leaveAt;
    return unwound < loop->end + 1 ? unwound : unwound - (loop->end - loop->start + 1);
}

float Voice::loudness() const {
    const float faded = gain * (fall.frames > 0 ? fall.gain(false) : 1);
    if (release == nullptr)
        return faded * attack->level;
    const auto index = static_cast<std::size_t>(frame()) / Release::levelStepFrames;
    return faded * release->levels[std::min(index, release->levels.size() - 1)];
}

} // namespace pallet
