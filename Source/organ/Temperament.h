#pragma once

#include "organ/Organ.h"

namespace pallet {

/// Cents from equal temperament, C first.
using Offsets = std::array<double, 12>;
inline constexpr double mostOffsetCents = 100;

struct Temperament {
    std::string id, name;
    Offsets centsFromEqual{}; ///< A is 0
};

/// The set's original tuning first, then equal temperament, the historical ones and the player's own. Saved
/// states and automation refer to them by position, so new ones go at the end. The first call allocates.
const std::vector<Temperament>& temperaments();

/// Finds one by its id or name, however it is spaced or capitalised. An unknown name is an Error that lists
/// them.
int findTemperament(std::string_view name);

struct Tuning {
    static constexpr int original = 0, equal = 1;

    int temperament = original;
    double pitchHz = 440;   ///< of A. In the original tuning, 440 leaves the organ at its own pitch.
    int transpose = 0;      ///< semitones
    int root = 0;           ///< the note, from C, that takes the place of the temperament's C
    Offsets own{};          ///< of the player's own temperament
    double detuneCents = 0; ///< the most that a pipe is out of tune by

    /// The place of that among the `temperaments`.
    static int ownTemperament();
    /// From equal temperament, on the root and with A at its pitch. In the original tuning it is 0.
    [[nodiscard]] double offsetOf(int note) const;
    bool operator==(const Tuning&) const = default;
};

/// How far a pipe's recordings are shifted. `toEqualCents` would bring them to equal temperament.
double pipeCents(const Pipe& pipe, double toEqualCents, const Tuning& tuning);

} // namespace pallet
