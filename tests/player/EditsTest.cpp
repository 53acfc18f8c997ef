#include "player/PanelActions.h"
#include "player/PlayerTest.h"

namespace pallet::test {

class Edits : public WithPlayer {
protected:
    Edits() { start(inHost); }

    VoicingEdits edits() { return *player->voicingEdits(player->console()); }
    void undo() { player->work().undo(subjects::voicing); }
    std::string toUndo() { return player->work().toUndo(subjects::voicing); }
    Voicing voicing() { return player->console()->voicer.get(); }
    double levelDb() { return voicing().trims["organ"].levelDb; }
};

TEST_F(Edits, ADragIsOneStepAndAnEditThatChangesNothingIsNone) {
    const int slider = 0;
    for (const double db : {-1, -2, -3})
        edits().setTrim(&slider, "organ", &Trim::levelDb, db);
    edits().addRoute("Fife");
    edits().removeRoute(7);
    edits().setTrim(&slider, "organ", &Trim::levelDb, -6);
    EXPECT_NEAR(partialDb(play(ms(100), {keyDown(60)})[0], 400), fullDb - 6, 0.01);
    undo();
    EXPECT_EQ(std::pair(levelDb(), voicing().routes.size()), std::pair(-3.0, std::size_t{1}));
    undo();
    EXPECT_THAT(voicing().routes, IsEmpty());
    undo();
    EXPECT_EQ(voicing(), Voicing());
    EXPECT_EQ(toUndo(), "");
}

TEST_F(Edits, UndoTakesBackAnImportButNeverReachesPastARestoredStateOrIntoAnotherOrgan) {
    edits().setTrim(nullptr, "organ", &Trim::levelDb, -3);
    const std::string saved = player->save();
    edits().setTrim(nullptr, "organ", &Trim::levelDb, -4);
    edits().setTrim(nullptr, "organ", &Trim::levelDb, -5);
    player->restore(saved);
    undo();
    EXPECT_EQ(levelDb(), -3);
    edits().setTrim(nullptr, "organ", &Trim::levelDb, -6);
    player->combinationFiles().import(*player->console(),
                                      pathFromUtf8(scratch.write("mine.cmb", "[Organ]\nReleaseTail=500\n")));
    EXPECT_EQ(toUndo(), "Import mine.cmb");
    undo();
    EXPECT_EQ(voicing().trims["organ"], Trim{.levelDb = -6});
    open(writeOrgan("second"));
    EXPECT_EQ(toUndo(), "");
}

TEST_F(Edits, APanelsButtonsTuneTransposeAndPanicAndItsLabelsTell) {
    const auto press = [&](Dials::Dial dial, int steps) {
        pressOnPanel({.target = {MidiTarget::Kind::dialButton, Dials::buttonFor(dial, steps)}}, *player,
                     *player->console());
        return textOnPanel({.kind = PanelElement::Kind::label, .target = {MidiTarget::Kind::dialLabel, dial}},
                           *player, *player->console());
    };
    EXPECT_EQ(press(Dials::pitch, -100), "-100.0 cent");
    EXPECT_NEAR(centsOff(play(ms(250), {keyDown(60)})[0], 400 * ratioFromCents(-100)), 0, 0.05);
    for (const char* label : {"-99.0 cent", "-98.0 cent", "-97.0 cent"})
        EXPECT_EQ(press(Dials::pitch, 1), label);
    pressOnPanel({.target = {MidiTarget::Kind::panic}}, *player, *player->console());
    play(ms(700));
    EXPECT_EQ(peakOf(play(ms(50))[0]), 0);
    EXPECT_EQ(press(Dials::temperament, -1), temperaments().back().name);
    for (int presses = 1; presses <= 13; ++presses)
        EXPECT_EQ(press(Dials::transposer, 1), std::to_string(std::min(presses, 12)));
}

} // namespace pallet::test
