#pragma once

#include "support/TestOrgan.h"

namespace pallet::test {

/// A pipe that shuts dry, in a room whose response is known. So the tail of a note of any length is known
/// too.
class PipeInRoom {
public:
    PipeInRoom(const Recording& pipe, Channels roomResponse);

    /// What a builder would record: a long note, and if asked, releases for notes of up to 150 and 450 ms.
    [[nodiscard]] TestOrgan sampled(bool withShortReleases) const;
    /// How much too loud the tail of a note is, in dB, in four stretches from 80 ms to 1.6 s after the
    /// key-up. Those that lie 45 dB under the held sound are left out.
    [[nodiscard]] std::vector<double> tailErrorsDb(const std::shared_ptr<const Instrument>& instrument,
                                                   double noteSeconds, Tails tails = Tails::whole) const;

private:
    [[nodiscard]] Channels trueNote(std::size_t frames) const;
    [[nodiscard]] Channels trueTail(double noteSeconds) const;

    Signal dry; ///< to the end of its loop
    Loop loop;
    double periodFrames;
    Channels room;
    WavFile longNote;
};

/// A seeded room's response, with as much direct sound as that share of the room's own.
Channels syntheticRoom(double decaySeconds, double directShare, int rateHz, std::uint64_t seed = 1);

} // namespace pallet::test
