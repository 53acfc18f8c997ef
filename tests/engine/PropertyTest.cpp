#include "soak/RandomPlayer.h"
#include "support/AudioThread.h"
#include "support/Test.h"

#include <thread>

#include <numeric>

namespace pallet::test {
namespace {

/// Random playing on a stage, into audio that is there beforehand, so that the playing itself allocates
/// nothing.
class Recital {
public:
    Recital(std::uint64_t seed, std::size_t frames)
        : left(frames), right(frames), player(seed), blocks(seed) {}

    void offer(const std::shared_ptr<const Instrument>& instrument,
               const EngineSetup& setup = {.voiceLimit = 256}) {
        const auto console = std::make_shared<LiveConsole>(instrument);
        if (setup.realTime) // all that the audio thread can be asked for
            console->voicer.set({.trims = {{"organ", {1, 2, 3, 400, -20}}},
                                 .swellFilter = true,
                                 .pitchTremulant = true,
                                 .wind = 1});
        stage.offer(std::make_unique<Engine>(console, setup));
    }

    /// With `blockFrames` 0 the blocks are of every size.
    void runTo(std::size_t end, std::size_t blockFrames = 0) {
        while (now < end) {
            const std::size_t frames =
                std::min(end - now, blockFrames > 0 ? blockFrames - now % blockFrames : blocks.below(700));
            stage.begin(performance);
            stage.render({{&left[now], &right[now]}}, frames);
            now += frames;
        }
    }

    void playTo(std::size_t end, std::size_t blockFrames = 0) {
        stage.begin(performance);
        while (now < end) // ten times as fast as in the soak
            runTo(std::min(end, now + ms(100 * player.move(stage, performance))), blockFrames);
    }

    Signal left, right;
    Stage stage;
    RandomPlayer player;

private:
    Performance performance{.gainDb = 0};
    Random blocks;
    std::size_t now = 0;
};

Signal recited(const std::shared_ptr<const Instrument>& instrument, std::uint64_t seed,
               std::size_t blockFrames, const EngineSetup& setup = {.voiceLimit = 256}) {
    Recital recital(seed, ms(2500));
    recital.offer(instrument, setup);
    recital.playTo(ms(2500), blockFrames);
    return recital.left;
}

/// The change of slope, in which a click stands out far above the low tones of `wholeOrgan`.
float sharpestBend(const Signal& signal) {
    Signal slopes(signal.size());
    std::adjacent_difference(signal.begin(), signal.end(), slopes.begin());
    return largestStep(slopes);
}

} // namespace

TEST(RandomPlaying, StaysFiniteAndSmoothAndEveryVoiceEnds) {
    const std::array instruments{wholeOrgan().load(), wholeOrgan().load(MemoryMode::compact)};
    for (std::uint64_t seed = 1; seed <= 12; ++seed) {
        Recital recital(seed, ms(6000));
        for (std::size_t part = 1; part <= 4; ++part) { // each swap changes the organ and the rate
            recital.offer(instruments[(seed + part) % 2], {.rateHz = part % 2 == 0 ? 44100.0 : 48000.0,
                                                           .voiceLimit = seed % 3 == 0 ? 12 : 256,
                                                           .seed = seed});
            recital.playTo(part * ms(1200));
        }
        recital.player.liftHands(recital.stage);
        recital.runTo(ms(6000));
        EXPECT_EQ(recital.stage.current()->voices(), 0) << seed;
        EXPECT_TRUE(std::ranges::all_of(recital.left, [](float value) { return std::isfinite(value); }))
            << seed;
        EXPECT_GT(peakOf(recital.left), 0.02) << seed;
        // One pipe cut off would bend by up to 0.02; one that starts bends by 0.0008, and several may start
        // together.
        EXPECT_LT(sharpestBend(recital.left), 0.008) << seed;
    }
}

TEST(RandomPlaying, TheSameSeedGivesTheSameAudio) {
    const auto instrument = wholeOrgan().load();
    EXPECT_EQ(recited(instrument, 5, 0), recited(instrument, 5, 0));
    EXPECT_NE(recited(instrument, 5, 0), recited(instrument, 6, 0));
}

TEST(RandomPlaying, TheBlockSizeDoesNotMatter) {
    for (const auto mode : {MemoryMode::full, MemoryMode::compact}) {
        TestOrgan organ = wholeOrgan();
        organ.set("Tremulant001", "DefaultToEngaged=Y");
        const auto instrument = organ.load(mode);
        const EngineSetup setup{.voiceLimit = mode == MemoryMode::full ? 256 : 16};
        const Signal wanted = recited(instrument, 3, 512, setup);
        for (const std::size_t blockFrames : {1, 37, 2048})
            EXPECT_LT(differenceDb(recited(instrument, 3, blockFrames, setup), wanted), -90) << blockFrames;
    }
}

TEST(Threads, TheirNumberDoesNotChangeTheOutput) {
    const auto instrument = wholeOrgan().load(MemoryMode::compact);
    const auto tutti = [&](int threads) {
        Rig rig(instrument, {.threads = threads});
        for (const int velocity : {100, 0}) {
            for (int key = 0; key < 3 * 61; ++key)
                rig.down(36 + key / 3, key % 3, velocity);
            rig.run(ms(600));
        }
        return rig.audio[0];
    };
    for (const int threads : {2, 5})
        EXPECT_LT(differenceDb(tutti(threads), tutti(1)), -120);
}

TEST(Threads, TheAudioThreadPlaysAndChangesOrganWithoutHeapLockOrKernel) {
    const std::array instruments{wholeOrgan().load(), wholeOrgan().load(MemoryMode::compact)};
    Recital recital(9, ms(60'000));
    recital.offer(instruments[0], {.voiceLimit = 256, .realTime = true});
    std::atomic<int> swaps = 0;
    int offers = 0;
    const auto play = [&] {
        for (std::size_t second = 1; second <= 60; ++second) {
            const Engine* before = recital.stage.current();
            recital.playTo(second * ms(1000));
            swaps += recital.stage.current() != before ? 1 : 0;
            for (int spin = 0; second == 30 && swaps < 2 && spin < 2'000'000'000; ++spin) {
                recital.stage.begin({});
                swaps += recital.stage.current() != before ? 2 : 0;
            }
        }
    };
    const auto offerAnother = [&] {
        ++offers;
        recital.offer(instruments[offers % 2],
                      {.voiceLimit = 40, .threads = 1 + offers / 2 % 2, .realTime = true});
    };
    EXPECT_EQ(forbiddenActs(play, offerAnother), "");
    EXPECT_GE(swaps, 2);
}

TEST(Threads, TheTrapsCatchWhatTheyShould) {
    if (!hasTraps)
        GTEST_SKIP() << "the traps need glibc and no sanitizer";
    std::mutex mutex;
    std::string text;
    EXPECT_EQ(forbiddenActs([&] { text.resize(100); }), "heap ");
    EXPECT_EQ(forbiddenActs([&] { const std::scoped_lock lock(mutex); }), "lock ");
    EXPECT_EQ(forbiddenActs([] { std::this_thread::yield(); }), "kernel ");
}

} // namespace pallet::test
