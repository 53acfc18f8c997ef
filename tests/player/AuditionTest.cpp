#include "player/PlayerTest.h"

namespace pallet::test {

class PlayersAudition : public WithPlayer {
protected:
    PlayersAudition() {
        start(alone);
        edits = player->voicingEdits(player->console());
    }

    std::shared_ptr<VoicingEdits> edits;
};

TEST_F(PlayersAudition, AHeldPipeSpeaksUndrawnUntilItIsLetGoOrAPanicComes) {
    edits->console->registration.cancel();
    const int fife = edits->console->organ.ranks[1].pipes[0];
    for (const bool panics : {false, true}) {
        edits->hold(fife);
        EXPECT_THAT(tonesHeld(), ElementsAre(1000));
        panics ? player->panic() : edits->hold(none);
        EXPECT_THAT(tonesHeld(), IsEmpty());
    }
}

TEST_F(PlayersAudition, ASoloedRankAloneAnswersAndTheStopsStayAsTheyAre) {
    edits->console->registration.draw(1, false);
    play(1, {keyDown(60, 0), keyDown(60, 1)});
    edits->solo(1);
    EXPECT_THAT(tonesHeld(), ElementsAre(1000));
    edits->solo(none);
    EXPECT_THAT(tonesHeld(), ElementsAre(400));
}

TEST_F(PlayersAudition, AnEvenedRankIsShownEven) {
    TestOrgan organ;
    organ.addToneStop(1, 9, "Pipe004Gain=-4");
    open(organ.writeTo(scratch, "uneven/"));
    edits = player->voicingEdits(player->console());
    const auto measures = measureRank(*edits->console->instrument, 0);
    const auto spreadDb = [&] {
        const auto [least, most] = std::ranges::minmax(
            asTrimmed(measures, Scopes(edits->console->organ), edits->console->voicer.get()), {},
            &PipeMeasure::levelDb);
        return most.levelDb - least.levelDb;
    };
    EXPECT_NEAR(spreadDb(), 4, 0.1);
    edits->setPipeTrims(measures, &Trim::levelDb, evenLevelsDb(measures));
    EXPECT_LT(spreadDb(), 0.2);
}

} // namespace pallet::test
