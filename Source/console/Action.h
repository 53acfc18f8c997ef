#pragma once

#include "console/Console.h"
#include "console/Couplers.h"
#include "console/HeldKeys.h"

namespace pallet {

/// A pallet opening, closing (velocity 0) or being pressed harder.
struct PipeChange {
    int pipe;
    std::uint8_t velocity;
    bool unheard =
        false; ///< a stop noise of an opening registration: whatever loops goes on, and nothing thumps
    bool again = false; ///< it is struck anew, though its pallet is open
};

/// The key of the manual's compass that a MIDI note plays, or `none`.
int keyPlayedBy(const Manual& manual, int note, int transpose);
/// Likewise from a keyboard that is transferred to it, which also plays a division that has no keys.
int keyTransferredTo(const Manual& manual, int note, int transpose);

/// The key and stop action: from held notes and the registration to the pipes that should speak. A pipe has
/// one voice however many keys ask for it, at the highest of their velocities. Fit for the audio thread.
class Action {
public:
    explicit Action(Console& shared);

    /// The most that `takeDue` can return.
    static std::size_t mostChanges(const Organ& organ);

    /// Works out what changes. Those behind a tracker delay are kept until they are due.
    void update(const HeldNotes& notes, int transpose, const ControlStates& states, std::uint64_t now,
                double rateHz);

    /// The changes due by `now`, in order. Valid until the next call.
    std::span<const PipeChange> takeDue(std::uint64_t now);
    [[nodiscard]] std::uint64_t nextDue() const { return delayed.empty() ? UINT64_MAX : delayed.front().due; }
    /// When `update` is wanted though nothing has moved, for a pipe that is plucked or repeats.
    [[nodiscard]] std::uint64_t nextBeat() const { return beatDue; }

    /// Before the couplers.
    [[nodiscard]] const std::vector<KeyVelocities>& playedKeys() const { return played; }
    [[nodiscard]] bool anyKeySounds() const { return keySounds; }

private:
    struct Delayed {
        std::uint64_t due, order;
        PipeChange change;
        bool operator<(const Delayed& other) const {
            return std::pair(due, order) > std::pair(other.due, other.order);
        }
    };

    struct SoundingKey {
        std::uint64_t since = 0;
        bool sounds = false, isNew = false;
        bool isHeld = false, isNewlyHeld = false; ///< before the couplers
        bool isStruckAgain = false;
        bool isLifted = false, isLiftedAgain = false; ///< the second by another key that leads to it
    };

    void readKeyboards(const HeldNotes& notes, int transpose, const ControlStates& states);
    void listSoundingKeys(std::uint64_t now);
    void strikeThroughCouplers(const ControlStates& states);
    void strikeOnLifting(const Stop& stop);
    /// Whether a key's pipe speaks at this moment.
    bool isOnTheBeat(const Beat& beat, int manual, int key, std::uint64_t now, double rateHz);
    void want(int pipe, std::uint8_t velocity);
    void holdKeyOf(int pipe);
    void wantPipesOf(const Stop& stop, int onlyRank, std::uint64_t now, double rateHz);
    void send(PipeChange change, std::uint64_t now, double rateHz);
    void sendEarliest();

    Console& console;
    const Organ& organ;
    Couplers couplers;
    std::vector<KeyVelocities> played;
    std::vector<std::vector<int>> soundingKeys;                  // for each manual
    std::vector<std::array<SoundingKey, Manual::mostKeys>> keys; // likewise
    std::vector<std::uint8_t> wanted, speaking;                  // velocities, for each pipe
    std::vector<int> wantedPipes, speakingPipes;
    std::vector<const Stop*> closingStops; // that have pipes which are struck at key-up
    std::vector<Delayed> delayed;          // a heap
    std::vector<PipeChange> due, taken;
    std::vector<bool> thumps, struck; // for each pipe
    std::uint64_t sent = 0, beatDue = UINT64_MAX;
    std::uint32_t seenOpenings = 0;
    bool keySounds = false;
};

} // namespace pallet
