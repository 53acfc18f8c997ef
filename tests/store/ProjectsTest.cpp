#include "base/SharedFile.h"
#include "store/StoreTest.h"

#ifndef _WIN32
#include <sys/wait.h>
#include <unistd.h>
#endif

namespace pallet::test {

/// A project is saved with two frames, and then the app goes on with the same organ.
class StoredProjects : public StoredWork {
protected:
    StoredProjects() {
        daw.open(first);
        daw.store("frame 000", 1);
        daw.store("frame 001", 2);
        daw.edits().addRoute("a");
        project = daw->save();
        daw.restart();
        app.open(first);
    }

    void setWind(Organist& organist) {
        organist.edits().change("Wind", nullptr, [](Voicing& voicing) { voicing.wind = 0.5; });
        organist->writeNow();
    }

    Organist daw{Organist::host}, app{Organist::app};
    std::string project;
};

TEST_F(StoredProjects, AnOldOneWritesOnlyWhatIsChangedInIt) {
    app.edits().setTrim(nullptr, "organ", &Trim::cents, 5);
    app.edits().addRoute("b");
    app.store("frame 001", 9);
    app->writeNow();
    daw.restore(project);
    EXPECT_EQ(std::pair(daw.frames(2), daw.voicing().trims.size()),
              std::pair(std::vector{1U, 2U}, std::size_t{0}));
    daw.edits().setTrim(nullptr, "organ", &Trim::levelDb, -1);
    daw.edits().addRoute("c");
    daw.press(Setter::erase);
    setWind(daw);
    app->writeNow();
    EXPECT_EQ(app.voicing(),
              (Voicing{.trims = {{"organ", {-1, 5}}}, .routes = {{"a"}, {"b"}, {"c"}}, .wind = 0.5}));
    EXPECT_THAT(app.frames(2), ElementsAre(1, 9));
}

TEST_F(StoredProjects, ADeleteInAShorterOneLeavesTheOrgansLongerSequenceAlone) {
    app.store("frame 002", 3);
    app->writeNow();
    daw.restore(project);
    daw.press(Setter::erase);
    app->writeNow();
    EXPECT_THAT(app.frames(3), ElementsAre(1, 2, 3));
}

TEST_F(StoredProjects, AnOldOneLeavesNewerChoicesOfLoadingAlone) {
    daw.open(first);
    daw->changeOptions({MemoryMode::compact});
    daw->waitUntilLoaded();
    daw.restore(project);
    daw.restart();
    daw.open(first);
    EXPECT_EQ(daw->status().options.memory, MemoryMode::compact);
}

TEST_F(StoredProjects, UndoInOneGivesTheOrganBackItsNewerWork) {
    app.store("frame 001", 9);
    app->writeNow();
    daw.restore(project);
    daw.store("frame 001", 7);
    daw->writeNow();
    app->writeNow();
    EXPECT_EQ(app.held("frame 001"), 7U);
    daw.press(Setter::undo);
    app->writeNow();
    EXPECT_EQ(std::pair(daw.held("frame 001"), app.held("frame 001")), std::pair(2U, 9U));
}

TEST_F(StoredProjects, TheAppStartsFromTheOrgansFileAndNotFromItsOwnOlderCopy) {
    app.console().registration.draw(0, false);
    app.restart();
    const std::string session = settings.read("pallet/session.json");
    daw.restore(project);
    daw.edits().setTrim(nullptr, "organ", &Trim::cents, 5);
    daw->writeNow();
    app.restore(session);
    setWind(app);
    EXPECT_FALSE(app.console().registration.isDrawn(0));
    daw.restart();
    daw.open(first);
    EXPECT_EQ(daw.voicing(), (Voicing{.trims = {{"organ", {0, 5}}}, .routes = {{"a"}}, .wind = 0.5}));
}

TEST_F(StoredProjects, OtherChoicesGoToItsOwnSetWhileThatIsMissingOrLoading) {
    for (const bool missing : {false, true}) {
        if (missing)
            renamed(first, "gone.organ");
        daw.restart();
        daw->restore(project);
        if (missing)
            daw->waitUntilLoaded();
        daw->changeOptions({MemoryMode::compact});
        daw->waitUntilLoaded();
        const auto saved = Document(Session::format, daw->save(), "state").as<Session>().organ;
        EXPECT_EQ(std::tuple(saved.location, saved.options.memory, saved.console.combinations.size()),
                  std::tuple(first, MemoryMode::compact, std::size_t{2}));
    }
}

TEST_F(StoredProjects, OneThatIsLocatedUnderAnotherNameKeepsItsPistonsAndFilesAlsoOnANewComputer) {
    app->combinationFiles().save(app.console(), "Advent");
    app->writeNow();
    const std::string moved = renamed(first, "other name.organ");
    for (const bool isNew : {false, true}) {
        const Scratch elsewhere;
        point("XDG_CONFIG_HOME", isNew ? elsewhere.folder : settings.folder);
        Organist there(Organist::host);
        there.restore(project);
        there->locate(moved);
        there->waitUntilLoaded();
        there.open(second);
        there.open(moved);
        EXPECT_THAT(there.frames(2), ElementsAre(1, 2));
        EXPECT_EQ(there->combinationFiles().names().size(), isNew ? 0U : 1U);
    }
}

TEST_F(StoredProjects, WhatOnlyOneHeldIsInTheHistoryWhenItIsLeftOrItsSetForgotten) {
    for (const bool missing : {false, true}) {
        auto foreign = Document::Json::parse(project);
        foreign["organ"]["console"]["combinations"]["frame 001"]["on"] = {missing ? "Manual 1/c"
                                                                                  : "Manual 1/d"};
        if (missing)
            foreign["organ"]["location"] = scratch.path("gone/old name.organ");
        daw.restore(foreign.dump());
        daw.open(second);
        daw.open(first);
        EXPECT_NE(daw.held("frame 001"), missing ? 4U : 8U);
        daw.goBackBefore(daw.causes().front(), false);
        EXPECT_EQ(daw.held("frame 001"), missing ? 4U : 8U);
    }
}

TEST_F(StoredProjects, TuningAndReverbStayWithTheOrganInTheAppAndWithTheProjectInAHost) {
    const auto tuned = [](Organist& organist) {
        const Settings now = organist->settings();
        return std::tuple(now.performance.tuning, now.reverb, now.performance.gainDb);
    };
    const std::tuple wanted(Tuning{3, 440, 2}, 0.5, -9.0);
    for (Organist* organist : {&app, &daw}) {
        organist->open(first);
        EXPECT_EQ(std::get<Tuning>(tuned(*organist)), Tuning());
        for (const auto& [id, value] :
             {std::pair("temperament", 3.0), {"transpose", 2}, {"reverb", 0.5}, {"gain", -9}})
            (*organist)->set(settingWithId(id), value);
        organist->open(second);
        EXPECT_EQ(tuned(*organist), organist == &app ? std::tuple(Tuning(), 0.0, -9.0) : wanted);
    }
    app.restart();
    app.open(first);
    EXPECT_EQ(tuned(app), wanted);
}

TEST_F(StoredProjects, TheAppPutsBackAnOrgansFileThatIsDamagedUnderIt) {
    app->writeNow();
    damageOrgans();
    app->writeNow();
    EXPECT_THAT(joined(app->warnings()), HasSubstr("set aside"));
    daw.open(first);
    EXPECT_THAT(daw.frames(2), ElementsAre(1, 2));
}

TEST_F(StoredProjects, TheAppsSessionPutsBackWhatTheOrgansFileHasLostOrNeverGot) {
    app->writeNow();
    const std::string session = app->save();
    app.open(second);
    app->writeNow();
    damageOrgans();
    app.restore(session);
    EXPECT_THAT(app.frames(2), ElementsAre(1, 2));

    auto later = Document::Json::parse(session);
    later["organ"]["console"]["combinations"]["frame 001"]["on"] = {"Manual 1/d"};
    app.restore(later.dump());
    app.goBackBefore("The app's last session", false);
    EXPECT_THAT(app.frames(2), ElementsAre(1, 8));
}

TEST_F(StoredProjects, WhatAHostHadOfADamagedFileIsInTheHistoryWhenItIsLeft) {
    app.open(second);
    daw.open(first);
    daw->writeNow();
    damageOrgans();
    daw.store("general 1", 1);
    daw.open(second);
    daw.open(first);
    daw.goBackBefore("A project's own, as it was left", false);
    EXPECT_THAT(daw.frames(2), ElementsAre(1, 2));
}

TEST_F(StoredProjects, UnsavedWorkShowsEvenWhileASetIsMissing) {
    app.disk.full = true;
    app.store("general 1", 1);
    app->writeNow();
    app.open(scratch.path("gone.organ"));
    EXPECT_THAT(app->prompt().text, AllOf(HasSubstr("not saved yet"), HasSubstr("gone.organ")));
}

TEST(SharedSettings, AWriteWaitsForALockThatAnotherHolds) {
    const Scratch scratch;
    const UserFiles files({}, scratch.folder);
    const SharedFile lock(scratch.folder / "lock", SharedFile::Opening::create);
    lock.lock();
    files.changePreferences([](Preferences& preferences) { preferences.setUpOffered = true; });
    waitUntil("the lock to be reported", [&] { return !files.fault().empty(); });
    EXPECT_THAT(scratch.names(), ElementsAre("lock"));
    EXPECT_TRUE(files.preferences().setUpOffered);
    lock.unlock();
    EXPECT_TRUE(files.flush());
    EXPECT_THAT(scratch.read("preferences.json"), HasSubstr("true"));
}

#ifndef _WIN32
TEST(SharedSettings, AllThatTwoProcessesChangeTogetherSurvives) {
    const Scratch scratch;
    const SampleSet set = openSampleSet(std::string(builtinName));
    const pid_t child = fork();
    {
        const UserFiles files({}, scratch.folder);
        const auto organ = files.identify(set);
        for (int number = child == 0 ? 0 : 1; number < 50; number += 2) {
            Change change = Change::now("A test");
            change.after = workOf(ConsoleState{.combinations = {{"frame " + threeDigits(number), {}}}});
            files.commit(organ, change, true);
            files.changePreferences([number](Preferences& preferences) {
                preferences.swappedDevices.insert(std::to_string(number));
            });
            files.flush();
        }
    }
    if (child == 0)
        _exit(0);
    const Deadline deadline("the other process");
    ASSERT_EQ(waitpid(child, nullptr, 0), child);
    const UserFiles files({}, scratch.folder);
    EXPECT_EQ(files.preferences().swappedDevices.size(), 50U);
    EXPECT_EQ(files.organ(*files.identify(set)).console.combinations.size(), 50U);
}
#endif

} // namespace pallet::test
