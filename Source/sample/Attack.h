#pragma once

#include "sample/Recording.h"
#include "sample/StoredAudio.h"

#include <algorithm>
#include <tuple>

namespace pallet {

/// What a definition says about an attack, over what its file does.
struct AttackMarkers {
    std::size_t startFrame = 0;
    std::vector<Loop> loops; ///< replace the file's, unless empty
    int loopCrossfadeMs = 0;
    bool percussive = false;

    /// libc++ 16 has no <=> for a vector or an optional, and a tuple does without.
    [[nodiscard]] auto fields() const { return std::tie(startFrame, loops, loopCrossfadeMs, percussive); }
    auto operator<=>(const AttackMarkers& other) const { return fields() <=> other.fields(); }
    bool operator==(const AttackMarkers&) const = default;
};

/// A loop with its seam: a copy of the audio around the jump, end and start already joined and crossfaded.
/// A voice detours through it, so the filter never straddles a jump and the kernels need no branch.
struct StoredLoop {
    std::uint32_t start, end;
    std::uint32_t leaveAt;    ///< the frame at which the voice leaves for the seam
    std::uint32_t seamStart;  ///< where that frame is in the seam
    std::uint32_t seamFrames; ///< after these the voice returns to `returnAt()`

    [[nodiscard]] std::uint32_t returnAt() const { return leaveAt + seamFrames - (end - start + 1); }
};

/// A short loop cut from a sustain, which stays in memory when the rest is streamed. A held note plays it
/// while the disk is late. Its end has turned into what comes before its start, so that a voice at its end
/// may go round again or on into the real recording.
struct SpareLoop {
    StoredAudio audio;       ///< no frames, where there is none
    std::uint32_t first = 0; ///< where it starts in the attack
};

/// The speech and sustain of a pipe, ready to play. Frames count from the start of its file.
struct Attack {
    StoredAudio audio;
    std::vector<StoredLoop> loops; ///< none for a sound that plays once
    SpareLoop spare;
    std::uint32_t startFrame = 0;
    std::uint32_t frames = 0; ///< the seams lie after these
    std::int32_t rateHz = 0;
    float periodFrames = 0; ///< 0 for noise
    float level = 0;        ///< RMS of the sustain

    [[nodiscard]] std::size_t headPages() const { return audio.headPages(startFrame, rateHz); }
    /// The frame at which a wave tremulant enters a looped attack.
    [[nodiscard]] std::size_t sustainStart() const {
        return std::ranges::min(loops, {}, &StoredLoop::start).start;
    }
};

/// The part of a recording that sounds while the key is down, with loops that a voice can play.
struct HeldSound {
    /// To the last loop's end, and then on round that loop for `lookAheadFrames`.
    Channels audio;
    std::vector<Loop> loops;
    std::size_t startFrame = 0, frames = 0;
    int rateHz = 0;

    HeldSound(const Recording& recording, const AttackMarkers& markers, std::vector<std::string>& warnings);

    [[nodiscard]] std::size_t lookAheadFrames() const { return rateHz / 4; }

    /// `count` frames of the longest loop, repeated as needed.
    [[nodiscard]] Channels sustain(std::size_t count) const;
};

/// The loops that will be played: the definition's or the file's, tidied, and from the attack's start on.
std::vector<Loop> usableLoops(const RecordingHeader& header, const AttackMarkers& markers,
                              std::vector<std::string>& warnings);

Attack storeAttack(const HeldSound& held, int loopCrossfadeMs, int fileBits, MemoryMode mode, Arena& arena,
                   std::vector<std::string>& warnings);

/// `attack` must have its loops and its period.
SpareLoop cutSpareLoop(const HeldSound& held, const Attack& attack, Arena& arena);

/// What stays in memory whatever the limit.
std::size_t estimateAttackBytes(const RecordingHeader& header, const AttackMarkers& markers, MemoryMode mode);

} // namespace pallet
