#pragma once

#include "loader/Retuning.h"

namespace pallet {

struct LoadOptions {
    MemoryMode memory = MemoryMode::full;
    std::uint64_t memoryLimitBytes = 0; ///< 0 for whatever is free
    bool useCache = true;
    std::set<std::string> unloadedRanks; ///< by `rankLabels`, or by bare name
    std::string encoding;                ///< of the definition; empty to work it out
    JoinMethod joins = JoinMethod::turned;

    bool operator==(const LoadOptions&) const = default;
};

/// A set that does not fit. The message says how much each mode needs.
class TooLarge : public Error {
public:
    TooLarge(const std::string& file, const std::string& cause, bool fitsCompact)
        : Error(file, cause), compactFits(fitsCompact) {}
    bool compactFits;
};

/// An organ ready to play. Nothing in it changes after loading, so any thread may read it.
struct Instrument {
    enum class Origin : std::uint8_t { samples, cache, shared };

    std::string location;
    Organ organ;
    std::shared_ptr<const SoundBank> bank;
    std::vector<PipeSound> sounds; ///< for each of the organ's pipes
    std::vector<std::string> warnings;
    Retuning retuning;
    Origin origin = Origin::samples;

    [[nodiscard]] bool speaks(int pipe) const { return !sounds[pipe].attacks.empty(); }
    /// The same for pipes that are microphones of one take; `none` for the others.
    [[nodiscard]] int takeOf(int pipe) const {
        return speaks(pipe) ? bank->takes[sounds[pipe].attacks.front()] : none;
    }
};

/// Takes the audio from another instrument that holds it, from the cache, or from the samples.
std::shared_ptr<const Instrument> loadInstrument(SampleSet set, const LoadOptions& options = {},
                                                 const Progress& progress = {});

/// Silent pipes come first: they matter most.
std::vector<std::string> listWarnings(const SampleSet& set, const std::vector<std::string>& faults,
                                      const std::vector<std::string>& ofSamples);

/// "Division/Rank" for each rank, each different.
std::vector<std::string> rankLabels(const Organ& organ);

/// These labels, with any that the first release spelled otherwise brought up to date.
std::set<std::string> presentRankLabels(const Organ& organ, const std::set<std::string>& names);

/// The ranks of these labels or names. One that matches nothing gets a warning.
std::set<int> findRanks(SampleSet& set, const std::set<std::string>& names);

} // namespace pallet
