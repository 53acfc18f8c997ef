#pragma once

#include "alignment/PartialTables.h"
#include "dsp/oscillators/PartialKernels.h"

namespace pallet {

/// How long after the key-up the steadiest turned partials have glided back. The slower the glide, the less
/// it detunes them.
inline constexpr double turnSeconds = 0.15;

/// One recording of a pipe that is being let go.
struct Microphone {
    const HeldPartials* held;
    const ReleasePartials* release;
    float gain;
};

/// The envelopes of both sounds at one moment, on one side and summed over the microphones.
struct Meeting {
    PartialValues held{}, release{};

    Meeting() = default;
    Meeting(std::span<const Microphone> microphones, double position, double offset, std::size_t side);
};

/// The angles that bring a release's partials into phase with the held sound.
struct Turn {
    std::size_t count = 0;
    std::array<std::uint8_t, Oscillators::most> partials{};
    std::array<std::array<float, Oscillators::most>, 2> turns{}; ///< on each side
    float correlationGained = 0;
};

/// For a key-up at `position`, into the release at `offset`. The microphones of one take get one turn, that
/// of their sum. Fit for the audio thread.
Turn chooseTurn(std::span<const Microphone> microphones, double position, double offset, double fadeFrames);

} // namespace pallet
