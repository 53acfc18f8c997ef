#pragma once

#include "support/TestOrgan.h"

namespace pallet::test {

/// Figures for key-ups, one value for each, measured from the output and the recording alone.
struct Verdicts {
    /// 10 log10 2(1 - correlation) of the held sound and the release as placed, over two periods or 10 ms.
    std::vector<double> mismatchDb;
    /// How far the output's level leaves the range between those two, once they are matched.
    std::vector<double> levelErrorDb;
    /// How far the worst auditory band strays; see `worstBand`.
    std::vector<double> bandErrorDb;

    void append(const Verdicts& more);
};

enum class Zone : std::uint8_t { attack, sustain };

/// Lets note 60 of `instrument`, which plays `recording`, go at seeded moments.
Verdicts judgeKeyUps(const std::shared_ptr<const Instrument>& instrument, const Recording& recording,
                     Alignment alignment, Zone zone, int keyUps);

/// The pipe in a seeded room of 3 s, where its partials wander apart as in a wet set.
Recording inChurch(const Recording& pipe);

/// The recording cut at its cue into two files, as most large sets are made.
TestOrgan cutAtItsCue(const WavFile& file, const std::string& keys = {});

Recording decoded(const std::string& bytes);

} // namespace pallet::test
