#pragma once

#include "base/Random.h"
#include "dsp/filter/ShelfKernels.h"
#include "engine/voices/Turner.h"
#include "organ/Organ.h"

namespace pallet {

/// One recording being played. A crossfade is two voices, one falling and one rising, so any fade can be
/// interrupted by another: a voice ends when its fall does, whatever else it was doing.
struct Voice {
    /// The stretch of stored audio that it is in. Each ends at `boundary`.
    enum class Part : std::uint8_t { attack, seam, spare, head, tail, ended };
    /// Past this the filters and a loop's seam run out: six octaves up.
    static constexpr double fastestStep = 64;
    static constexpr double fastestSharedStep = 1.1;

    void startAttack(const Attack& sound, double frame, std::uint64_t seed);
    /// Goes to the spare loop of the attack that it has started. `frame` counts from that loop's start.
    void enterSpare(double frame);
    /// `frame` counts from the cue. A release with a coded tail needs a decoder of its own.
    void startRelease(const Release& sound, double frame, TailDecoder* tailDecoder);
    void tune(double speed, double outputRateHz, const FilterBank& filters,
              Quality quality = Quality::standard);

    /// Fades to nothing from wherever it is, unless it would end sooner anyway.
    void fadeOut(double frames, float correlation = 1);

    /// Has its gain glide to `share` of what it is, over so many frames from the end of its rise.
    void settle(float share, double frames);

    /// Has its step reach `speed` times the tuned one in so many frames; with none, at once.
    void bendTo(double speed, std::size_t frames);
    void addShelf(const Shelf& shelf) { shelves[shelfCount++] = shelf; }
    /// Has its pipe's own filters reach these in so many frames; with none, at once.
    void moveShelves(const std::array<Shelf, 2>& wanted, std::uint32_t frames) {
        moving.aim(wanted, frames);
        isMoved = !moving.doesNothing();
    }
    [[nodiscard]] bool isFiltered() const { return shelfCount > 0 || isMoved; }

    /// Adds its next frames to the mix. `envelope` is scratch, and so is `dry`, which must be silent, and
    /// which only a voice with shelves needs.
    void render(const MixKernels& kernels, float* left, float* right, std::size_t frames, float* envelope,
                StereoOut dry = {});
    /// Whether only its rate differs from the output's, and nothing is happening to it. Such voices can be
    /// summed first and filtered once, if they agree in step and phase.
    [[nodiscard]] bool steady() const {
        return onlyRateDiffers && standing == Standing::held && step == tunedStep && bend == 0 &&
               !isFiltered() && rise.frames == 0 && fall.frames == 0;
    }
    /// The fraction of a frame at which a steady voice has to be at that frame of the engine's, to share its
    /// bus's filter.
    [[nodiscard]] static Position sharedPhase(std::uint64_t now, Position step) {
        return now * step % oneFrame;
    }
    /// Adds the recorded frames that the filter would need for so many, from half its taps before the first.
    void renderUnfiltered(const MixKernels& kernels, float* left, float* right, std::size_t frames);
    /// Asks for the start of its next frames, while the voices before it are mixed.
    void prefetch(std::size_t frames) const;

    /// Passes in silence over what is left of its page, or of its part if that ends sooner. Returns how many
    /// frames that takes, and the page if it is a streamed one. A copy of a voice finds its way so.
    std::pair<std::uint64_t, Page*> skipStretch();

    /// Where it is in its attack's file or its release.
    [[nodiscard]] double frame() const;
    /// The two frames before that, channels averaged; silence if they are not in memory.
    [[nodiscard]] std::pair<float, float> lastFrames() const;
    /// The most RMS that it has still to give.
    [[nodiscard]] float loudness() const;

    SampleView view;
    const SincFilter* filter = nullptr;
    Position position = 0, step = oneFrame;
    Position origin = 0, edge = 0; ///< where `view` starts, and how far it serves
    std::int64_t bend = 0;         ///< of the step, in each frame
    float gain = 1;
    Fade rise, fall, settling;
    float settledShare = 1;   ///< of its gain, once it has settled
    Turner* turner = nullptr; ///< while it turns the opening of a release
    std::int32_t bus = 0;
    std::uint64_t mixedTo = 0;        ///< the engine's frame, which a tail is ahead of
    std::uint32_t renderedFrames = 0; ///< at its last go
    Part part = Part::ended;
    std::uint8_t shelfCount = 0;
    bool isMoved = false;         ///< whether `moving` does anything
    bool onlyRateDiffers = false; ///< decided in `tune`, as `steady` is asked at every span

    /// Held voices are never shed. Shed ones fade early; leaving ones are all but gone.
    enum class Standing : std::uint8_t { held, ringing, shed, leaving } standing = Standing::held;
    bool resumes = false; ///< whether it leaves the spare loop at the end of this lap
    std::int32_t pipe = none;
    Position boundary = 0;
    std::uint64_t lookAt = 0; ///< the engine's frame at which its supply of pages is next seen to
    const Attack* attack = nullptr;
    const StoredLoop* loop = nullptr;
    const Release* release = nullptr;
    TailDecoder* decoder = nullptr;
    Random random{1};
    Position tunedStep = oneFrame;
    ShelfPair moving;
    std::array<Shelf, 4>
        shelves; ///< tone balance, brightness, the set's equaliser, and for a tail its chest's box

private:
    [[nodiscard]] const StoredAudio& stored() const;
    [[nodiscard]] std::size_t page() const { return position / oneFrame / stored().pageFrames(); }
    void mixShelved(const MixKernels& kernels, MixRun run, StereoOut dry);
    /// Writes the next gains of whatever fades are running, for up to so many frames, and returns for how
    /// many.
    std::size_t shapeEnvelope(const MixKernels& kernels, float* envelope, std::size_t frames);
    void headForLoop();
    void openView();
    void enterPage();
    void enterWindow();
    void crossBoundary();
    /// Steps on to the page or part that holds its position. False if it has ended.
    bool reachAudio();
};

} // namespace pallet
