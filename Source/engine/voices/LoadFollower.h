#pragma once

#include <array>
#include <cstddef>

namespace pallet {

/// Learns from the time that blocks take how many voices there is time for. Fit for the audio thread.
class LoadFollower {
public:
    /// So few are never the cause of an overload.
    static constexpr int fewestVoices = 64;

    explicit LoadFollower(double outputRateHz) : rateHz(outputRateHz) {}

    /// Each span is noted with its `effort`, in plain voices, and then each block with the time it took.
    void noteSpan(int effort, std::size_t spanLength) {
        frames += static_cast<double>(spanLength);
        voiceFrames += static_cast<double>(spanLength) * effort;
    }
    void noteBlock(double secondsTaken);
    /// Until the next block is noted, there is time for any number.
    void forget() { *this = LoadFollower(rateHz); }

    /// How many voices would take that share of a block's time.
    [[nodiscard]] int voicesWithin(double share) const;
    /// Whether blocks have lately been late one after another, which only fewer held pipes can mend.
    [[nodiscard]] bool overloaded() const { return overloadedSeconds > 0; }
    void prolongOverload();

private:
    void learn(double load, double voices, double seconds);

    double rateHz;
    double frames = 0, voiceFrames = 0, takenSeconds = 0; // since the last reading
    double idleShare = 0, voiceShare = 0;                 // of a block's time: with no voice, and for each
    std::array<double, 3> lastVoiceShares{};
    double lateSeconds = 0, overloadedSeconds = 0;
    int lateReadings = 0;
};

} // namespace pallet
