#pragma once

#include "dsp/StereoOut.h"

#include <array>
#include <cstddef>
#include <cstdint>

namespace pallet {

/// A first-order filter for two channels: `flat` times the signal, plus `treble` times what lies above its
/// pole.
struct Shelf {
    /// The gain is `low` far below `poleHz`, and `high` at the top of the band.
    static Shelf of(double poleHz, double rateHz, double low, double high);
    [[nodiscard]] double gainAt(double hz, double rateHz) const;

    float pole = 0, flat = 1, treble = 0;
    std::array<float, 2> bass{}; ///< the last frame of what lies below the pole
};

/// The buffers must have MixKernels::overrun spare floats after their end.
struct ShelfRun {
    Shelf* shelf;
    StereoOut signal;
    std::size_t frames;
    const float* trebles = nullptr; ///< a further factor on `treble` for each frame
    /// Without a mix, the signal is filtered in place. With one, it is added there at the gain, and left
    /// silent.
    StereoOut mix{};
    float gain = 1;
    const float* envelope = nullptr;
};

/// A shelf whose gains are on their way to `flat` and `treble`, by so much a frame.
struct MovingShelf : Shelf {
    float flatStep = 0, trebleStep = 0;

    [[nodiscard]] bool doesNothing() const {
        return flat == 1 && treble == 0 && flatStep == 0 && trebleStep == 0;
    }
};

/// Two shelves in a row, which move in straight lines, and then a gain for each side.
struct ShelfPair {
    /// Has both reach these gains in so many frames, or at once. The poles change at once.
    void aim(const std::array<Shelf, 2>& wanted, std::uint32_t frames);
    /// Leaves the gains where they are.
    void freeze();
    [[nodiscard]] bool doesNothing() const {
        return shelves[0].doesNothing() && shelves[1].doesNothing() && sides[0] == 1 && sides[1] == 1;
    }

    std::array<MovingShelf, 2> shelves;
    std::uint32_t framesLeft = 0; ///< a run must end with them, unless nothing moves
    std::array<float, 2> sides{1, 1};
};

/// Adds a signal to a mix, and leaves it silent. The buffers are as for a ShelfRun.
struct PairRun {
    ShelfPair* pair;
    StereoOut signal, mix;
    std::size_t frames;
    float gain = 1;
    const float* envelope = nullptr;
};

struct ShelfKernels {
    void (*filter)(const ShelfRun&);
    /// A shelf that does nothing is passed over, and keeps its state.
    void (*filterPair)(const PairRun&);
};

const ShelfKernels& plainShelfKernels();
const ShelfKernels& vectorShelfKernels();

} // namespace pallet
