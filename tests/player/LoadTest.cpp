#include "player/PlayerTest.h"
#include "player/Strain.h"
#include "support/AudioThread.h"

namespace pallet::test {

/// A player whose blocks take as long as the test says: so much for each voice that is left at their end.
class PlayersLoad : public WithPlayer {
protected:
    static constexpr std::size_t block = 128;
    static constexpr int keys = 12, softStops = 9, pipesAKey = softStops + 1;

    /// Note 60 and up sound 400 Hz and up, and 2000 Hz and up on the stops that are 30 dB softer.
    PlayersLoad() {
        TestOrgan organ(2);
        for (int stop = 0; stop <= softStops; ++stop)
            organ.addToneStop(1, keys, stop == 0 ? "Name=Loud" : "Gain=-30", stop == 0 ? 400 : 2000);
        organ.addStop(2, {organ.addFile("chime.wav", {{sine(5000, 0.02, ms(1000))}})}, "Percussive=Y");
        Player::Options options = inHost;
        options.blockClock = [this] {
            const int voices = console ? console->voices.load() : 0;
            const int started = std::max(0, voices - std::exchange(lastVoices, voices));
            return clockSeconds +=
                   (voices + voicesAStart * started) * voiceShare * block / rate + pauseSeconds;
        };
        start(options);
        open(organ.writeTo(scratch, "large/"));
        player->prepare(rate);
        console = player->console();
    }

    /// Returns the left channel, and counts the blocks that were late.
    Signal run(double milliseconds, std::vector<MidiMessage> messages = {}, Pace pace = Pace::live) {
        Signal left(ms(milliseconds) / block * block), right(block);
        for (std::size_t at = 0; at < left.size(); at += block, messages.clear()) {
            player->process(std::array{&left[at], right.data()}, block, pace, [&](SoundChain::Block& sent) {
                for (const MidiMessage message : messages)
                    sent.send(0, message);
            });
            lateBlocks += player->takeLoad() > 1 ? 1 : 0;
        }
        return left;
    }

    static std::vector<MidiMessage> chord(int first, int count, int velocity) {
        std::vector<MidiMessage> messages;
        for (int key = first; key < first + count; ++key)
            messages.push_back(keyDown(60 + key, 0, velocity));
        return messages;
    }

    /// Repeats six keys, which leaves some 400 voices, over four that are held. Returns the last tails.
    Signal hammer(Pace pace = Pace::live) {
        run(100, chord(0, 4, 127), pace);
        for (int stroke = 0; stroke < 8; ++stroke) {
            run(20, chord(4, 6, 0), pace);
            run(50, chord(4, 6, 127), pace);
        }
        run(50, chord(4, 6, 0), pace);
        return run(100, {}, pace);
    }

    double clockSeconds = 0, voiceShare = 0, pauseSeconds = 0;
    int lateBlocks = 0, lastVoices = 0, voicesAStart = 0;
    std::shared_ptr<LiveConsole> console;
};

TEST_F(PlayersLoad, TheQuietestTailsGoFirstSoThatNoBlockIsLateAndComeBackWhenThereIsRoom) {
    const Signal whole = hammer();
    const int wholeVoices = console->voices;
    run(1000, chord(0, 4, 0));
    voiceShare = 1.0 / 200;
    const Signal shed = hammer();
    EXPECT_EQ(lateBlocks, 0);
    EXPECT_LT(console->voices, wholeVoices / 2);
    EXPECT_EQ(console->restingPipes, 0);
    for (const int heldHz : {400, 700, 2000, 2300})
        EXPECT_NEAR(partialDb(shed, heldHz), partialDb(whole, heldHz), 0.1) << heldHz;
    EXPECT_NEAR(partialDb(shed, 900), partialDb(whole, 900), 1);

    voiceShare = 1.0 / 2000;
    run(1000);
    run(1000, chord(0, 4, 0));
    const int cut = console->tailsCut;
    hammer();
    EXPECT_EQ(console->tailsCut, cut);
    EXPECT_EQ(console->voices, wholeVoices);
}

TEST_F(PlayersLoad, SwitchedOffOrOfflineItShedsNothing) {
    voiceShare = 1.0 / 200;
    hammer();
    const int cut = console->tailsCut;
    hammer(Pace::offline);
    set("followLoad", 0);
    hammer();
    EXPECT_GT(lateBlocks, 50);
    EXPECT_EQ(console->tailsCut, cut);
}

TEST_F(PlayersLoad, AFewBlocksThatTheSystemInterruptsCostNothing) {
    voiceShare = 1.0 / 2000;
    hammer();
    pauseSeconds = 0.05;
    run(11, chord(4, 6, 127));
    pauseSeconds = 0;
    run(100);
    EXPECT_EQ(lateBlocks, 4);
    EXPECT_EQ(console->tailsCut + console->restingPipes, 0);
}

TEST_F(PlayersLoad, WhenEvenTheHeldPipesAreTooManyTheQuietestRestUntilThereIsRoom) {
    const auto held = [&] {
        run(1500);
        return run(200);
    };
    run(10, chord(0, keys, 127));
    const Signal whole = held();
    voiceShare = 1.0 / 100;
    const Signal thinned = held();
    EXPECT_LT(lateBlocks, ms(70) / block);
    EXPECT_EQ(console->restingPipes, keys * pipesAKey - console->voices);
    EXPECT_NEAR(console->voices, 78, 4);
    for (int key = 0; key < keys; ++key)
        EXPECT_NEAR(partialDb(thinned, 400 + 100 * key), partialDb(whole, 400 + 100 * key), 0.1);
    EXPECT_THAT(Strain().follow(*console, 0).brief, HasSubstr("pipes silent"));

    EXPECT_NEAR(partialDb(run(400, {keyDown(60, 1)}), 5000), -34, 0.5);

    run(10, chord(0, 1, 0));
    voiceShare = 1.0 / 1000;
    held();
    EXPECT_EQ(console->restingPipes, 0);
    EXPECT_EQ(console->voices, (keys - 1) * pipesAKey);
    run(1500, chord(0, keys, 0));
    EXPECT_EQ(console->voices, 0);
}

TEST_F(PlayersLoad, AChordThatHasOverloadedOnceIsThinnedInTimeWhenItComesAgain) {
    voiceShare = 1.0 / 100;
    run(2000, chord(0, keys, 127));
    run(15000, chord(0, keys, 0));
    ASSERT_GT(std::exchange(lateBlocks, 0), 5);
    run(500, chord(0, 8, 127));
    EXPECT_EQ(console->restingPipes, 0);
    run(500, chord(8, 4, 127));
    EXPECT_GT(console->restingPipes, 0);
    EXPECT_LE(lateBlocks, 1);
}

TEST_F(PlayersLoad, AChordThatOneBlockHasNoTimeForStartsWithItsLoudestPipesAndLeavesNoneStuck) {
    voiceShare = 1.0 / 600;
    run(1000, chord(0, 4, 127));
    run(1000, chord(0, 4, 0));
    voicesAStart = 10;
    const Signal first = run(3, chord(0, keys, 127));
    EXPECT_LT(console->voices, keys * pipesAKey / 2);
    run(20);
    EXPECT_EQ(console->voices, keys * pipesAKey);
    for (int stroke = 0; stroke < 3; ++stroke)
        run(3, chord(0, keys, stroke % 2 == 0 ? 0 : 127));
    run(1500);
    EXPECT_EQ(console->voices, 0);
    EXPECT_EQ(lateBlocks, 0);

    set("followLoad", 0);
    EXPECT_LT(differenceDb(first, run(3, chord(0, keys, 127))), -10);
    EXPECT_EQ(lateBlocks, 1);
}

TEST_F(PlayersLoad, AQuietPipeDoesNotWaitForEverBehindLoudOnes) {
    Backlog backlog(*console->instrument, rate);
    const int loud = 0, quiet = keys + 1;
    ASSERT_LT(console->instrument->placeByLoudness(loud), console->instrument->placeByLoudness(quiet));
    std::uint64_t frame = 0;
    std::vector<PipeChange> changes{{quiet, 0}, {loud, 127}};
    for (; backlog.admit(changes, 1, frame).front().pipe == loud; frame += block)
        changes = {{loud, 127}};
    EXPECT_EQ(frame / block, ms(100) / block + 1);
}

TEST_F(PlayersLoad, TheStatusLineSaysWhenItActsAndForAMomentAfter) {
    Strain strain;
    hammer();
    EXPECT_FALSE(strain.follow(*console, 0).heard);
    voiceShare = 1.0 / 200;
    hammer();
    EXPECT_EQ(strain.follow(*console, 1).brief, "tails cut");
    EXPECT_TRUE(strain.follow(*console, 3).heard);
    EXPECT_EQ(strain.follow(*console, 5).brief, "");
    EXPECT_THAT(strain.follow(*console, 5).explained, HasSubstr("tails faded early"));
}

TEST_F(PlayersLoad, SheddingAndRestingKeepTheAudioThreadsRules) {
    Signal left(block), right(block);
    const auto stroke = [&](int move) {
        voiceShare = move / 100 % 2 == 0 ? 1.0 / 70 : 1.0 / 1000;
        player->process(std::array{left.data(), right.data()}, block, Pace::live,
                        [&](SoundChain::Block& sent) {
                            sent.send(0, keyDown(60 + move % keys, 0, move % 7 == 0 ? 0 : 127));
                        });
    };
    int mostResting = 0;
    EXPECT_EQ(forbiddenActs([&] {
                  for (int move = 0; move < 1000; ++move) {
                      stroke(move);
                      mostResting = std::max(mostResting, console->restingPipes.load());
                  }
              }),
              "");
    EXPECT_GT(mostResting, 0);
}

} // namespace pallet::test
