#include "store/StoreTest.h"

namespace pallet::test {

class StoredSteps : public StoredWork {
protected:
    StoredSteps() {
        app.open(first);
        for (int frame = 0; frame < 3; ++frame)
            app.store("frame " + threeDigits(frame), frame + 1);
    }

    Organist app{Organist::app};
};

TEST_F(StoredSteps, UndoAndRedoGoManyStepsAndSayWhatTheyWillDo) {
    app.press(Setter::erase, 0);
    app.console().registration.setSetting(true);
    app.press(Setter::insert, 1);
    app.store("frame 000", 7);
    app.store("frame 000", 8); // before anyone has looked
    const std::vector<std::pair<std::string, std::vector<unsigned>>> steps{{"Set frame 000", {8, 3, 3, 0}},
                                                                           {"Set frame 000", {7, 3, 3, 0}},
                                                                           {"Insert frame 001", {2, 3, 3, 0}},
                                                                           {"Delete frame 000", {2, 3, 0, 0}},
                                                                           {"Set frame 002", {1, 2, 3, 0}}};
    app->writeNow();
    for (const auto& [cause, frames] : steps) {
        EXPECT_EQ(app->work().toUndo(subjects::combinations), cause);
        EXPECT_EQ(app.frames(4), frames) << cause;
        app.press(Setter::undo);
    }
    for (auto step = steps.rbegin(); step != steps.rend(); ++step) {
        EXPECT_EQ(app->work().toRedo(subjects::all), step->first);
        app.press(Setter::redo);
        EXPECT_EQ(app.frames(4), step->second);
    }
    app.restart();
    EXPECT_EQ(app.frames(4), steps.front().second);
}

TEST_F(StoredSteps, PressesThatComeFasterThanTheyAreServedKeepTheirOrder) {
    Setter& setter = app.console().setter;
    for (const int button : {Setter::erase, Setter::undo, Setter::on1, Setter::erase})
        setter.press(button);
    app->writeNow();
    EXPECT_THAT(app.frames(3), ElementsAre(1, 3, 0));
    for (unsigned flood = 0; flood < 2000; ++flood)
        app.store("frame 002", flood % 16);
    app.restart();
    EXPECT_THAT(app.frames(3), ElementsAre(1, 3, 15));
}

TEST_F(StoredSteps, ThePistonLeavesVoicingAloneAndTheUndoOutlastsALoadWithOtherChoices) {
    app.edits().setTrim(nullptr, "organ", &Trim::levelDb, -3);
    app->changeOptions({MemoryMode::compact});
    app->waitUntilLoaded();
    app.press(Setter::undo);
    EXPECT_THAT(app.frames(3), ElementsAre(1, 2, 0));
    EXPECT_EQ(app.voicing().trims["organ"].levelDb, -3);
}

TEST_F(StoredSteps, ADragIsOneEntryOfTheHistory) {
    const int slider = 0;
    for (const double db : {-1, -2, -3, -2}) {
        app.edits().setTrim(&slider, "organ", &Trim::levelDb, db);
        app->writeNow();
    }
    EXPECT_THAT(app.causes(), ElementsAre("Voice organ", "Set frame 002", "Set frame 001", "Set frame 000"));
}

TEST_F(StoredSteps, AnEarlierStateComesBackAfterARestartWholeOrInPart) {
    app.store("frame 000", 9);
    app.edits().setTrim(nullptr, "organ", &Trim::cents, 5);
    app.store("general 1", 6);
    app.restart();
    app.goBackBefore("Set frame 000", false);
    EXPECT_EQ(std::tuple(app.held("frame 000"), app.held("general 1"), app.voicing().trims.size()),
              std::tuple(1U, 6U, std::size_t{1}));
    app.goBackBefore("Set frame 001", true);
    EXPECT_EQ(std::tuple(app.frames(3), app.held("general 1"), app.voicing()),
              std::tuple(std::vector{1U, 0U, 0U}, 0U, Voicing()));
    app->work().undo(subjects::all);
    app.restart();
    EXPECT_EQ(std::tuple(app.frames(3), app.held("general 1"), app.voicing().trims.size()),
              std::tuple(std::vector{1U, 2U, 3U}, 6U, std::size_t{1}));
}

TEST_F(StoredSteps, WhatTwoLoadsAndADamagedImportReplaceIsStillThere) {
    for (const unsigned stops : {4, 5}) {
        app.store("frame 000", stops);
        app->combinationFiles().save(app.console(), "File " + std::to_string(stops));
    }
    app.store("frame 000", 9);
    app.console().setter.press(Setter::nextFile);
    app.press(Setter::nextFile);
    app->combinationFiles().import(app.console(), pathFromUtf8(scratch.write("bad.cmb", "\x1f\x8b")));
    EXPECT_EQ(app.held("frame 000"), 5U);
    app.restart();
    app.goBackBefore("Load File 4", true);
    EXPECT_EQ(app.held("frame 000"), 9U);
}

TEST_F(StoredSteps, SaveFileKnowsItsNameAfterARestartAndKeepsWhatItReplaces) {
    app->combinationFiles().save(app.console(), "Advent 2");
    app->combinationFiles().save(app.console(), "Advent 1");
    app.restart();
    app.store("frame 000", 9);
    app.press(Setter::browseNext);
    EXPECT_EQ(std::pair(app->combinationFiles().current(), app.held("frame 000")),
              std::pair(std::string("Advent 2"), 9U));
    app.press(Setter::saveFile);
    EXPECT_THAT(app->combinationFiles().names(), ElementsAre("Advent 1", "Advent 2"));
    for (const auto& [name, stops] : {std::pair("Advent 2", 1U), {"Advent 1", 9U}}) {
        app->combinationFiles().load(app.console(), name);
        EXPECT_EQ(app.held("frame 000"), stops);
    }
    app.goBackBefore("Save Advent 1", false);
    app.press(Setter::loadFile);
    EXPECT_EQ(app.held("frame 000"), 1U);
    app->combinationFiles().save(app.console(), std::string(300, 'a') + "/..");
    EXPECT_TRUE(app->writeNow());
}

TEST_F(StoredSteps, AnImportTouchesOnlyItsOrganAndCanBeTakenBackWhole) {
    const MidiTarget keys{MidiTarget::Kind::keyboard, 0};
    const MidiBindings mine{{.rule = Rule::keys, .high = 127, .device = "Mine"}};
    app.console().midi.bind(keys, mine);
    app.edits().setTrim(nullptr, "organ", &Trim::releaseMs, 100);
    app->combinationFiles().import(
        app.console(),
        writeCmb(
            8,
            "ReleaseTail=500\n[Manual001]\nNumberOfMIDIEvents=1\nMIDIEventType001=Note\nMIDIChannel001=9"));
    EXPECT_NE(app.console().midi.bindingsOf(keys), mine);
    app.open(second);
    EXPECT_EQ(std::pair(app.console().midi.bindingsOf(keys), app.console().midi.channelsOf(0)),
              std::pair(mine, std::uint16_t{1}));
    app.open(first);
    app.goBackBefore("Import theirs.cmb", false);
    EXPECT_EQ(std::tuple(app.console().midi.bindingsOf(keys), app.held("frame 000"),
                         app.voicing().trims["organ"].releaseMs),
              std::tuple(mine, 1U, 100.0));
}

TEST_F(StoredSteps, WhatIsStoredOnAFullDiskIsShownAsUnsavedAndWrittenLater) {
    app->writeNow();
    app.disk.full = true;
    app.store("general 1", 6);
    EXPECT_FALSE(app->writeNow());
    EXPECT_THAT(app->prompt().text, AllOf(HasSubstr("Not saved yet"), HasSubstr("No space left")));
    app.open(second);
    app.open(first);
    EXPECT_EQ(app.held("general 1"), 6U);
    app.disk.full = false;
    waitUntil("the write to be tried again", [&] { return app->prompt().topic != Prompt::Topic::unsaved; });
    Organist other(Organist::host);
    other.open(first);
    EXPECT_EQ(other.held("general 1"), 6U);
}

TEST(History, TheOldestGoWhenItsNumberSizeOrAgeIsPassed) {
    const Scratch scratch;
    WriteQueue queue(scratch.folder, {}, writeFileAtomically);
    const auto leftAfter = [&](const char* id, HistoryBounds bounds) {
        bounds.checkedEvery = 1;
        queue.add("", [=](Draft& draft) {
            History(draft, "a", bounds).keep(id, {.before = {{"file/", std::string(1000, 'x')}}});
        });
        queue.flush();
        std::string ids;
        for (const std::string& name : queue.read([](Draft& draft) { return History(draft, "a").names(); }))
            ids += History::idOf(name);
        return ids;
    };
    for (const char* id : {"z", "y", "x", "w"})
        leftAfter(id, {});
    EXPECT_EQ(leftAfter("v", {.entries = 4}), "yxwv");
    EXPECT_EQ(leftAfter("u", {.bytes = 3500}), "wvu");
    for (const auto& file : fs::directory_iterator(scratch.folder / "history/a"))
        last_write_time(file, fs::file_time_type::clock::now() - std::chrono::hours(24 * 731));
    EXPECT_EQ(leftAfter("t", {}), "wvut");
    EXPECT_EQ(leftAfter("s", {.ageless = 3}), "uts");
}

} // namespace pallet::test
