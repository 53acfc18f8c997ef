#pragma once

#include "dsp/StereoOut.h"
#include "organ/Voicing.h"
#include "reverb/Reverb.h"

#include <array>

namespace pallet {

/// Where sound is added: pairs of speakers, of which only the first must be there. What is sent to one that
/// is not goes to the first.
struct Outputs {
    static constexpr std::size_t mostDivisions = 8;

    /// The pairs, and after them a place for each division that has an output of its own.
    static constexpr int places = mostPairs + static_cast<int>(mostDivisions);
    static constexpr int placeOfDivision(int division) { return mostPairs + 1 + division; }

    StereoOut main;
    std::array<StereoOut, places - 1> others{};

    /// Left and right of each pair in turn.
    static Outputs over(std::span<float* const> channels);

    /// Counted from 1.
    [[nodiscard]] bool has(int pair) const {
        return pair == 1 || (pair > 1 && others[pair - 2].left != nullptr);
    }
    [[nodiscard]] const StereoOut& operator[](int pair) const {
        return pair > 1 && has(pair) ? others[pair - 2] : main;
    }

    /// For a division's pipes that are routed to that pair, or with 0 to none.
    [[nodiscard]] const StereoOut& destination(int pair, int division) const {
        const bool ownOutput = pair == 0 && division < static_cast<int>(mostDivisions);
        return (*this)[ownOutput ? placeOfDivision(division) : pair];
    }

    [[nodiscard]] Outputs from(std::size_t frame) const;
    void clear(std::size_t frames) const;
    /// Adds the other pairs, and no division, to the first, times `gain`.
    void fold(std::size_t frames, float gain = 1) const;

    /// Calls `visit` with each channel that is there.
    template <class Visit>
    void forEachChannel(Visit visit) const {
        for (int pair = 1; pair <= places; ++pair)
            if (has(pair) && (*this)[pair].left != nullptr) {
                visit((*this)[pair].left);
                visit((*this)[pair].right);
            }
    }
};

/// Every pair feeds the room, but for a division's own output, and the first gives it out. For the audio
/// thread.
void addRoom(Reverb& reverb, const Outputs& out, std::size_t frames, double amount);

} // namespace pallet
