#pragma once

#include "base/Bytes.h"

#include <optional>
#include <string>
#include <vector>

namespace pallet {

/// Both ends are played.
struct Loop {
    std::size_t start = 0, end = 0;

    [[nodiscard]] std::size_t frames() const { return end - start + 1; }
    auto operator<=>(const Loop&) const = default;
};

/// What a sample file says about itself, without its audio.
struct RecordingHeader {
    int rateHz = 0;
    int channels = 0;
    int bits = 0; ///< 32 stands for floating point too
    std::size_t frames = 0;
    std::vector<Loop> loops;
    std::optional<std::size_t> cue; ///< where the release starts
    std::optional<double> note;     ///< MIDI note, with its fraction
    std::vector<std::string> warnings;
};

/// A decoded sample: finite values at a full scale of ±1.
struct Recording : RecordingHeader {
    std::vector<std::vector<float>> audio;
};

/// These decide the format by content, and throw an Error that begins with `name`.
RecordingHeader readRecordingHeader(ByteSource& bytes, const std::string& name, int mostChannels = 2);
Recording readRecording(ByteSource& bytes, const std::string& name, int mostChannels = 2);

/// Repairs loops whose intent is plain and drops the others, with a warning for each.
void tidyLoops(std::vector<Loop>& loops, std::size_t frames, std::vector<std::string>& warnings);

} // namespace pallet
