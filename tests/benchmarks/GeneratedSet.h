#pragma once

#include "loader/Loading.h"
#include "sets/builtin/PipeSynthesis.h"
#include "song/Song.h"

namespace pallet::test {

/// An organ of any size whose stereo recordings, all different, are made as they are read.
struct GeneratedSet {
    static constexpr int usualKeys = 50, firstNote = 36;

    int pipes = 300;
    int keys = usualKeys; ///< of each stop
    SynthesisPlan plan{.bits = 24, .attackSeconds = 0.3, .loopSeconds = 0.7, .roomSeconds = 0.3};
    /// For separate release files; with none, the release is in the attack's.
    std::vector<double> releaseSeconds;
    bool retuned = false;

    static double retuningCents(int pipe) { return pipe * 37 % 300 - 149.5; }
    [[nodiscard]] std::string definition() const;
    [[nodiscard]] SampleSet open() const;
    [[nodiscard]] std::shared_ptr<const Instrument> load(MemoryMode mode = MemoryMode::full) const {
        return loadInstrument(open(), {.memory = mode, .useCache = false});
    }
};

/// The piece that PALLET_BENCH_SONG names, or else the demo piece.
Song benchSong();

} // namespace pallet::test
