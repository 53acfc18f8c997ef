#pragma once

#include "alignment/JoinAnalysis.h"

namespace pallet {

/// Audio and its analysis: an organ's, numbered as its LoadPlan numbers them, or a Batch's.
struct Sounds {
    struct FileFacts {
        double note = 0; ///< 0 where the file states no pitch
        std::uint8_t broken = 0;
    };

    std::vector<Attack> attacks;
    std::vector<Release> releases;
    std::vector<Handover> handovers;
    std::vector<FileFacts> files;
    /// For each attack: the first of the attacks that are microphones of its take, or `none` if it is alone.
    std::vector<std::int32_t> takes;
    std::vector<std::string> faults, warnings; ///< a fault silences a pipe
};

} // namespace pallet
