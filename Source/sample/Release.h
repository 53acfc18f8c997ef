#pragma once

#include "sample/CodedTail.h"
#include "sample/Recording.h"

#include <tuple>

namespace pallet {

/// What a definition says about a release, over what its file does.
struct ReleaseMarkers {
    std::optional<std::size_t> cue, end;
    bool insideAttack = false; ///< so that without a cue there is none, rather than one from frame 0
    bool loopedByDefinition = false;

    /// libc++ 16 has no <=> for a vector or an optional, and a tuple does without.
    [[nodiscard]] auto fields() const { return std::tie(cue, end, insideAttack, loopedByDefinition); }
    auto operator<=>(const ReleaseMarkers& other) const { return fields() <=> other.fields(); }
    bool operator==(const ReleaseMarkers&) const = default;
};

/// The closing of a pipe and the room's decay, ready to play. Frames count from a little before the cue.
struct Release {
    static constexpr std::size_t levelStepFrames = 4096;

    StoredAudio head; ///< all of it, unless there is a tail
    CodedTail tail;
    std::vector<float> levels; ///< the highest RMS still to come, every `levelStepFrames`
    std::uint32_t frames = 0;
    std::uint32_t leadFrames = 0; ///< before the cue
    std::uint32_t cueInFile = 0;
    std::int32_t rateHz = 0;

    [[nodiscard]] bool usable() const { return frames > 0; }
    [[nodiscard]] std::size_t headPages() const { return head.headPages(leadFrames, rateHz); }
    [[nodiscard]] Channels read(std::size_t count) const;
};

struct FrameRange {
    std::size_t first = 0, end = 0;

    [[nodiscard]] std::size_t frames() const { return end - first; }
};

/// Where in its file a release lies. Empty if there is none that could be played.
FrameRange findRelease(const RecordingHeader& header, const ReleaseMarkers& markers,
                       std::vector<std::string>& warnings);

/// How much of what lies before a release is kept, for a join to enter by.
std::size_t leadOf(const RecordingHeader& header, FrameRange range);

Release storeRelease(const Recording& recording, FrameRange range, MemoryMode mode, Arena& arena);

/// What stays in memory whatever the limit.
std::size_t estimateReleaseBytes(const RecordingHeader& header, const ReleaseMarkers& markers,
                                 MemoryMode mode);

} // namespace pallet
