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
    /// So many pipes have been started, stopped or turned.
    void noteChanges(std::size_t count) { changes += static_cast<double>(count); }
    void noteBlock(double secondsTaken);
    /// Until the next block is noted, there is time for any number.
    void forget() { *this = LoadFollower(rateHz); }

    /// How many voices would take that share of a block's time.
    [[nodiscard]] int voicesWithin(double share) const;
    /// Fewer than that for a while, if blocks have been late all the same.
    [[nodiscard]] int voicesSafelyWithin(double share) const { return voicesWithin(share * trust); }
    /// How many more pipes this block has time to start or stop, beside that effort.
    [[nodiscard]] std::size_t changesLeft(int effort) const;
    /// Whether blocks have lately been late one after another, which only fewer held pipes can mend.
    [[nodiscard]] bool overloaded() const { return overloadedSeconds > 0; }
    void prolongOverload();
    /// Whether so many voices would bring back an overload of the last two hours. Before the first, that is
    /// not foretold: a processor that has been idling may yet speed up.
    [[nodiscard]] bool wouldOverloadAgain(int voices) const;

private:
    /// The present reading's voices, with its changes counted as such.
    [[nodiscard]] double withChanges(double voices) const {
        return voices + changes * changeVoiceFrames / frames;
    }
    void learnVoices(double load, double voices, double seconds);
    void learnChanges(double load, double voices);
    void noteLateness(double load, double voices, double seconds);

    double rateHz;
    double frames = 0, voiceFrames = 0, changes = 0, takenSeconds = 0; // since the last reading
    double idleShare = 0, voiceShare = 0;         // of a block's time: with no voice, and for each
    double usualVoiceShare = 0, usualSeconds = 0; // its mean, and over how long
    std::array<double, 3> lastVoiceShares{};
    double changeVoiceFrames = 1500; // what starting or stopping a pipe costs
    double blockFrames = 0, trust = 1;
    double lateSeconds = 0, overloadedSeconds = 0, warySeconds = 0;
    int lateReadings = 0;
};

} // namespace pallet
