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

TEST_F(StoredOrgans, WorkFollowsEachNewEditionAndBackAgainInOnePlace) {
    app.open(first);
    app.store("general 1", 1);
    app.open(second);
    remove_all(scratch.folder / "first");
    EXPECT_EQ(generalOf(renamed(writeOrgan("new", "First (version 2.1)", "abcef", 500), "v2.organ")), 1U);
    EXPECT_THAT(app.causes(), ElementsAre("Set general 1"));
    app.store("general 1", 2);
    remove_all(scratch.folder / "new");
    EXPECT_EQ(generalOf(writeOrgan("first", "First v3", "abcef", 600)), 2U);
    app.store("general 1", 3);
    EXPECT_EQ(generalOf(writeOrgan("first", "First v4", "abcefg", 600)), 3U);
    app.store("general 1", 4);
    EXPECT_EQ(generalOf(writeOrgan("first", "First v3", "abcef", 600)), 4U);
}

TEST_F(StoredOrgans, OneThatIsOnlyUnpluggedKeepsItsWorkToItself) {
    app.open(first);
    app.store("general 1", 1);
    rename(scratch.folder / "first", scratch.folder / "unplugged");
    app.open(writeOrgan("choir", "First", "abcx", 700));
    app.store("general 1", 6);
    rename(scratch.folder / "unplugged", scratch.folder / "first");
    EXPECT_EQ(generalOf(first), 1U);
}

TEST_F(StoredOrgans, AnEditionThatWasTriedFirstGoesOnWithTheOldOnesWorkWhenItTakesItsPlace) {
    app.open(first);
    app.store("general 1", 1);
    app.open(writeOrgan("downloads", "First v2", "abcde", 500));
    app->writeNow();
    for (const auto& file : fs::directory_iterator(settings.folder / "pallet/organs"))
        last_write_time(file, last_write_time(file) - std::chrono::hours(1));
    app.open(first);
    app.store("general 1", 2);
    app->writeNow();
    app.open(second);
    remove_all(scratch.folder / "first");
    rename(scratch.folder / "downloads", scratch.folder / "first");
    EXPECT_EQ(generalOf(first), 2U);
    app.store("general 1", 3);
    app.open(second);
    EXPECT_EQ(generalOf(first), 3U);
}

TEST_F(StoredOrgans, ABackupFromBeforeAnUpgradeReachesTheNewEditionAndOneFromAfterItTheNext) {
    app.open(first);
    app.store("general 1", 1);
    app->exportWork(scratch.folder / "before.json");
    remove_all(scratch.folder / "first");
    app.open(writeOrgan("v2", "First v2", "abcde", 500));
    app.store("general 1", 2);
    app->exportWork(scratch.folder / "after.json");
    app->importWork(scratch.folder / "before.json");
    app->writeNow();
    EXPECT_EQ(app.held("general 1"), 1U);

    remove_all(scratch.folder / "v2");
    const Scratch elsewhere;
    point("XDG_CONFIG_HOME", elsewhere.folder);
    Organist there(Organist::app);
    there->importWork(scratch.folder / "after.json");
    there.open(writeOrgan("v3", "First v3", "abcdef", 400));
    EXPECT_EQ(there.held("general 1"), 2U);
}

TEST_F(StoredOrgans, EachVariantOfANewEditionFollowsItsOwn) {
    for (const auto& [name, stop] : {std::pair("1.organ", "a"), {"2.organ", "b"}})
        writeFormer(scratch.path("old disk/") + name, "general 1", stop);
    int hz = 400;
    for (const std::string version : {"v1", "v2"}) {
        for (const unsigned number : {1, 2}) {
            hz += 100;
            const std::string name = std::to_string(number),
                              folder = std::string(version).append("/").append(name),
                              location = renamed(
                                  writeOrgan(folder, version == "v1" ? "First" : "First v2", "abcd", hz),
                                  name + ".organ");
            EXPECT_EQ(generalOf(location), number) << version;
        }
        app.open(second);
        remove_all(scratch.folder / version);
    }
}

TEST_F(StoredOrgans, ADamagedFileOfALaterEditionKeepsItsNamedFilesAndHistory) {
    Organist daw(Organist::host);
    daw.open(first);
    daw.store("general 1", 5);
    daw->combinationFiles().save(daw.console(), "Advent");
    daw.open(writeOrgan("first", "First v2", "abcde", 500));
    daw.restart();
    damageOrgans();
    daw.open(first);
    EXPECT_THAT(daw->combinationFiles().names(), ElementsAre("Advent"));
    EXPECT_THAT(daw.causes(), testing::Contains("Set general 1"));
}

TEST_F(StoredOrgans, WhatAnEarlierReleaseStoresLaterIsFoundToo) {
    writeFormer(first, "general 1", "a");
    app.open(first);
    app.open(second);
    app->writeNow();
    writeFormer(first, "general 1", "d");
    writeFormer(first, "general 1", "d", "Later");
    EXPECT_EQ(generalOf(first), 1U);
    EXPECT_THAT(app->combinationFiles().names(), ElementsAre("Later"));
    app.goBackBefore("What an earlier Pallet kept", false);
    EXPECT_EQ(app.held("general 1"), 8U);
}

TEST_F(StoredOrgans, AnEarlierSessionKeepsItsTuningWhenTheAppIsStartedWithASet) {
    for (const std::string& argument : {first, second}) {
        const Scratch fresh;
        point("XDG_CONFIG_HOME", fresh.folder);
        fresh.write("pallet/session.json", Document::Json{{"format", "pallet-session"},
                                                          {"version", 2},
                                                          {"pitchHz", 415},
                                                          {"organ", {{"location", first}}}}
                                               .dump());
        Player player({.standsAlone = true, .ticksItself = false});
        for (const std::string& location : {argument, first}) {
            player.open(location);
            awaitLoad(player);
            EXPECT_EQ(player.settings().performance.tuning.pitchHz, location == first ? 415 : 440);
        }
    }
}

TEST_F(StoredOrgans, TheAppsSessionDoesNotBringBackAnOlderBindingForEveryOrgan) {
    const MidiTarget next{MidiTarget::Kind::button, Setter::next};
    app.console().midi.bind(next, {MidiBinding::ofProgram(0, 5)});
    app.open(first);
    const std::string session = app->save();
    app.open(second);
    app.console().midi.bind(next, {MidiBinding::ofProgram(0, 9)});
    app->writeNow();
    app.restore(session);
    EXPECT_THAT(app.console().midi.bindingsOf(next), ElementsAre(MidiBinding::ofProgram(0, 9)));
}

TEST_F(StoredOrgans, TheWorkOfAForgottenSetWaitsForThatSetAndNoOther) {
    Organist daw(Organist::host);
    daw.open(first);
    daw.store("general 1", 15);
    const std::string project = daw->save();
    rename(scratch.folder / "first", scratch.folder / "unplugged");
    const Scratch elsewhere;
    point("XDG_CONFIG_HOME", elsewhere.folder);
    Organist there(Organist::host);
    there.restore(project);
    there.open(second);
    there.restart();
    there.open(second);
    EXPECT_EQ(there.held("general 1"), 0U);
    rename(scratch.folder / "unplugged", scratch.folder / "first");
    there.open(first);
    EXPECT_EQ(there.held("general 1"), 15U);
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
    const std::string added = scratch.write("a/Flute/072-C.wav", tonePipe(800).bytes());
    app.open(scratch.path("a/Flute"));
    EXPECT_EQ(app->settings().performance.tuning.transpose, 2);
    app->set(settingWithId("transpose"), 3);
    fs::remove(pathFromUtf8(added));
    app.open(scratch.path("b/Flute"));
    app.open(scratch.path("a/Flute"));
    app.open(renamed(scratch.path("a/Flute"), "Flûte"));
    EXPECT_EQ(app->settings().performance.tuning.transpose, 3);
}

TEST_F(StoredOrgans, PistonsAndTrimsFollowARenamedFolderOrDivision) {
    const auto withDivision = [&](const std::string& name) {
        TestOrgan organ;
        organ.set("Organ", "ChurchName=Third");
        organ.set("Manual001", "Name=" + name);
        organ.addToneStop(1, 2, "Name=a");
        organ.addToneStop(1, 2, "Name=b");
        return organ.writeTo(scratch, name + "/");
    };
    scratch.write("Flute/060-C.wav", tonePipe(400).bytes());
    for (const bool isFolder : {true, false}) {
        const auto firstPipe = [&] { return Scopes(app.console().organ).nameOf(Scopes::pipe, 0); };
        const std::string old = isFolder ? scratch.path("Flute") : withDivision("Great");
        app.open(old);
        app.edits().setTrim(nullptr, firstPipe(), &Trim::cents, 9);
        app.store("frame 000", 1);
        app->combinationFiles().save(app.console(), "Advent");
        app->writeNow();
        Organist daw(Organist::host);
        daw.open(old);
        const std::string project = daw->save(),
                          now = isFolder ? renamed(old, "Gedackt") : withDivision("I. Great");
        remove_all(scratch.folder / "Great");

        app.open(now);
        EXPECT_EQ(app.held("frame 000"), 1U);
        EXPECT_THAT(app.voicing().trims, ElementsAre(testing::Key(firstPipe())));
        app.store("frame 000", 0);
        app->combinationFiles().load(app.console(), "Advent");
        EXPECT_EQ(app.held("frame 000"), 1U);
        daw.restart();
        daw.restore(project);
        daw->locate(now);
        daw->waitUntilLoaded();
        EXPECT_EQ(daw.held("frame 000"), 1U);
        auto again = Document::Json::parse(project);
        again["organ"]["location"] = now;
        daw.restore(again.dump());
        EXPECT_EQ(daw.held("frame 000"), 1U);
    }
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
    EXPECT_THAT(there->prompt().text, HasSubstr("2 organs"));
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

TEST_F(StoredOrgans, ABackupReachesAnotherEditionAndHidesNoEarlierReleasesWork) {
    const MidiTarget next{MidiTarget::Kind::button, Setter::next};
    writeFormer(first, "general 1", "a");
    app.open(first);
    app.console().midi.bind(next, {MidiBinding::ofProgram(0, 5)});
    app->exportWork(scratch.folder / "all.json");
    app.open(second);
    app.restart();
    remove_all(settings.folder / "pallet");

    writeFormer(first, "general 1", "d", "Wedding");
    Organist there(Organist::app);
    there.open(renamed(writeOrgan("later", "First v2", "abcde", 500), "v2.organ"));
    there.store("general 2", 2);
    there.open(second);
    there->importWork(scratch.folder / "all.json");
    there->writeNow();
    EXPECT_EQ(there.console().midi.bindingsOf(next).size(), 1U);
    there.open(scratch.path("later/v2.organ"));
    EXPECT_EQ(std::pair(there.held("general 1"), there.held("general 2")), std::pair(1U, 2U));
    there.open(first);
    EXPECT_THAT(there->combinationFiles().names(), ElementsAre("Wedding"));
}

TEST_F(StoredOrgans, AnExportNamesWhatIsDamagedAndNeverReplacesWorkWithNothing) {
    const fs::path file = scratch.folder / "all.json";
    app.open(first);
    app.store("general 1", 1);
    settings.write("pallet/organs/broken.json", "{");
    app->exportWork(file);
    EXPECT_THAT(joined(app->warnings()), HasSubstr("broken.json: is damaged"));
    const std::string good = scratch.read("all.json");
    const Scratch elsewhere;
    EXPECT_THAT(errorOf([&] { UserFiles({}, elsewhere.folder).exportTo(file); }), HasSubstr("left as it is"));
    EXPECT_EQ(scratch.read("all.json"), good);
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
