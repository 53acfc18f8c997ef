#pragma once

#include "dsp/StereoOut.h"
#include "engine/Voice.h"
#include "engine/Wind.h"
#include "engine/Workers.h"

namespace pallet {

/// Where sound is added. A division goes to its own pair if it has one, and otherwise to the main pair.
struct Outputs {
    static constexpr std::size_t mostDivisions = 8;

    StereoOut main;
    std::array<StereoOut, mostDivisions> divisions{};

    [[nodiscard]] Outputs from(std::size_t frame) const;
    void clear(std::size_t frames) const;

    /// Calls `visit` with each channel that is there.
    template <class Visit>
    void forEachChannel(Visit visit) const {
        for (std::size_t index = 0; index <= mostDivisions; ++index)
            if (const StereoOut& pair = index == 0 ? main : divisions[index - 1]; pair.left != nullptr) {
                visit(pair.left);
                visit(pair.right);
            }
    }
};

/// Sums voices into a bus for each division and kind of chest, so that swell and tremulant are applied once a
/// bus and not once a voice. Fit for the audio thread.
class Mixer {
public:
    /// With `realTime`, helpers that hold up a span are left out for a while.
    Mixer(const Organ& organ, double outputRateHz, int threads, bool realTime);

    /// The bus that follows the pipe's chest, and the one for its sound once it is in the room.
    [[nodiscard]] int chestBus(int pipe) const { return pipeBuses[pipe]; }
    [[nodiscard]] int roomBus(int pipe) const { return buses[pipeBuses[pipe]].division; }

    /// Renders one span of the voices, and adds it to `out` at `gain` times `gains`, which may be null.
    void mix(std::span<Voice* const> voices, const Wind& wind, float gain, const float* gains,
             const Outputs& out, std::size_t frames);

private:
    struct Bus {
        int division;
        Windchest chest;
    };
    struct alignas(cacheLineBytes) BusAudio {
        SpanBuffer left{}, right{};
        bool used = false;
    };
    /// What one thread mixes into.
    struct alignas(cacheLineBytes) Desk {
        SpanBuffer envelope{};
        std::vector<BusAudio> buses;
    };

    void renderVoices(Desk& desk, std::span<Voice* const> voices) const;
    void renderAll();
    BusAudio* gather(std::size_t bus);

    const MixKernels& kernels = vectorMixKernels();
    double rateHz;
    bool guardsDeadline;
    std::vector<Bus> buses; // first the room's, one for each division
    std::vector<int> pipeBuses;
    std::vector<Desk> desks;
    SpanBuffer busGains{};
    std::span<Voice* const> spanVoices;
    std::size_t spanLength = 0, batchVoices = 1, framesAlone = 0;
    std::unique_ptr<Workers> workers;
};

} // namespace pallet
