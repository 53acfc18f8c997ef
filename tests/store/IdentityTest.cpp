#include "store/StoreTest.h"

namespace pallet::test {

class StoredOrgans : public StoredWork {
protected:
    unsigned generalOf(const std::string& location) {
        app.open(location);
        return app.held("general 1");
    }
    /// As the first two releases named and wrote it.
    void writeFormer(const std::string& location, const std::string& piston, const std::string& stop,
                     const std::string& namedFile = {}) {
        const std::string id = fingerprint("First\n" + utf8(pathFromUtf8(location).filename())).substr(0, 16);
        const Document::Json file{
            {"format", "pallet-organ"},
            {"version", 2},
            {"location", location},
            {"console", {{"combinations", {{piston, {{"on", {"Manual 1/" + stop}}}}}}}}};
        settings.write("pallet/organs/" + id + (namedFile.empty() ? "" : "/" + namedFile) + ".json",
                       file.dump());
    }

    Organist app{Organist::app};
};

TEST_F(StoredOrgans, WorkFollowsANewEditionAndBackAgain) {
    app.open(first);
    app.store("general 1", 1);
    app.open(second);
    remove_all(scratch.folder / "first");
    EXPECT_EQ(generalOf(renamed(writeOrgan("new", "First (version 2.1)", "abcef", 500), "v2.organ")), 1U);
    app.store("general 1", 2);
    EXPECT_EQ(generalOf(writeOrgan("first", "First")), 2U);
}

TEST_F(StoredOrgans, AnEditionBesideTheOldStartsFromItsWorkAndThenHasItsOwn) {
    app.open(first);
    app.store("general 1", 1);
    app->combinationFiles().save(app.console(), "Advent");
    const std::string wet = writeOrgan("wet", "First", "abcd", 500);
    EXPECT_EQ(generalOf(wet), 1U);
    EXPECT_THAT(app->combinationFiles().names(), ElementsAre("Advent"));
    app.store("general 1", 2);
    EXPECT_EQ(std::vector({generalOf(first), generalOf(wet)}), std::vector({1U, 2U}));
}

TEST_F(StoredOrgans, TwoWithOneNameAndFileNameShareNothing) {
    writeFormer(first, "general 2", "d");
    app.open(first);
    app.store("general 1", 1);
    for (const std::string& other :
         {second, writeOrgan("namesake", "First", "awxy"), writeOrgan("choir", "First 2")}) {
        EXPECT_EQ(generalOf(other), 0U);
        EXPECT_TRUE(ConsoleState::fromJson(Document::Json::parse(app->save())["organ"]["console"])
                        .combinations.empty());
        app.store("general 1", 2);
    }
    EXPECT_EQ(generalOf(first), 1U);
}

TEST_F(StoredOrgans, AFolderOfSamplesIsKnownByItsSound) {
    scratch.write("a/Flute/060-C.wav", tonePipe(400).bytes());
    scratch.write("b/Flute/060-C.wav", tonePipe(500).bytes());
    app.open(scratch.path("a/Flute"));
    app->set(settingWithId("transpose"), 2);
    app.open(scratch.path("b/Flute"));
    EXPECT_EQ(app->settings().performance.tuning.transpose, 0);
    app.open(renamed(scratch.path("a/Flute"), "Flûte"));
    EXPECT_EQ(app->settings().performance.tuning.transpose, 2);
}

TEST_F(StoredOrgans, FilesOfEarlierReleasesAreFoundUnderEveryNameThatTheSetHasHadAndOnlyOnce) {
    writeFormer(first, "general 1", "a");
    writeFormer(first, "general 1", "a", "Advent");
    const std::string before = scratch.path("gone/old name.organ"),
                      earlier = scratch.path("gone/older.organ");
    writeFormer(before, "general 2", "b");
    writeFormer(before, "general 2", "b", "Advent");
    writeFormer(earlier, "general 1", "c");
    EXPECT_EQ(generalOf(first), 1U);
    EXPECT_EQ(app.held("general 2"), 2U);
    EXPECT_THAT(app->combinationFiles().names(), ElementsAre("Advent", "Advent (2)"));
    app.goBackBefore(app.causes().at(0), false);
    app.restart();
    EXPECT_EQ(app.held("general 1"), 4U);
    EXPECT_EQ(app.causes().size(), 2U);
}

TEST_F(StoredOrgans, TheSessionOfAnEarlierReleaseGivesItsTuningAndWorkToItsOrganEvenIfThatIsMissingAtFirst) {
    writeFormer(first, "general 1", "a");
    const std::string moved = renamed(first, "moved.organ");
    const auto on = [](const char* stop) { return Document::Json{{"on", {stop}}}; };
    app.restore(Document::Json{
        {"format", "pallet-session"},
        {"version", 2},
        {"pitchHz", 415},
        {"organ",
         {{"location", first},
          {"console",
           {{"combinations", {{"general 1", on("Manual 1/b")}, {"general 2", on("Manual 1/c")}}}}}}}}
                    .dump());
    EXPECT_EQ(app->settings().performance.tuning.pitchHz, 440);
    app.restart();
    app->locate(moved);
    app->waitUntilLoaded();
    app.open(second);
    EXPECT_EQ(generalOf(moved), 1U);
    EXPECT_EQ(std::pair(app.held("general 2"), app->settings().performance.tuning.pitchHz),
              std::pair(4U, 415.0));
    app.goBackBefore("The app's last session in an earlier Pallet", false);
    EXPECT_EQ(app.held("general 1"), 2U);
}

TEST_F(StoredOrgans, OneFileTakesAllToAnotherComputerAndWhatItReplacesThereIsKept) {
    const MidiTarget next{MidiTarget::Kind::button, Setter::next};
    app.open(second);
    app.store("general 1", 5);
    app.open(first);
    app.store("general 1", 1);
    app->combinationFiles().save(app.console(), "Advent");
    app.store("general 1", 2);
    app.console().midi.bind(next, {MidiBinding::ofProgram(0, 5)});
    app.disk.full = true; // what waits goes along
    app->set(settingWithId("pitch"), 415);
    app->exportWork(scratch.folder / "all.json");

    const Scratch elsewhere;
    point("XDG_CONFIG_HOME", elsewhere.folder);
    Organist there(Organist::app);
    there.open(renamed(first, "copy.organ"));
    there.store("general 1", 7);
    there.store("general 2", 8);
    there->importWork(scratch.folder / "all.json");
    there->writeNow();
    EXPECT_THAT(there->warnings(), ElementsAre(HasSubstr("2 organs")));
    EXPECT_EQ(std::tuple(there.held("general 1"), there.held("general 2"),
                         there->settings().performance.tuning.pitchHz),
              std::tuple(2U, 0U, 415.0));
    EXPECT_THAT(there->combinationFiles().names(), ElementsAre("Advent"));
    EXPECT_THAT(there.causes(), testing::Contains("Save Advent"));
    there.goBackBefore("Import all.json", true);
    there.goBackBefore("Set general 2", false);
    EXPECT_EQ(there.held("general 1"), 7U);
    there.open(second);
    EXPECT_EQ(there.held("general 1"), 5U);
}

TEST_F(StoredOrgans, ABackupWritesNothingOutsideTheSettingsFolder) {
    Document::Json files;
    for (const char* path : {"../out.json", "organs/../../out.json", "organs/../out.json", "/out.json",
                             "history/a/../../../out.json"})
        files[path] = Document(OrganChoice::format).text();
    app->importWork(pathFromUtf8(scratch.write(
        "odd.json", Document::Json{{"format", "pallet-backup"}, {"version", 1}, {"files", files}}.dump())));
    EXPECT_TRUE(app->writeNow());
    EXPECT_THAT(settings.names(), ElementsAre("pallet/lock"));
}

} // namespace pallet::test
