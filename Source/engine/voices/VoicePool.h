#pragma once

#include "engine/LiveConsole.h"
#include "engine/streaming/Claims.h"
#include "engine/voices/DecoderStock.h"
#include "engine/voices/LoadFollower.h"

namespace pallet {

/// Every voice that can sound, made beforehand. The limit counts held pipes and tails; the falling side of a
/// crossfade is gone within milliseconds, and has room beyond it. Fit for the audio thread.
class VoicePool {
public:
    VoicePool(LiveConsole& console, int voiceLimit, double outputRateHz, bool live);

    /// In the order in which they began.
    [[nodiscard]] std::span<Voice* const> sounding() const { return active; }
    [[nodiscard]] std::size_t capacity() const { return voices.size(); }

    /// Sheds tails for so many new notes: early and gently near the limit, at once when it is reached.
    /// Returns how many of the notes can be had.
    int makeRoom(int notes, Random& random);

    /// What it costs to mix, in plain voices.
    [[nodiscard]] int effort() const;
    /// Sheds tails, the sooner the nearer the deadline is. Returns how many were ringing freely until now.
    int shedFor(const LoadFollower& time, bool pipesWait, Random& random);
    [[nodiscard]] int count(Voice::Standing standing) const { return census()[static_cast<int>(standing)]; }
    /// So many of the quietest whose standing is from `first` to `last`. Valid until the next call.
    std::span<std::pair<float, Voice*>> quietest(int count, Voice::Standing first, Voice::Standing last);

    /// A blank voice. If all are in use, the leaving one nearest its end is taken over; failing that, null.
    Voice* acquire();
    /// Null if there is none to spare.
    TailDecoder* acquireDecoder(bool mayWait) { return decoders ? decoders->take(mayWait) : nullptr; }
    /// Only where the bank is streamed.
    Claims& claimsOf(const Voice& voice) { return claims[&voice - voices.data()]; }

    /// Likewise. It returns to the pool when it has stopped running, so it must be started.
    Turner* acquireTurner();

    /// Frees the voices that have ended by that frame, and returns the frame after the last that they
    /// reached.
    std::optional<std::uint64_t> reap(std::uint64_t now);

private:
    /// Which tails are shed, what they become, and how long their fades are.
    struct Shedding {
        Voice::Standing upTo, becomes;
        double shortestSeconds, longestSeconds;
    };
    static constexpr Shedding gently{Voice::Standing::ringing, Voice::Standing::shed, 0.08, 0.4},
        quickly{Voice::Standing::shed, Voice::Standing::leaving, 0.008, 0.016},
        atOnce{Voice::Standing::leaving, Voice::Standing::leaving, 0.0007, 0.0013};
    /// The number of voices of each standing.
    using Census = std::array<int, 4>;

    [[nodiscard]] Census census() const;
    /// Keeps the census up to date.
    void shed(int count, const Shedding& how, Census& counts, Random& random);
    void freeParts(Voice& voice);

    int limit;
    double rateHz;
    std::vector<Voice> voices;
    std::vector<Voice*> active, spare;
    std::vector<Claims> claims;
    std::optional<DecoderStock> decoders;
    std::vector<Turner> turners;
    std::vector<Turner*> busyTurners, spareTurners;
    std::vector<std::pair<float, Voice*>> candidates;
    MemoryLock locked;
};

} // namespace pallet
