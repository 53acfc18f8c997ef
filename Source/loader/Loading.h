#pragma once

#include "loader/Instrument.h"
#include "loader/MemoryBudget.h"
#include "organ/RankLabels.h"

namespace pallet {

/// For a caller with a player waiting. Each is called on one of the loader's threads, and may be left out.
struct LoadWatch {
    /// Before any pipe is loaded: the moment to say which stops to `prefer`.
    std::function<void(const std::shared_ptr<const Instrument>&)> began;
    /// In auto, on a load that has pipes to analyse: a first rank speaks, and the instrument can be played.
    std::function<void()> playable;
    /// The memory of an organ that this one replaces, and a way to free it if there is no room for both.
    std::uint64_t heldBytes = 0;
    std::function<void()> vacate;
};

/// Takes the audio from another instrument that holds it, from the cache, or from the samples.
std::shared_ptr<const Instrument> loadInstrument(SampleSet set, const LoadOptions& options = {},
                                                 const Progress& progress = {}, const LoadWatch& watch = {});

/// Silent pipes come first: they matter most.
std::vector<std::string> listWarnings(const SampleSet& set, const std::vector<std::string>& faults,
                                      const std::vector<std::string>& ofSamples);

/// The ranks of these labels or names. One that matches nothing gets a warning.
std::set<int> findRanks(SampleSet& set, const std::set<std::string>& names);

} // namespace pallet
