#include "player/PlayerTest.h"

#include <random>

namespace pallet::test {

class PlayersSongs : public WithPlayer {
protected:
    PlayersSongs() {
        start(alone);
        midi().bind({MidiTarget::Kind::control, 0}, {MidiBinding::ofProgram(5, 9)});
    }

    SongDeck& deck() { return player->transport()->songs; }
    MidiMap& midi() { return player->console()->midi; }
    Registration& registration() { return player->console()->registration; }

    void run(double seconds) {
        for (long block = 0; block < std::lround(seconds / 0.05); ++block) {
            tick();
            play(ms(50));
        }
    }

    /// One long note on each manual. At 3 s a toggle puts the Flute off, at 4 s the box is shut, and at 6 s
    /// the same toggle draws the Flute again.
    const MidiMessage toggle = MidiMessage::make(MidiMessage::program, 5, 9, 0);
    const std::string song = scratch.write(
        "Evening hymn.mid",
        midiSong({{0, keyDown(60, 0)},
                  {0, keyDown(60, 1)},
                  {ms(3000), toggle},
                  {ms(4000), MidiMessage::make(MidiMessage::controller, 1, MidiMessage::expression, 0)},
                  {ms(6000), toggle},
                  {ms(10'000), keyUp(60, 0)},
                  {ms(10'000), keyUp(60, 1)}}));
};

TEST_F(PlayersSongs, ASongHasATitleALengthAndItsParts) {
    ASSERT_TRUE(deck().open(song));
    const SongDeck::Status status = deck().status();
    EXPECT_EQ(status.title, "Evening hymn");
    EXPECT_NEAR(status.lengthSeconds, 10, 1e-3);
    EXPECT_FALSE(status.playing);
    EXPECT_THAT(status.parts, ElementsAre(SongPart{0, "Channel 1", 1, 60, 60, "Manual 1"},
                                          SongPart{1, "Channel 2", 1, 60, 60, "Manual 2"}));
    EXPECT_FALSE(deck().open(scratch.path("gone.mid")));
    EXPECT_EQ(deck().status().location, song);
}

TEST_F(PlayersSongs, APauseLiftsTheKeysAndPlayPutsThemDownAgainAtTheSamePlace) {
    deck().play(song);
    run(1);
    deck().pause();
    EXPECT_THAT(tonesHeld(), IsEmpty());
    EXPECT_NEAR(deck().status().seconds, 1, 1e-6);
    deck().play();
    EXPECT_THAT(tonesHeld(), ElementsAre(400, 1000));
    EXPECT_NEAR(deck().status().seconds, 1.8, 1e-6);
}

TEST_F(PlayersSongs, SeekingEitherWayRestoresTheStopsAndTheShoeOfThatMoment) {
    deck().open(song);
    for (const auto& [seconds, flute, box] :
         {std::tuple(5.0, false, 0.0f), {7.0, true, 0.0f}, {3.5, false, 1.0f}, {1.0, true, 1.0f}}) {
        deck().seek(seconds);
        run(0.1);
        EXPECT_EQ(registration().isDrawn(0), flute) << seconds;
        EXPECT_EQ(registration().swell(0), box) << seconds;
        EXPECT_EQ(deck().status().seconds, seconds);
    }
    deck().seek(3.1);
    deck().play();
    EXPECT_THAT(tonesHeld(), ElementsAre(1000));
}

TEST_F(PlayersSongs, SeekingLeavesAStopThatTheSongNeverMovesToThePlayer) {
    deck().open(song);
    registration().draw(1, false);
    deck().seek(5);
    run(0.1);
    EXPECT_FALSE(registration().isDrawn(0) || registration().isDrawn(1));
}

TEST_F(PlayersSongs, APartIsMovedToAManualThatSharesItsChannelOrHasNone) {
    for (const int channels : {0, 1}) {
        midi().setChannels(1, static_cast<std::uint16_t>(channels));
        deck().play(song);
        deck().assign(0, 1);
        EXPECT_THAT(tonesHeld(), ElementsAre(1000)) << channels;
        deck().stop();
        EXPECT_THAT(tonesHeld(), IsEmpty());
    }
}

TEST_F(PlayersSongs, ALoopGoesRoundWithItsOwnRegistration) {
    deck().open(song);
    deck().loop({{2.5, 3.5}});
    deck().play();
    for (int round = 0; round < 3; ++round) {
        run(0.3);
        EXPECT_TRUE(registration().isDrawn(0)) << round;
        run(0.6);
        EXPECT_FALSE(registration().isDrawn(0)) << round;
        EXPECT_NEAR(deck().status().seconds, 3.4, 0.16);
        run(0.15);
    }
    EXPECT_TRUE(deck().status().playing);
}

TEST_F(PlayersSongs, TheTempoChangesTheTimeAndNotThePitch) {
    deck().play(song);
    deck().setTempo(0.5);
    EXPECT_THAT(tonesHeld(), ElementsAre(400, 1000));
    EXPECT_NEAR(deck().status().seconds, 0.4, 1e-6);
    deck().setTempo(9);
    run(5);
    EXPECT_FALSE(deck().status().playing);
    EXPECT_EQ(deck().status().tempo, SongDeck::fastestTempo);
}

TEST_F(PlayersSongs, AChannelIsMovedOrSilencedWhileItPlaysAndTheConsolesChannelsStay) {
    deck().play(song);
    run(0.1);
    deck().assign(0, 1);
    EXPECT_THAT(tonesHeld(), ElementsAre(1000));
    deck().assign(0, std::nullopt);
    deck().assign(1, none);
    EXPECT_THAT(tonesHeld(), ElementsAre(400));
    EXPECT_EQ(midi().channelsOf(1), midi().usualChannels(1));
}

TEST_F(PlayersSongs, PanicStopsIt) {
    deck().play(song);
    run(0.5);
    player->panic();
    run(0.2);
    EXPECT_FALSE(deck().status().playing);
    EXPECT_THAT(tonesHeld(), IsEmpty());
    EXPECT_NEAR(deck().status().seconds, 0.5, 1e-6);
}

TEST_F(PlayersSongs, NoKeyIsLeftDownWhateverIsDoneWhileTheAudioRuns) {
    std::atomic<bool> over = false;
    std::thread audio([&] {
        while (!over)
            play(256);
    });
    std::mt19937 random(7);
    deck().play(song);
    for (int move = 0; move < 300; ++move) {
        switch (random() % 6) {
        case 0: deck().seek(static_cast<double>(random() % 100) / 10); break;
        case 1: deck().pause(); break;
        case 2: deck().assign(static_cast<int>(random() % 2), static_cast<int>(random() % 2)); break;
        case 3: deck().loop({{1, 2}}); break;
        default: deck().play();
        }
        tick();
        std::this_thread::yield();
    }
    over = true;
    audio.join();
    deck().stop();
    registration().draw(0, true);
    run(0.1);
    EXPECT_THAT(tonesHeld(), IsEmpty());
}

} // namespace pallet::test
