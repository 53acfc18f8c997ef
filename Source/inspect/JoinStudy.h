#pragma once

#include "engine/voices/Joining.h"
#include "inspect/BandError.h"
#include "inspect/ReleaseFit.h"

namespace pallet {

/// One key-up, played again by the engine's own voices at the recording's rate.
struct JoinTrace {
    Join join;
    std::size_t keyUpFrame = 0;
    std::vector<float> held, joined; ///< the louder channel: had the key stayed down, and as it came out
    double mismatchDb = 0;           ///< between the held sound and the release as placed
};

/// What the plot and the inspector show of one attack and release. Not for the audio thread.
class JoinStudy {
public:
    JoinStudy(std::shared_ptr<const Instrument> loaded, JoinChoice studied);

    /// These need `joins()`.
    [[nodiscard]] JoinTrace trace(double position, Alignment alignment) const;
    /// With `turned` false, the best join has its offset alone.
    [[nodiscard]] KeyUpAudio play(double position, Alignment alignment, bool turned, std::size_t before,
                                  std::size_t frames, Join* used = nullptr) const;
    [[nodiscard]] BandError bandError(double position, Alignment alignment, bool turned = true) const;
    /// Within one search range of the middle of the loop, the moment at which the cue is most out of phase.
    [[nodiscard]] double awkwardPosition() const;
    /// Some ten periods of the curve.
    [[nodiscard]] FrameRange rangeAround(double position) const;
    /// The positions of the curve's highest peaks, a period apart.
    [[nodiscard]] std::vector<std::size_t> peaks(std::size_t first, std::size_t end) const;

    [[nodiscard]] bool joins() const { return !correlation.empty(); }
    /// "3.10 ms before the cue, in a lead-in".
    [[nodiscard]] std::string describeEntry(const Join& join) const;
    [[nodiscard]] std::size_t windowFrames() const {
        return static_cast<std::size_t>(handover->map.windowFrames);
    }

    const std::shared_ptr<const Instrument> instrument;
    const JoinChoice choice;
    const Attack& attack;
    std::vector<float> heldWave, releaseWave; ///< the louder channel, both at the attack's rate
    std::vector<float> correlation; ///< of the release's opening with the held sound at each position
    const Release* release = nullptr;
    const Handover* handover = nullptr;

private:
    [[nodiscard]] double noteSecondsAt(double position) const;

    WholeAudio wholeAttack;
    std::optional<WholeAudio> wholeRelease;
    std::shared_ptr<const FilterBank> filters;
    std::size_t channel = 0;
};

/// The lowest and the highest value in each of `columns` equal stretches, for drawing.
std::vector<std::pair<float, float>> outline(std::span<const float> values, std::size_t columns);

} // namespace pallet
