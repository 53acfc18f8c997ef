#pragma once

#include "base/ThreadChecks.h"
#include "organ/Scopes.h"

#include <atomic>

namespace pallet {

/// The organ's present Voicing. The player's side takes a lock, and the engine's side does not.
class Voicer {
public:
    explicit Voicer(const Organ& described) : organ(described), pipes(organ.pipes.size()) {
        set(organ.voicing);
    }

    /// These two are not for the audio thread.
    [[nodiscard]] Voicing get() const;
    void set(const Voicing& wanted);

    [[nodiscard]] PipeVoicing of(int pipe) const;
    [[nodiscard]] std::uint32_t revision() const { return changes; }
    /// Changes when a pipe goes to other speakers, which takes a new engine.
    [[nodiscard]] std::uint32_t routingRevision() const { return reroutings; }

    std::atomic<bool> swellFilter = false, pitchTremulant = false;
    std::atomic<float> wind = 0, crossoverHz = 0;
    std::atomic<int> subwooferPair = 0, pairs = 1;
    /// Without those that only the set's own audio groups ask for, until the player changes a route.
    std::atomic<int> playersPairs = 1;

private:
    struct Shared {
        std::atomic<float> gain = 1, cents = 0, brightnessDb = 0, releaseMs = 0, toneBalance = 0;
        std::atomic<int> pair = 0;
    };

    const Organ& organ;
    mutable Mutex mutex;
    Voicing voicing;
    std::vector<Shared> pipes;
    std::atomic<std::uint32_t> changes = 0, reroutings = 0;
};

} // namespace pallet
