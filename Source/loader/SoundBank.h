#pragma once

#include "alignment/JoinAnalysis.h"
#include "base/Parallel.h"
#include "loader/Survey.h"

namespace pallet {

/// An organ's audio and analysis, numbered as its LoadPlan numbers them. This is what the cache stores and
/// what instruments share.
struct SoundBank {
    struct FileFacts {
        double note = 0; ///< 0 where the file states no pitch
        std::uint8_t broken = 0;
    };

    Arena arena;
    std::vector<Attack> attacks;
    std::vector<Release> releases;
    std::vector<Handover> handovers;
    std::vector<FileFacts> files;
    /// For each attack: the first of the attacks that are microphones of its take, or `none` if it is alone.
    std::vector<std::int32_t> takes;
    std::vector<std::string> faults, warnings; ///< a fault silences a pipe

    [[nodiscard]] std::uint64_t memoryBytes() const;
};

/// Decodes and analyses on every core.
std::shared_ptr<SoundBank> prepareSounds(const SampleSet& set, const LoadPlan& plan, const Survey& survey,
                                         MemoryMode mode, JoinMethod method, const Progress& progress);

/// The frame at which a wave tremulant enters a looped attack.
std::size_t sustainStart(const Attack& attack);

} // namespace pallet
