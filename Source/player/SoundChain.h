#pragma once

#include "base/Ticker.h"
#include "dsp/VectorTarget.h"
#include "dsp/filter/Limiter.h"
#include "engine/Stage.h"
#include "player/Metronome.h"
#include "recording/AudioRecorder.h"

namespace pallet {

class LiveSettings;

/// Whether a block has a deadline. One that has none may wait for the disk.
enum class Pace : std::uint8_t { live, offline };

/// The way from MIDI to the speakers, for every front end: the engine, the reverb, the meters, the limiter,
/// the fold-down to the channels that there are, the recorder, and a metronome that is not recorded.
class SoundChain {
public:
    /// Left and right of each pair in turn. What is meant for a pair that is absent or null goes to the
    /// first, and a sole channel gets both sides.
    using Channels = std::span<float* const>;

    struct Options {
        Pace pace = Pace::live;
        bool limits = false;
        AudioRecorder* recorder = nullptr;
        /// Many hosts turn on every output and listen only to the first, where a set's own routes would
        /// silence its ranks.
        bool onlyPlayersPairs = false;
        /// The console's dials turn these, from the very frame of their message.
        LiveSettings* dialled = nullptr;
    };

    /// One call of the audio thread's. The channels are filled by the time that it is destroyed.
    class Block {
    public:
        Block(SoundChain& played, Channels wanted, std::size_t frameCount, const Settings& settings,
              const Options& how);
        ~Block();
        Block(const Block&) = delete;
        Block& operator=(const Block&) = delete;

        /// The one that plays, or null.
        [[nodiscard]] LiveConsole* console() const;
        /// Whether there has been a panic in it so far.
        [[nodiscard]] bool panicked() const { return hadPanic; }
        /// In order of frames. A message that is late acts at once.
        void send(std::size_t frame, MidiMessage message);

    private:
        void chooseOutputs(bool byDivision);
        void followDials();
        void renderTo(std::size_t frame);
        void finishChunk();
        void joinDivisions() const;
        void deliver() const;
        void record() const;

        const AudioThreadScope thread;
        const FlushDenormals flush;
        SoundChain& chain;
        const Stage::Access access;
        const Channels channels;
        const std::size_t frames;
        const double reverbAmount;
        const Settings::Beating beating;
        const Options options;
        const bool followsLoad;
        const double startSeconds;
        bool hadPanic = false;
        Outputs out;                      // over the chain's own buffers
        std::size_t done = 0, filled = 0; // frames of the block, and of the present chunk
    };

    /// Fills the channels, with no MIDI. For the audio thread.
    void play(Channels channels, std::size_t frames, const Settings& settings, const Options& options) {
        const Block block(*this, channels, frames, settings, options);
    }

    /// For all but the stage's engines, which are their maker's business. The audio thread must not be
    /// running.
    void prepare(double outputRateHz);

    /// Lifts every key and ends every tail. Any thread.
    void panic() { panicking = true; }
    /// The highest since they were last taken: of the output before the limiter, and of a live block's time
    /// over its length. Any thread.
    float takePeak() { return peak.exchange(0); }
    float takeLoad() { return load.exchange(0); }

    /// Times the live blocks, in seconds. A test has one of its own.
    using Clock = std::function<double()>;
    explicit SoundChain(Clock timer = steadySeconds) : clock(std::move(timer)) {}

    Stage stage;
    Reverb reverb;

private:
    static constexpr std::size_t chunkFrames = 1024;

    [[nodiscard]] StereoOut buffersOf(int place);

    const Clock clock;
    double rateHz = 0;
    std::vector<float> buffers = std::vector<float>(2 * chunkFrames * Outputs::places);
    std::array<Limiter, mostPairs> limiters;
    Limiter recordingLimiter;
    Metronome metronome;
    std::atomic<bool> panicking = false;
    std::atomic<float> peak = 0, load = 0;
};

} // namespace pallet
