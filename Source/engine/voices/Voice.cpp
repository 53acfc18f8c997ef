#include "engine/voices/Voice.h"

#include "dsp/Prefetch.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace pallet {

void Voice::startAttack(const Attack& sound, double frame, std::uint64_t seed) {
    attack = &sound;
    position = toPosition(std::min<double>(frame, sound.frames));
    random = Random(seed);
    headForLoop();
    openView();
}

void Voice::enterSpare(double frame) {
    part = Part::spare;
    position = toPosition(frame);
    boundary = attack->spare.audio.frames * oneFrame;
    resumes = false;
    openView();
}

void Voice::startRelease(const Release& sound, double frame, TailDecoder* tailDecoder) {
    release = &sound;
    decoder = tailDecoder;
    position = toPosition(std::clamp<double>(frame + sound.leadFrames, 0, sound.head.frames));
    boundary = sound.head.frames * oneFrame;
    part = Part::head;
    openView();
}

const StoredAudio& Voice::stored() const {
    return release != nullptr ? release->head : part == Part::spare ? attack->spare.audio : attack->audio;
}

/// A streamed page has to be claimed first, so it is entered only as the voice plays.
void Voice::openView() {
    if (position < boundary && stored().streamed(page()) == nullptr)
        return enterPage();
    edge = 0;
}

void Voice::enterPage() {
    const StoredAudio& audio = stored();
    const std::size_t index = page();
    if (!audio.has(index)) {
        part = Part::ended;
        return;
    }
    view = audio.view(index);
    origin = index * audio.pageFrames() * oneFrame;
    edge = std::min(boundary, origin + audio.pageFrames() * oneFrame);
}

std::pair<std::uint64_t, Page*> Voice::skipStretch() {
    while (part != Part::ended && position >= boundary)
        crossBoundary();
    if (part == Part::ended)
        return {0, nullptr};
    const std::size_t index = page();
    const Position end = std::min(boundary, (index + 1) * stored().pageFrames() * oneFrame);
    const std::uint64_t frames = (end - position + step - 1) / step;
    position += frames * step;
    return {frames, stored().streamed(index)};
}

void Voice::tune(double speed, double outputRateHz, const FilterBank& filters, Quality quality) {
    const double sourceRateHz = attack != nullptr ? attack->rateHz : release->rateHz;
    const double frames = std::clamp(speed * sourceRateHz / outputRateHz, 1.0 / 4096, fastestStep);
    const Position bent = step - tunedStep; // by the wind, which goes on
    tunedStep = toPosition(frames + 0.5 / oneFrame);
    step = tunedStep + bent;
    filter = &filters.choose(frames, sourceRateHz, quality);
    onlyRateDiffers = speed == 1 && tunedStep != oneFrame && frames <= fastestSharedStep;
    lookAt = 0;
}

void Voice::bendTo(double speed, std::size_t frames) {
    const auto wanted = static_cast<Position>(static_cast<double>(tunedStep) * speed);
    bend = frames > 0 ? static_cast<std::int64_t>(wanted - step) / static_cast<std::int64_t>(frames) : 0;
    if (bend == 0)
        step = wanted;
}

void Voice::fadeOut(double frames, float correlation) {
    const auto length = static_cast<std::uint32_t>(std::clamp(frames + 0.5, 2.0, 1.6e7));
    if (fall.frames > 0 && fall.frames - fall.elapsed <= length)
        return;
    if (fall.frames > 0)
        gain *= fall.gain(false);
    fall = {length, 0, correlation};
}

void Voice::settle(float share, double frames) {
    settledShare = share;
    settling = {static_cast<std::uint32_t>(frames)};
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
    view = decoder->view();
    view.smooth = start >= release->head.smoothFrom;
    origin = start * oneFrame;
    edge = boundary = std::min<Position>(start + CodedTail::blockFrames, release->frames) * oneFrame;
    part = Part::tail;
}

void Voice::crossBoundary() {
    edge = 0;
    if (part == Part::attack && loop != nullptr) {
        position += (loop->seamStart - Position{loop->leaveAt}) * oneFrame;
        boundary = (Position{loop->seamStart} + loop->seamFrames) * oneFrame;
        part = Part::seam;
    } else if (part == Part::seam || (part == Part::spare && resumes)) {
        position += (part == Part::seam ? loop->returnAt() : attack->spare.first) * oneFrame - boundary;
        headForLoop();
    } else if (part == Part::spare) {
        position -= boundary;
    } else if (decoder == nullptr || position / oneFrame >= release->frames) {
        part = Part::ended;
    } else {
        part == Part::head ? decoder->start(release->tail) : decoder->decodeNext();
        enterWindow();
    }
}

inline bool Voice::reachAudio() {
    while (part != Part::ended && position >= edge)
        position >= boundary ? crossBoundary() : enterPage();
    return part != Part::ended;
}

/// The fade comes after the filters, so that it hides their start and leaves them nothing to ring with.
void Voice::mixShelved(const MixKernels& kernels, MixRun run, StereoOut dry) {
    const MixRun whole = run;
    run.gain = 1;
    run.envelope = nullptr;
    run.left = dry.left;
    run.right = dry.right;
    kernels.mix(run);
    if (turner != nullptr)
        turner->addTo(dry.left, dry.right, run.frames, 1, nullptr);
    const ShelfKernels& filters = vectorShelfKernels();
    for (Shelf& shelf : std::span(shelves).first(isMoved ? shelfCount : shelfCount - 1))
        filters.filter({&shelf, dry, run.frames});
    const StereoOut mix{whole.left, whole.right};
    if (isMoved)
        filters.filterPair({&moving, dry, mix, run.frames, whole.gain, whole.envelope});
    else
        filters.filter({&shelves[shelfCount - 1], dry, run.frames, nullptr, mix, whole.gain, whole.envelope});
}

inline std::size_t Voice::shapeEnvelope(const MixKernels& kernels, float* envelope, std::size_t frames) {
    Fade* opening = rise.running() ? &rise : settling.running() ? &settling : nullptr;
    if (fall.frames > 0)
        frames = std::min<std::size_t>(frames, fall.frames - fall.elapsed);
    if (opening != nullptr) {
        frames = std::min<std::size_t>(frames, opening->frames - opening->elapsed);
        kernels.shapeFade(*opening, true, false, envelope, frames);
        opening->elapsed += static_cast<std::uint32_t>(frames);
    }
    if (const float change = settledShare - 1; opening == &settling)
        for (std::size_t i = 0; i < frames; ++i)
            envelope[i] = 1 + change * envelope[i];
    if (fall.frames > 0) {
        kernels.shapeFade(fall, false, opening != nullptr, envelope, frames);
        fall.elapsed += static_cast<std::uint32_t>(frames);
    }
    return frames;
}

void Voice::render(const MixKernels& kernels, float* left, float* right, std::size_t frames, float* envelope,
                   StereoOut dry) {
    std::size_t done = 0;
    while (done < frames && reachAudio()) {
        std::size_t run = frames - done;
        if (position + (run - 1) * step >= edge)
            run = (edge - position + step - 1) / step;
        const bool falling = fall.frames > 0, shaped = falling || rise.running() || settling.running();
        if (shaped)
            run = shapeEnvelope(kernels, envelope, run);
        const MixRun piece{&view,       filter,       position - origin,
                           step,        gain,         shaped ? envelope : nullptr,
                           left + done, right + done, run,
                           bend};
        isFiltered() ? mixShelved(kernels, piece, dry) : kernels.mix(piece);
        if (turner != nullptr && !isFiltered())
            turner->addTo(piece.left, piece.right, run, gain, piece.envelope);
        if (turner != nullptr && !turner->running())
            turner = nullptr;
        position = origin + piece.positionAfter(run);
        step += static_cast<Position>(bend) * run;
        done += run;
        if (settling.frames > 0 && !settling.running()) {
            gain *= std::exchange(settledShare, 1.0f);
            settling = {};
        }
        if (falling && !fall.running())
            part = Part::ended;
    }
    renderedFrames = static_cast<std::uint32_t>(done);
}

void Voice::renderUnfiltered(const MixKernels& kernels, float* left, float* right, std::size_t frames) {
    const auto reach = static_cast<std::size_t>(filter->taps / 2);
    std::size_t done = 0, written = 0;
    while (done < frames && reachAudio()) {
        const std::size_t run = std::min<std::size_t>(frames - done, (edge - position + step - 1) / step);
        const Position next = position + run * step;
        // Only the first and the last piece read the guards; between them each goes on where the last ended.
        const std::size_t before = done == 0 ? reach : 0;
        done += run;
        const std::size_t count =
            before + next / oneFrame - position / oneFrame + (done == frames ? reach + 1 : 0);
        const SampleView earlier =
            view.from(static_cast<std::ptrdiff_t>((position - origin) / oneFrame - before));
        kernels.mix({&earlier, filter, 0, oneFrame, gain, nullptr, left + written, right + written, count});
        written += count;
        position = next;
    }
    renderedFrames = static_cast<std::uint32_t>(done);
}

void Voice::prefetch(std::size_t frames) const {
    constexpr std::size_t mostFrames = 192; // the processor follows a longer run by itself
    if (position >= edge)
        return;
    // The taps around its position are at hand from the last span, unless this is its first.
    const std::ptrdiff_t lead = renderedFrames > 0 ? SincFilter::tapGroup / 2 : -SincFilter::tapGroup / 2;
    const SampleView ahead = view.from(static_cast<std::ptrdiff_t>((position - origin) / oneFrame) + lead);
    const std::size_t count =
        std::min<std::size_t>(frames * step / oneFrame, mostFrames) + SincFilter::tapGroup / 2 + 1 - lead;
    const std::ptrdiff_t sampleBytes = view.format == SampleFormat::float32 ? 4 : 2;
    for (std::size_t side = 0; side < (view.stereo ? 2U : 1U); ++side) {
        prefetchBytes(ahead.planes[side], count * sampleBytes);
        if (view.format == SampleFormat::int24 && (step == oneFrame || onlyRateDiffers || filter->precise()))
            prefetchBytes(ahead.lowBytes[side], count);
    }
}

double Voice::frame() const {
    if (part != Part::seam)
        return toFrames(position) + (part == Part::spare ? attack->spare.first : 0);
    const double unwound = toFrames(position) - loop->seamStart + loop->leaveAt;
    return unwound < loop->end + 1 ? unwound : unwound - (loop->end - loop->start + 1);
}

std::pair<float, float> Voice::lastFrames() const {
    Voice here = *this;
    if (!here.reachAudio())
        return {};
    const auto at = static_cast<std::ptrdiff_t>((here.position - here.origin) / oneFrame);
    const auto mono = [&](std::ptrdiff_t frame) {
        return (here.view.at(0, frame) + here.view.at(1, frame)) / 2;
    };
    return {mono(at - 2), mono(at - 1)};
}

float Voice::loudness() const {
    const float faded = gain * std::max(1.0f, settledShare) * (fall.frames > 0 ? fall.gain(false) : 1);
    if (release == nullptr)
        return faded * attack->level;
    const auto index = static_cast<std::size_t>(frame()) / Release::levelStepFrames;
    return faded * release->levels[std::min(index, release->levels.size() - 1)];
}

} // namespace pallet
