#pragma once

#include "benchmarks/Figures.h"
#include "benchmarks/GeneratedSet.h"
#include "loader/cache/CacheFolder.h"
#include "support/TestOrgan.h"

#include <fcntl.h>
#include <unistd.h>

namespace pallet::test {

/// A set of 16 GB in the folder that PALLET_LARGE_SET names: 44 stops of 56 pipes, each with an attack of 8 s
/// and releases of 4, 5 and 6 s. The stops are hard links to three, but every path counts as a recording.
class LargeSet {
public:
    static constexpr int stops = 44, keys = 56, tones = 3;

    static LoadOptions within2G() { return {.memoryLimitBytes = 2'000'000'000}; }

    /// Null, and the benchmark skipped, unless the folder is named.
    static std::optional<LargeSet> at(benchmark::State& state) {
        if (const fs::path folder = folderFromEnvironment("PALLET_LARGE_SET"); !folder.empty())
            return LargeSet(folder);
        state.SkipWithError("needs PALLET_LARGE_SET, a folder with 20 GB to spare");
        return std::nullopt;
    }

    [[nodiscard]] std::shared_ptr<const Instrument> load(const LoadOptions& options = {},
                                                         const LoadWatch& watch = {}) const {
        return loadInstrument(openSampleSet(location), options, {}, watch);
    }

    [[nodiscard]] std::shared_ptr<const Instrument> loadRetuned(const LoadOptions& options) const {
        SampleSet set = openSampleSet(location);
        for (int pipe = 0; pipe < countOf(set.organ.pipes); ++pipe)
            set.organ.pipes[pipe].tuningCents = GeneratedSet::retuningCents(pipe);
        return loadInstrument(std::move(set), options);
    }

    /// Has the system forget the cache, which is made first if need be.
    void chill() const {
        std::ignore = load();
        const int file = ::open(CacheFolder().list().at(0).file.c_str(), O_RDONLY);
        ::fsync(file);
#ifdef __linux__
        ::posix_fadvise(file, 0, 0, POSIX_FADV_DONTNEED);
#endif
        ::close(file);
    }

private:
    explicit LargeSet(const fs::path& folder) : location(utf8(folder / "large.organ")) {
        setenv("XDG_CACHE_HOME", (folder / "cache").c_str(), 1);
        if (exists(folder / "large.organ"))
            return;
        const GeneratedSet source{.pipes = tones * keys,
                                  .keys = keys,
                                  .plan = {.bits = 24, .attackSeconds = 3, .loopSeconds = 4},
                                  .releaseSeconds = {4, 5, 6}};
        const SampleSet made = source.open();
        create_directories(folder);
        for (const auto& file : made.organ.files) {
            WavFile wav = WavFile::of(made.samples->read(file));
            for (auto& channel : wav.audio)
                while (!wav.loops.empty() && channel.size() < ms(8000))
                    channel.push_back(channel[channel.size() - wav.loops[0].frames()]);
            writeFileAtomically(folder / file, wav.bytes());
            const int pipe = std::stoi(file);
            for (int twin = pipe + source.pipes; twin < stops * keys; twin += source.pipes)
                create_hard_link(folder / file,
                                 folder / (std::to_string(twin) + file.substr(std::to_string(pipe).size())));
        }
        GeneratedSet whole = source;
        whole.pipes = stops * keys;
        writeFileAtomically(folder / "large.organ", whole.definition());
    }

    std::string location;
};

} // namespace pallet::test
