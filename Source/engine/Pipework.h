#pragma once

#include "console/Action.h"
#include "engine/LiveConsole.h"
#include "engine/mixing/Mixer.h"
#include "engine/streaming/PageFeeder.h"
#include "engine/voices/Backlog.h"
#include "engine/voices/Joining.h"
#include "engine/voices/KeyUpSpreader.h"
#include "organ/Temperament.h"

namespace pallet {

/// Turns pallets opening and closing into voices: the attack, and the hand-over to the release. Fit for the
/// audio thread.
class Pipework {
public:
    Pipework(LiveConsole& shared, VoicePool& voices, const Mixer& buses, Wind& chests, double outputRateHz,
             std::uint64_t seed);

    /// With `atOnce`, nothing is kept back.
    void apply(std::span<const PipeChange> changes, std::uint64_t now, bool atOnce);
    /// When the rest of a tutti is to be let go.
    [[nodiscard]] std::uint64_t nextDue() const { return spreader.nextDue(); }
    [[nodiscard]] bool isBehind() const { return !backlog.empty(); }

    /// Sheds what there is no time for: tails, and in an overload the quietest held pipes, which speak again
    /// when there is room.
    void keepInTime(std::uint64_t now);

    /// Sees to it that every voice has its audio for the next span.
    void feed(std::uint64_t now, std::size_t frames);
    /// Offline it may wait for the disk, and allocate.
    void allowWaiting(bool allowed) { feeder.waitsForDisk = allowed; }
    /// While the organ is still loading: sounds the pipes that have become ready under a held key.
    void followLoading(std::uint64_t now);

    /// Reaches the pipes that are speaking; what is already in the room keeps its pitch.
    void retune(const Tuning& newTuning);
    /// Brings the pipes that are speaking to the console's voicing, if that has changed.
    void followVoicing();
    /// At each of the wind's ticks.
    void followWind();
    /// Moves held pipes to the attack that suits their chest's wave tremulant.
    void followWaveTremulants(std::uint64_t now);
    /// Fades what is not held, in the divisions whose bit is set.
    void dampTails(std::uint32_t divisions);
    /// Fades everything. Held pipes do not speak again until they are pressed anew.
    void fadeAll(double seconds);

    LoadFollower load;
    Alignment alignment = Alignment::best;
    Fades fades = Fades::measured;
    Tails tails = Tails::whole;
    Quality quality = Quality::standard; ///< from the next `retune`

private:
    struct PipeState {
        Voice* held = nullptr; ///< null for a pipe that plays once, too
        std::uint64_t pressedAt = 0;
        std::optional<std::uint64_t> liftedAt;
        double speed = 0;    ///< 0 until it is needed under the present tuning
        PipeVoicing voicing; ///< as its held voice has it
        int attack = none, take = none;
        std::uint8_t velocity = 0;
        bool awaited = false; ///< its pallet opened before it was loaded
    };

    /// A key-up that waits for its take's other microphones before it is turned.
    struct Joined {
        int take;
        double frame, offset; ///< in the held sound's frames
        int attack, release, pipe;
        Voice *held, *tail;
        const Handover* handover;

        [[nodiscard]] auto sharedPart() const { return std::tie(take, frame, offset, attack, release); }
    };

    [[nodiscard]] double msSince(std::uint64_t frame, std::uint64_t now) const {
        return static_cast<double>(now - frame) * 1000 / rateHz;
    }
    [[nodiscard]] float gainOf(int pipe, int velocity) const;
    double speedOf(int pipe);
    /// Of its recording, played at that speed.
    [[nodiscard]] double pitchOf(int pipe, double speed) const;
    Voice* newVoice(int pipe, float gain, int bus);
    Voice* newAttack(int pipe, int attack, double frame, Random& lot);
    Voice* newRelease(int pipe, int release, double frame, float gain, int bus);
    void crossfade(Voice& from, Voice* into, double frames, float correlation);

    void press(int pipe, std::uint64_t now, bool unheard, int& room);
    /// Fades a held pipe over to its present velocity and voicing.
    void revoice(int pipe);
    void restQuietest(int count);
    void resumeLoudest(int count, std::uint64_t now);
    void shape(Voice& voice);
    /// Has a voice follow the wind, and its pipe's own tremulants and box, within so many frames.
    void breathe(Voice& voice, int chestBus, std::uint32_t frames);
    void turnToSpare(Voice& held, std::uint32_t frames);
    /// The microphones of a take draw the same lots.
    Random& lotFor(int pipe, std::uint64_t now);
    void work(std::span<const PipeChange> changes, std::uint64_t now, bool turns);
    [[nodiscard]] bool hasTimeToTurn() const;
    void turnJoined();
    void prefetchForPresses(std::span<const PipeChange> coming) const;
    void prefetchForLifts(std::span<const PipeChange> coming) const;
    void lift(int pipe, std::uint64_t now, bool unheard);
    void handOver(int pipe, Voice& held, int release, double heldMs);

    LiveConsole& console;
    const Instrument& instrument;
    const SoundBank& bank;
    VoicePool& pool;
    const Mixer& mixer;
    Wind& wind;
    double rateHz;
    std::shared_ptr<const FilterBank> filters;
    Tuning tuning;
    Random random, takesLot;
    std::uint64_t takesSeed;
    Backlog backlog;
    KeyUpSpreader spreader;
    PageFeeder feeder;
    std::uint32_t seenLoading = 0, seenVoicing = 0;
    std::vector<Joined> joined;
    std::vector<int> resting; // held pipes that there is no time for, the quietest first
    bool turning = false;
    std::vector<PipeState> states;
};

} // namespace pallet
