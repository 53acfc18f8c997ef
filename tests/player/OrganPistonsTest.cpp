#include "player/PlayerTest.h"

namespace pallet::test {

/// The library has "first", which is open, "second" and "third".
class PlayersOrganPistons : public WithPlayer {
protected:
    PlayersOrganPistons() {
        start(alone);
        player->library().addFolder(utf8(scratch.folder));
        waitUntil("the library", [&] { return !player->library().isLooking(); });
        player->midiPorts()->addInput({"a", "Console"});
    }

    void press(int program) {
        const std::array<std::uint8_t, 2> bytes{0xcf, static_cast<std::uint8_t>(program)};
        player->midiPorts()->receive("a", bytes, now);
        play(ms(50));
        tick();
        waitUntil("the library", [&] { return !player->library().isLooking(); });
        tick();
        awaitLoad(*player);
        play(ms(50));
    }
    /// `which` is the organ's own piston, Next or Previous.
    void learn(const std::string& location, std::size_t which, int program) {
        player->organPistons().menuFor(location).at(which).items.at(0).act();
        press(program);
        for (int wait = 0; wait < 100 && player->console()->midi.learning() != MidiTarget{}; ++wait)
            tick();
        ASSERT_TRUE(player->writeNow());
    }
    std::string organ() { return player->console()->organ.name; }

    /// All three files are named alike, so they come in the order of their folders.
    const std::string second = writeOrgan("second"), third = writeOrgan("third");
};

TEST_F(PlayersOrganPistons, APistonOpensItsOrganFromAnyOtherAndAfterARestart) {
    learn(third, 0, 3);
    learn(path, 0, 1);
    EXPECT_EQ(organ(), "first");
    press(3);
    EXPECT_EQ(organ(), "third");
    tick();
    EXPECT_TRUE(player->console()->handles.isLit({MidiTarget::Kind::organ, OrganCall::firstNumbered}));
    const auto before = player->console();
    press(3);
    EXPECT_EQ(player->console(), before);

    player.reset();
    start(alone);
    open(second);
    player->midiPorts()->addInput({"a", "Console"});
    press(1);
    EXPECT_EQ(organ(), "first");
}

TEST_F(PlayersOrganPistons, NextAndPreviousKeepTheirOrderAndPassOverWhatIsBroken) {
    const fs::path name = pathFromUtf8(path).filename();
    scratch.write("second-broken/" + utf8(name), "It was cut off");
    player->library().lookAgain();
    waitUntil("the library", [&] { return !player->library().isLooking(); });
    writeOrgan("second-late"); // which the library has not seen yet
    learn(path, 1, 8);
    learn(path, 2, 9);
    std::vector<std::string> met;
    for (const int program : {8, 8, 8, 9, 9}) {
        press(program);
        met.push_back(organ());
    }
    EXPECT_THAT(met, ElementsAre("second-late", "second", "third", "second", "second-late"));
}

TEST_F(PlayersOrganPistons, APistonThatIsLearntAnewOnAnotherOrganChangesOnAll) {
    learn(third, 0, 3);
    open(second);
    learn(third, 0, 4);
    open(path);
    press(3);
    EXPECT_EQ(organ(), "first");
    press(4);
    EXPECT_EQ(organ(), "third");
}

TEST_F(PlayersOrganPistons, ASongDoesNotChangeTheOrgan) {
    learn(third, 0, 3);
    const auto change = MidiMessage::make(MidiMessage::program, 15, 3);
    player->openOrPlay(
        scratch.write("song.mid", midiSong({{0, change}, {9, keyDown(60)}, {900, keyUp(60)}})));
    press(0);
    press(0);
    EXPECT_EQ(organ(), "first");
}

} // namespace pallet::test
