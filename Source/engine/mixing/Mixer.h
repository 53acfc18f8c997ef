#pragma once

#include "engine/LiveConsole.h"
#include "engine/mixing/Lookahead.h"
#include "engine/mixing/Outputs.h"
#include "engine/mixing/Workers.h"
#include "engine/voices/Voice.h"
#include "engine/wind/Wind.h"

namespace pallet {

/// Sums voices into a bus for each division, stand and pair of speakers, so that swell, tremulant and wind
/// are applied once a bus and not once a voice. Fit for the audio thread.
class Mixer {
public:
    /// With `realTime`, helpers that hold up a span are left out for a while.
    Mixer(const LiveConsole& console, double outputRateHz, std::size_t mostVoices, int threads,
          bool realTime);

    /// The bus that follows the pipe's chest, and the one for its sound once it is in the room.
    [[nodiscard]] int chestBus(int pipe) const { return pipeBuses[pipe]; }
    [[nodiscard]] int roomBus(int pipe) const { return buses[pipeBuses[pipe]].room; }
    [[nodiscard]] Stand standOf(int bus) const { return buses[bus].stand; }
    [[nodiscard]] int divisionOf(int bus) const { return buses[bus].division; }

    /// Renders one span of the voices, and adds it to `out` at `gain` times `gains`, which may be null.
    void mix(std::span<Voice* const> voices, Wind& wind, float gain, const float* gains, const Outputs& out,
             std::uint64_t now, std::size_t frames);

    Lookahead lookahead;

private:
    struct Bus {
        int division, pair;
        Stand stand; // of no chest, for the room's
        int room;
        Shelf shelf;
    };
    using Unfiltered = std::array<float, spanFrames * 9 / 8 + 2 * SampleView::guardFrames>;
    using MixBuffer = std::array<float, spanFrames + Lookahead::mostFrames + MixKernels::overrun>;
    struct alignas(cacheLineBytes) BusAudio {
        MixBuffer left{}, right{};
        std::size_t usedFrames = 0; ///< from the start of the span; past its end, those of tails
        /// Drops a span, and leaves silence behind what is left.
        void advance(std::size_t frames);
        /// The sum of its steady voices, at their own rate, while `filter` is set. Empty if it can have none.
        std::vector<Unfiltered> unfiltered;
        const SincFilter* filter = nullptr;
        Position step = 0;
    };
    /// What one thread mixes into.
    struct alignas(cacheLineBytes) Workspace {
        MixBuffer envelope{}, left{}, right{}; // a voice's scratch
        std::vector<BusAudio> buses;
    };

    /// Whether it is a tail to which nothing more is to happen.
    [[nodiscard]] bool goesAhead(const Voice& voice) const {
        return buses[voice.bus].room == none && !voice.rise.running() && voice.turner == nullptr;
    }
    /// How far a voice is mixed at its next go.
    [[nodiscard]] std::uint64_t aimOf(const Voice& voice) const {
        return goesAhead(voice) ? Lookahead::cellEnd(horizon, voice.pipe) : spanStart + spanLength;
    }
    void renderOn(Workspace& workspace, Voice& voice) const;
    void renderVoices(Workspace& workspace, std::span<Voice* const> voices) const;
    void renderAll();
    void filterSteady(BusAudio& bus) const;
    BusAudio* gather(std::size_t bus);

    const MixKernels& kernels = vectorMixKernels();
    double rateHz;
    bool guardsDeadline;
    const ShelfKernels& shelves = vectorShelfKernels();
    float fullTreble;
    std::vector<Bus> buses;
    std::vector<int> pipeBuses;
    std::vector<Workspace> workspaces;
    SpanBuffer busGains{};
    std::vector<Voice*> spanVoices; // those that are due
    std::size_t spanLength = 0, batchVoices = 1, framesAlone = 0;
    std::uint64_t spanStart = 0, horizon = 0;
    std::unique_ptr<Workers> workers;
};

} // namespace pallet
