#include "player/PlayerTest.h"
#include "support/AudioThread.h"

namespace pallet::test {

class PlayersSound : public WithPlayer {
protected:
    const std::vector<MidiMessage> chord{keyDown(60, 0), keyDown(60, 1)};
};

TEST_F(PlayersSound, PairsThatTheDeviceLacksFoldIntoTheFirstAndASoleChannelGetsBothSides) {
    start(alone);
    route("Fife", 2);
    const Channels five = play(ms(50), chord, 5);
    EXPECT_LT(differenceDb(five[1], sine(400, 0.25, ms(50))), -120);
    EXPECT_LT(differenceDb(five[3], sine(1000, 0.25, ms(50))), -120);
    EXPECT_EQ(peakOf(five[4]), 0);
    for (const std::size_t channels : {1, 2, 3})
        for (const Signal first = play(ms(50), {}, channels)[0]; const int hz : {400, 1000})
            EXPECT_NEAR(partialDb(first, hz), fullDb, 0.01) << channels;
    EXPECT_EQ(peakOf(play(ms(50), {}, 40)[39]), 0);
}

TEST_F(PlayersSound, OnlyOneThatStandsAloneLimitsAndItsMeterStillTellsOfTheExcess) {
    for (const Player::Options& options : {inHost, alone}) {
        start(options);
        set("gain", 12);
        const float heard = peakOf(play(ms(100), chord)[0]), metered = player->takePeak();
        EXPECT_GT(metered, 1.5);
        EXPECT_NEAR(heard, options.standsAlone ? Limiter::ceiling : metered, 1e-4);
        EXPECT_EQ(player->takePeak(), 0);
        EXPECT_GT(player->takeLoad(), 0);
    }
}

TEST_F(PlayersSound, ARoutedRankFeedsTheRoomWithOrWithoutTheDivisionsOutputs) {
    start(inHost);
    set("reverb", 0.5);
    std::vector<Channels> heard;
    for (const bool apart : {false, true}) {
        set("divisionOutputs", apart);
        route("Fife", 5);
        heard.push_back(play(ms(500), {keyDown(60, 1)}, 10));
    }
    EXPECT_GT(rmsDb(heard[0][0]), -40);
    EXPECT_EQ(heard[0], heard[1]);
    player->prepare(rate);
    const Channels division = play(ms(500), {keyDown(60, 0)}, 10);
    EXPECT_EQ(peakOf(division[0]), 0);
    EXPECT_LT(differenceDb(division[2], sine(400, 0.25, ms(500))), -100);
}

TEST_F(PlayersSound, InAHostASetsOwnAudioGroupsStayOnTheFirstPairUntilThePlayerRoutes) {
    TestOrgan organ;
    organ.addToneStop(1, 2);
    const auto grouped = organ.writeTo(scratch, "grouped/");
    scratch.write("grouped/test.cmb", "[Organ]\n[Stop001]\nAudioGroup=Rear\n");
    const auto pairHeard = [&] {
        player->prepare(rate);
        const Channels heard = play(ms(50), {keyDown(60)}, 6);
        return 1 +
               (std::ranges::max_element(heard, {}, [](const Signal& channel) { return peakOf(channel); }) -
                heard.begin()) /
                   2;
    };
    for (const Player::Options& options : {alone, inHost}) {
        start(options);
        open(grouped);
        EXPECT_EQ(pairHeard(), options.standsAlone ? 2 : 1);
    }
    player->voicingEdits(player->console())->redirectRoute(0, "Rear", 3, Route::Sides::both);
    EXPECT_EQ(pairHeard(), 3);
}

TEST_F(PlayersSound, DivisionsStayTogetherWhereThereAreNoOutputsForThem) {
    start(alone);
    set("divisionOutputs", 1);
    EXPECT_EQ(peakOf(play(ms(50), chord, 6)[2]), 0);
    EXPECT_FALSE(player->offers(settingWithId("divisionOutputs")));
}

TEST_F(PlayersSound, TheOrganIsLockedInMemoryOrThePlayerIsToldWhyNot) {
    start(inHost);
    const auto bank = player->console()->instrument->bank;
    waitUntil("the locking to end", [&] {
        const std::string report = bank->lockingReport();
        return report == "The organ's audio is locked in memory." || report.ends_with("memlock.");
    });
    EXPECT_EQ(bank->lockingReport().ends_with("memlock."),
              bank->arena.lockedBytes() < bank->arena.usedBytes());
}

TEST_F(PlayersSound, PanicLiftsEveryKeyButNotTheNext) {
    start(inHost);
    play(ms(50), chord);
    player->panic();
    play(ms(50), {keyDown(60, 1)});
    EXPECT_THAT(tonesHeld(), ElementsAre(1000));
}

TEST_F(PlayersSound, ProcessKeepsTheAudioThreadsRulesWhileAllElseChanges) {
    start({.standsAlone = true});
    set("reverb", 0.3);
    const auto other = writeOrgan("second"),
               room = scratch.write("room.wav", WavFile{{noise(0.1, 9000)}}.bytes()),
               song = scratch.write("song.mid", midiSong({{10, keyDown(61)}, {ms(30), keyUp(61)}}));
    MidiPorts& ports = *player->midiPorts();
    Transport& transport = *player->transport();
    ports.addInput({"1", "Keys"});
    Channels audio(3, Signal(1500));
    const std::array channels{audio[0].data(), audio[1].data(), audio[2].data()};
    std::atomic<int> changes = 0, blocks = 0;
    const auto callbacks = [&] {
        for (; changes < 6; ++blocks)
            player->process(std::span(channels).first(1 + blocks % 3), 1 + blocks * 37 % 1500, Pace::live,
                            [&](SoundChain::Block& block) {
                                player->automate(settingWithId("temperament"), blocks % 32);
                                block.send(blocks % 300, keyDown(60, 0, blocks / 9 % 2 * 100));
                            });
    };
    const auto change = [&] {
        if (changes == 6)
            return;
        const bool odd = changes % 2 == 1;
        player->setPath(settingWithId("impulse"), odd ? room : "");
        set("voices", odd ? 256 : 512);
        open(odd ? other : path);
        transport.record(odd ? Transport::Medium::audio : Transport::Medium::midi, scratch.folder / "take");
        transport.songs.play(song);
        ports.receive("1", std::array<std::uint8_t, 3>{0x91, 60, 99}, 0);
        player->panic();
        player->restore(player->save());
        transport.songs.seek(0.005);
        transport.songs.play();
        waitUntil("the song to end", [&] { return !transport.songs.status().playing; });
        ++changes;
    };
    EXPECT_EQ(forbiddenActs(callbacks, change), "");
    EXPECT_GT(player->takePeak(), 0.1);
}

} // namespace pallet::test
