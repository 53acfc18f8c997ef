#pragma once

#include "console/Action.h"
#include "engine/Console.h"
#include "engine/Joining.h"
#include "engine/Mixer.h"
#include "engine/VoicePool.h"
#include "organ/Temperament.h"

namespace pallet {

/// Turns pallets opening and closing into voices: the attack, and the hand-over to the release. Fit for the
/// audio thread.
class Pipework {
public:
    Pipework(Console& shared, VoicePool& voices, const Mixer& buses, const Wind& chests, double outputRateHz,
             std::uint64_t seed);

    void apply(std::span<const PipeChange> changes, std::uint64_t now);

    /// Reaches the pipes that are speaking; what is already in the room keeps its pitch.
    void retune(const Tuning& newTuning);
    /// Moves held pipes to the attack that suits their chest's wave tremulant.
    void followWaveTremulants();
    /// Fades what is not held, in the divisions whose bit is set.
    void dampTails(std::uint32_t divisions);
    /// Fades everything. Held pipes do not speak again until they are pressed anew.
    void fadeAll(double seconds);

    Alignment alignment = Alignment::best;

private:
    struct PipeState {
        Voice* held = nullptr; ///< null for a pipe that plays once, too
        std::uint64_t pressedAt = 0;
        std::optional<std::uint64_t> liftedAt;
        double speed = 0; ///< 0 until it is needed under the present tuning
        int attack = none;
        std::uint8_t velocity = 0;
    };

    [[nodiscard]] double msSince(std::uint64_t frame, std::uint64_t now) const {
        return static_cast<double>(now - frame) * 1000 / rateHz;
    }
    [[nodiscard]] float gainOf(int pipe, int velocity) const;
    double speedOf(int pipe);
    Voice* newVoice(int pipe, float gain, int bus);
    Voice* newAttack(int pipe, int attack, double frame);
    Voice* newRelease(int pipe, int release, double frame, float gain, int bus);
    void crossfade(Voice& from, Voice* into, double frames, float correlation);

    void press(int pipe, std::uint64_t now, bool unheard, int& room);
    void pressHarder(int pipe);
    void prefetchForLifts(std::span<const PipeChange> coming) const;
    void lift(int pipe, std::uint64_t now, bool unheard);
    void handOver(int pipe, Voice& held, int release, double heldMs);

    Console& console;
    const Instrument& instrument;
    const SoundBank& bank;
    VoicePool& pool;
    const Mixer& mixer;
    const Wind& wind;
    double rateHz;
    std::shared_ptr<const FilterBank> filters;
    Tuning tuning;
    Random random;
    std::vector<PipeState> states;
};

} // namespace pallet
