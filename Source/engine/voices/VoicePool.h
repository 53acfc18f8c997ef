#pragma once

#include "engine/LiveConsole.h"
#include "engine/streaming/Claims.h"
#include "engine/voices/DecoderStock.h"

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

    /// A blank voice. If all are in use, the leaving one nearest its end is taken over; failing that, null.
    Voice* acquire();
    /// Null if there is none to spare.
    TailDecoder* acquireDecoder(bool mayWait) { return decoders ? decoders->take(mayWait) : nullptr; }
    /// Only where the bank is streamed.
    Claims& claimsOf(const Voice& voice) { return claims[&voice - voices.data()]; }

    /// Likewise. It returns to the pool when it has stopped running, so it must be started.
    Turner* acquireTurner();

    /// Frees the voices that have ended, and returns how far into the span the last of them reached.
    std::optional<std::uint32_t> reap();

private:
    /// Puts the `count` quietest tails first in `candidates`, and returns them.
    std::span<std::pair<float, Voice*>> quietest(int count, bool alreadyShedToo);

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
