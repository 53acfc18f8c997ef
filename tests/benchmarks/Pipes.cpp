#include "benchmarks/Pipes.h"

#include "base/Error.h"
#include "support/FileMakers.h"

namespace pallet::test {
namespace {

/// The judge finds a release by what is heard from 250 ms after the key-up.
bool canBeJudged(const fs::path& file) try {
    const RecordingHeader header = readRecordingHeader(*openFile(file), utf8(file));
    return header.note && !header.loops.empty() && header.cue &&
           *header.cue + header.rateHz * 2 / 5 < header.frames;
} catch (const Error&) {
    return false; // not a sample
}

} // namespace

std::map<std::string, std::string> benchmarkPipes() {
    const char* folder = std::getenv("PALLET_BENCH_PIPES");
    if (folder == nullptr)
        return demoPipes();
    std::map<std::string, std::string> pipes;
    for (const auto& entry : fs::recursive_directory_iterator(pathFromUtf8(folder)))
        if (entry.is_regular_file() && canBeJudged(entry.path()))
            pipes[utf8(entry.path())] = readFile(entry.path(), SIZE_MAX);
    if (pipes.empty())
        throw Error(folder, "holds no sample with a pitch, a loop and a cue that 0.4 s follow");
    return pipes;
}

} // namespace pallet::test
