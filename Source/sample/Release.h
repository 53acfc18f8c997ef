#pragma once

#include "sample/CodedTail.h"
#include "sample/Recording.h"

#include <algorithm>
#include <tuple>

namespace pallet {

/// What a definition says about a release, over what its file does.
struct ReleaseMarkers {
    std::optional<std::size_t> cue, end;
    bool insideAttack = false; ///< so that without a cue there is none, rather than one from frame 0
    std::optional<std::size_t> loopsEnd; ///< the last frame of the loops that the definition gives its attack

    /// libc++ 16 has no <=> for a vector or an optional, and a tuple does without.
    [[nodiscard]] auto fields() const { return std::tie(cue, end, insideAttack, loopsEnd); }
    auto operator<=>(const ReleaseMarkers& other) const { return fields() <=> other.fields(); }
    bool operator==(const ReleaseMarkers&) const = default;
};

/// What stands in for the sound before a release that starts with its file, so that it can be entered early.
struct LeadIn {
    enum class Kind : std::uint8_t {
        absent,
        opening, ///< the release's own first periods, repeated
        sustain  ///< the stretch of the held sound that leads into it best
    };

    Kind kind = Kind::absent;
    std::size_t frames = 0; ///< before the cue
    Channels audio;         ///< those frames, and then the splice, which replaces the first of the release

    /// Puts it into audio that has its cue at that frame.
    void layOver(Channels& release, std::size_t cueFrame) const;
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
    LeadIn::Kind leadIn = LeadIn::Kind::absent;

    /// The frame from which its head is reckoned. Only a low pipe has a long lead, and that is entered far
    /// back in it.
    [[nodiscard]] static std::size_t usualEntry(std::size_t lead, int rateHz) {
        return std::min<std::size_t>(lead, rateHz / 20);
    }
    [[nodiscard]] bool usable() const { return frames > 0; }
    [[nodiscard]] std::size_t headPages() const {
        return head.headPages(usualEntry(leadFrames, rateHz), rateHz);
    }
    [[nodiscard]] Channels read(std::size_t count) const;
};

struct FrameRange {
    std::size_t first = 0, end = 0;

    [[nodiscard]] std::size_t frames() const { return end - first; }
};

/// Where in its file a release lies. Empty if there is none that could be played.
FrameRange findRelease(const RecordingHeader& header, const ReleaseMarkers& markers,
                       std::vector<std::string>& warnings);

/// Likewise, but none either where the cue lies inside a loop and the sound goes on to the end of the file. A
/// cue after the loops is taken at its word, as an effect may be meant to run on.
FrameRange findDecayingRelease(const Recording& recording, const ReleaseMarkers& markers,
                               std::vector<std::string>& warnings);

/// How much more than a period before its cue a closing pipe's release may be entered.
inline constexpr double earliestEntrySeconds = 0.015;

/// How much of what lies before a release is kept, for a join to enter by.
std::size_t leadOf(const RecordingHeader& header, FrameRange range, const LeadIn& leadIn = {});

Release storeRelease(const Recording& recording, FrameRange range, MemoryMode mode, Arena& arena,
                     const LeadIn& leadIn = {});

/// What stays in memory whatever the limit.
std::size_t estimateReleaseBytes(const RecordingHeader& header, const ReleaseMarkers& markers,
                                 MemoryMode mode);

} // namespace pallet
