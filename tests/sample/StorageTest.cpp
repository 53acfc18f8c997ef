#include "sets/builtin/PipeSynthesis.h"
#include "support/Test.h"

namespace pallet::test {
namespace {

Release releaseOf(const Recording& recording, MemoryMode mode, Arena& arena) {
    return storeRelease(recording, {recording.cue.value_or(0), recording.frames}, mode, arena);
}

Signal minus(SignalView a, SignalView b) {
    Signal difference(a.size());
    std::ranges::transform(a, b, difference.begin(), std::minus());
    return difference;
}

} // namespace

TEST(FullMemory, APipeComesOutBitForBit) {
    for (const int bits : {8, 16, 24, 32}) {
        WavFile file{{noise(0.9, 3000, 1), noise(0.9, 3000, 2)}};
        file = bits < 32 ? file.withBits(bits) : file;
        Rig rig(onePipe(file));
        rig.down(60).run(2000);
        EXPECT_EQ(rig.audio, excerpt(decoded(file.bytes()).audio, 0, 2000)) << bits;
    }
}

TEST(FullMemory, EachPageOf24BitsFillsItsUpperPlaneAndLosesNothing) {
    Signal dying = noise(0.999, 900'000, 1); // more pages than have a shift of their own
    for (std::size_t frame = 0; frame < dying.size(); ++frame)
        dying[frame] =
            std::round(dying[frame] * 0x1p23f * std::exp2(-static_cast<float>(frame) / 90'000)) / 0x1p23f;
    Arena arena;
    const StoredAudio stored = StoredAudio::store({dying}, 24, MemoryMode::full, arena);
    const auto wanted = std::span(dying).subspan(SampleView::guardFrames, stored.frames);
    EXPECT_TRUE(std::ranges::equal(stored.read(0, stored.frames)[0], wanted));
    for (std::size_t page = 0; page + 1 < stored.pages(); ++page) {
        SampleView upper = stored.view(page);
        upper.format = SampleFormat::int16;
        const auto own = wanted.subspan(page * stored.pageFrames(), stored.pageFrames());
        Signal error;
        for (std::ptrdiff_t frame = 0; frame < std::ssize(own); ++frame)
            error.push_back(own[frame] - upper.at(0, frame));
        EXPECT_LT(rmsDb(error) - dbFromGain(peakOf(own)), -89) << page;
    }
}

TEST(CompactMemory, ATailHasNoSeamAndItsErrorFallsWithIt) {
    const Recording recording = synthesisePipe({}, {.bits = 24, .roomSeconds = 4});
    Arena arena;
    const Release release = releaseOf(recording, MemoryMode::compact, arena);
    ASSERT_FALSE(release.tail.empty());
    EXPECT_LT(release.head.bytes.size() + release.tail.bytes.size(), release.frames * 6 * 3 / 10);
    const auto original = std::span(recording.audio[0]).subspan(release.cueInFile - release.leadFrames);
    const Signal error = minus(release.read(release.frames)[0], original);
    const auto errorDb = [&](std::size_t first, std::size_t frames) {
        return rmsDb(std::span(error).subspan(first, frames));
    };
    EXPECT_LT(errorDb(release.head.frames - 32, 64), rmsDb(original.first(ms(50))) - 70);
    for (std::size_t first = 0; first + ms(300) < original.size(); first += ms(100))
        EXPECT_LT(errorDb(first, ms(100)), rmsDb(original.subspan(first, ms(100))) - 20) << first;
    EXPECT_LT(errorDb(ms(3600), ms(200)), errorDb(ms(200), ms(200)) - 6);
}

TEST(CompactMemory, AKnockGetsNoPreEcho) {
    constexpr std::size_t knockAt = 20000;
    for (const double silence : {0.0, 1e-4}) {
        Recording recording{{.rateHz = rate, .channels = 1, .bits = 24, .frames = 60000},
                            {noise(silence, 60000)}};
        const Signal burst = noise(0.8, 6000);
        for (std::size_t i = 0; i < burst.size(); ++i)
            recording.audio[0][knockAt + i] += burst[i] * std::exp(-static_cast<float>(i) / 500);
        Arena arena;
        const Signal error = minus(releaseOf(recording, MemoryMode::compact, arena).read(recording.frames)[0],
                                   recording.audio[0]);
        EXPECT_LT(rmsDb(std::span(error).subspan(knockAt - 1500, 1490)), -96);
    }
}

TEST(CompactMemory, RealPipesDifferFromFullByLessThan65Db) {
    const auto pipes = demoPipes();
    double worstDb = -200;
    for (const char* name :
         {"Montre8/055-G.wav", "Trompette8/030-F#.wav", "Gamba8/078-F#.wav", "Bourdon8/103-G.wav"}) {
        const auto play = [&](MemoryMode mode) {
            Rig rig(onePipe(WavFile::of(decoded(pipes.at(name))), "PitchTuning=-40", mode));
            rig.blockFrames = 100;
            rig.down(60).run(ms(700));
            return rig.up(60).ringOut();
        };
        worstDb = std::max(worstDb, differenceDb(play(MemoryMode::compact), play(MemoryMode::full)));
    }
    EXPECT_LT(worstDb, -65);
    EXPECT_GT(worstDb, -120);
}

} // namespace pallet::test
