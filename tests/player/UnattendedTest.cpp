#include "player/Journal.h"
#include "player/PlayerTest.h"

namespace pallet::test {

class PlayersAbsence : public WithPlayer {};

TEST_F(PlayersAbsence, TheLastOrganIsOpenedOnceItsDiskHasCome) {
    start(alone);
    player->console()->registration.draw(0, false);
    player.reset();
    fs::rename(scratch.folder / "first", scratch.folder / "away");
    player.emplace(Player::Options{.standsAlone = true, .unattended = true, .ticksItself = false});
    awaitLoad(*player);
    tick();
    EXPECT_EQ(player->status().phase, LoftStatus::Phase::missing);
    fs::rename(scratch.folder / "away", scratch.folder / "first");
    tick();
    awaitLoad(*player);
    EXPECT_EQ(player->console()->organ.name, "first");
    EXPECT_FALSE(player->console()->registration.isDrawn(0));
}

TEST_F(PlayersAbsence, TheJournalSaysEachThingOnceOnALineOfItsOwn) {
    start(alone);
    Journal journal(*player);
    EXPECT_THAT(journal.takeLines(), ElementsAre(HasSubstr("no audio device"), "Ready to play: first"));
    EXPECT_THAT(journal.takeLines(), IsEmpty());
    player->audioChoice().show({.present = "JACK: system", .blockFrames = 256, .rateHz = 48000});
    player->midiPorts()->addInput({"a", "Keys"});
    player->notify("two\nlines\x1b");
    EXPECT_THAT(journal.takeLines(),
                ElementsAre("Audio: JACK: system, at 48000 Hz in blocks of 256",
                            AllOf(HasSubstr("Warning: two"), Not(HasSubstr("\n")), Not(HasSubstr("\x1b"))),
                            "MIDI input connected: Keys"));
    player->midiPorts()->removeInput("a");
    open(scratch.path("absent.organ"));
    EXPECT_THAT(journal.takeLines(),
                ElementsAre(HasSubstr("absent.organ: cannot be found"), "MIDI input lost: Keys"));
}

} // namespace pallet::test
