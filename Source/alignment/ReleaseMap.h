#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

namespace pallet {

/// How a held sound is handed over to its release.
struct Join {
    double offsetFrames = 0; ///< from the release's cue, in its own frames
    float gain = 1;          ///< of the release, so that it continues at the held level
    float correlation = 0;   ///< of the two over the fade, clamped at 0
    float fadeFrames = 0;    ///< in the held sound's frames
};

/// A function from any position in an attack or its loops to the best join, as a table.
struct ReleaseMap {
    /// The join at one position, in eight bytes.
    struct Entry {
        float offset; ///< in the held sound's frames
        std::uint16_t gain, correlation;

        static constexpr float gainUnit = 1.0f / 8192, correlationUnit = 1.0f / 65535;
    };

    enum class Kind : std::uint8_t {
        aligned, ///< in phase
        blended, ///< nothing in the two is alike: level-matched, from the release's first frame
        onset    ///< a noise of its own, played whole while the held sound fades
    };

    /// Cues are often late, where the pipe is already closing, so nearly all the search lies before them.
    static constexpr float usualLeadShare = 31.0f / 32;

    std::span<char> bytes; ///< the entries, one every `hopFrames` from frame 0
    Kind kind = Kind::onset;
    std::uint32_t hopFrames = 1;
    float periodFrames = 0;
    float reachFrames = 0;  ///< the largest offset
    float leadFrames = 0;   ///< how far before the cue the entries' offsets start
    float windowFrames = 0; ///< over which the two were compared
    /// The fade over the window, as trials chose it for key-ups before and after `speechFrames`; 0 if there
    /// were none.
    float speechFrames = 0, speechFade = 0, sustainFade = 0;
    float rateRatio = 1; ///< release frames to one held frame
    /// The correlation over the sustain: its median, and what only a twentieth falls below.
    float typicalCorrelation = 0, worstCorrelation = 0;

    [[nodiscard]] std::span<const Entry> entries() const {
        return {reinterpret_cast<const Entry*>(bytes.data()), bytes.size() / sizeof(Entry)};
    }

    /// How much sooner the search starts than it would for a pipe that is steady up to its cue.
    [[nodiscard]] float earlyFrames() const {
        return std::max(0.0f, leadFrames - usualLeadShare * reachFrames);
    }

    /// Reads two entries, whatever the position. Fit for the audio thread.
    [[nodiscard]] Join lookup(double position) const;
    void prefetch(double position) const;
    /// The offset that fits `frames` later than `offset` does.
    [[nodiscard]] double advanced(double offset, double frames) const;
};

/// 10 log10 2(1 - correlation): +3 dB for unrelated sounds, and lower is better.
double mismatchDb(double correlation);

} // namespace pallet
