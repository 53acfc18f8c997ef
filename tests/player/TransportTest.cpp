#include "player/PlayerTest.h"
#include "player/songs/SongFiles.h"

namespace pallet::test {

using testing::StartsWith;

class Transporting : public WithPlayer {
protected:
    Transporting() { start(alone); }

    Transport& transport() { return *player->transport(); }

    const std::string song = scratch.write(
        "song.MID", midiSong({{ms(100), keyDown(60)}, {ms(100), keyDown(60, 9)}, {ms(9000), keyUp(60)}}));
};

TEST_F(Transporting, ASongPlaysOnItsFramesWarnsOfWhatIsUnheardAndLiftsOnlyItsOwnKeys) {
    player->openOrPlay(song);
    tick();
    const Signal heard = play(ms(300))[0];
    EXPECT_EQ(peakOf(std::span(heard).first(ms(100))), 0);
    EXPECT_LT(differenceDb(std::span(heard).subspan(ms(100)), sine(400, 0.25, ms(200))), -120);
    EXPECT_NEAR(transport().songs.status().seconds, 0.3, 1e-9);
    EXPECT_THAT(player->warnings(), ElementsAre(HasSubstr("channel 10")));
    transport().songs.stop();
    EXPECT_FALSE(transport().songs.status().playing); // even if the device has gone
    play(1, {keyDown(60, 1)});
    EXPECT_THAT(tonesHeld(), ElementsAre(1000));
}

TEST_F(Transporting, ASongWaitsForTheOrganThatIsLoading) {
    player->open(demoPackage());
    transport().songs.play(song);
    tick();
    ASSERT_EQ(player->status().phase, LoftStatus::Phase::loading);
    EXPECT_EQ(peakOf(play(ms(300))[0]), 0);
    EXPECT_TRUE(transport().songs.status().playing);
    player->answer(Act::cancelOpening);
    tick();
    EXPECT_THAT(tonesHeld(), ElementsAre(400));
}

TEST_F(Transporting, ASongThatIsStoppedWhileItWaitsNeverStarts) {
    transport().songs.play(song);
    transport().songs.stop();
    tick();
    EXPECT_THAT(tonesHeld(), IsEmpty());
}

TEST_F(Transporting, ARecordingHoldsEveryPairInStereo) {
    route("Fife", 2);
    transport().record(Transport::Medium::audio, scratch.folder / "take.wav");
    Channels heard = play(ms(300), {keyDown(60, 0), keyDown(60, 1)}, 4);
    EXPECT_TRUE(transport().status().recording);
    transport().stopRecording();
    EXPECT_LT(partialDb(heard[0], 1000), -100);
    std::ranges::transform(heard[0], heard[2], heard[0].begin(), std::plus());
    EXPECT_LT(differenceDb(decoded(scratch.read("take.wav")).audio[0], heard[0]), -120);
}

TEST_F(Transporting, ARecordingOutlastsAPauseOfTheDeviceButNotAnotherRate) {
    for (const auto medium : {Transport::Medium::audio, Transport::Medium::midi}) {
        transport().record(medium, scratch.folder / "take");
        player->noteAudioStopped();
        player->prepare(rate);
        EXPECT_TRUE(transport().status().recording);
        player->prepare(44100);
        EXPECT_FALSE(transport().status().recording);
        player->prepare(rate);
    }
    EXPECT_THAT(player->warnings(), ElementsAre(HasSubstr("sample rate changed")));
}

TEST_F(Transporting, AMidiRecordingIsKeptWhenAnotherOrganOpensAndPlaysAgain) {
    transport().record(Transport::Medium::midi, scratch.folder / "take.mid");
    play(ms(1000), {keyDown(60, 1)});
    tick();
    EXPECT_NEAR(transport().status().recordedSeconds, 1, 1e-9);
    open(writeOrgan("second"));
    tick();
    EXPECT_FALSE(transport().status().recording);
    EXPECT_THAT(player->warnings(), ElementsAre(HasSubstr("The MIDI recording has ended")));
    open(path);
    player->prepare(rate);
    transport().songs.play(scratch.path("take.mid"));
    tick();
    EXPECT_THAT(tonesHeld(), ElementsAre(1000));
}

TEST_F(Transporting, OnePressRecordsToADatedFileAndSaysWhere) {
    const fs::path folder = scratch.folder / "Music" / "Pallet";
    player->changePreferences([folder](Preferences& all) { all.recordingsFolder = utf8(folder); });
    for (int take = 0; take < 2; ++take) { // within one second, so the names must still differ
        player->toggleRecording();
        EXPECT_THAT(player->prompt().text, StartsWith("Recording to " + utf8(folder / "Pallet 20")));
        play(ms(300), {keyDown(60)});
        tick();
        player->toggleRecording();
        EXPECT_THAT(player->prompt().text, StartsWith("Recorded to " + utf8(folder)));
    }
    EXPECT_EQ(std::distance(fs::directory_iterator(folder), {}), 4);
    const auto songs = songsAtHand(player->preferences());
    ASSERT_EQ(songs.size(), 3U);
    const auto sound = readFile(pathFromUtf8(songs[1]).replace_extension(".wav"), 1 << 20);
    EXPECT_NEAR(partialDb(decoded(sound).audio[0], 400), fullDb, 0.5);
    tick();
    tick(11);
    EXPECT_NE(player->prompt().topic, Prompt::Topic::news);
}

TEST_F(Transporting, FaultsBecomeNotices) {
    transport().songs.play(scratch.write("minutes.mid", "These are the minutes."));
    transport().record(Transport::Medium::audio, scratch.folder / "no/take.wav");
    player->noteAudioStopped();
    transport().record(Transport::Medium::midi, scratch.folder / "take.mid");
    EXPECT_THAT(player->warnings(), ElementsAre(HasSubstr("minutes.mid: is not a MIDI file"),
                                                HasSubstr("take.wav"), HasSubstr("no audio device")));
    const Transport::Status status = transport().status();
    EXPECT_FALSE(transport().songs.status().playing || status.recording || status.possible);
}

} // namespace pallet::test
