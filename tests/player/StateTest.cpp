#include "player/PlayerTest.h"

namespace pallet::test {

using PlayersState = WithPlayer;

TEST_F(PlayersState, EachReleasedSessionIsSavedAgainWholeWhileItsSetIsMissing) {
    for (const char* name : {"session-v1.json", "session-v2.json", "session-v3.json"}) {
        const std::string saved = readFile(fs::path(PALLET_FIXTURES) / name, SIZE_MAX);
        player.emplace(inHost);
        player->restore(saved);
        awaitLoad(*player);
        EXPECT_EQ(player->settings().performance.tuning.pitchHz, 415);
        const auto again = Document(Session::format, player->save(), "state").as<Session>();
        auto wanted = Document(Session::format, saved, "state").as<Session>();
        wanted.organ.mirrorsOrganFile = false; // which only the app's own can say
        EXPECT_EQ(again, wanted) << name;
    }
}

TEST_F(PlayersState, InTheAppThePlayersSettingsStayAndAnOrgansGoWithIt) {
    start(alone);
    const auto second = writeOrgan("second");
    const auto valueOf = [&](const Setting& setting) {
        return setting.isIn<Settings>()  ? player->get(setting)
               : setting.isIn<Voicing>() ? setting.in<Voicing>().read(player->console()->voicer.get())
                                         : setting.in<LoadOptions>().read(player->status().options);
    };
    for (const Setting& setting : allSettings()) {
        if (setting.kind == Setting::Kind::file)
            continue;
        const double value = setting.kind == Setting::Kind::bytes ? 1e9
                             : setting.nearest(setting.usual + 5) != setting.usual
                                 ? setting.nearest(setting.usual + 5)
                                 : setting.nearest(setting.usual == 1 ? 0 : 1);
        ASSERT_NE(value, setting.usual) << setting.id;
        if (setting.isIn<Settings>()) {
            player->set(setting, value);
        } else if (setting.isIn<Voicing>()) {
            player->voicingEdits(player->console())->change("A test", nullptr, [&](Voicing& voicing) {
                setting.in<Voicing>().write(voicing, value);
            });
        } else {
            LoadOptions options;
            setting.in<LoadOptions>().write(options, value);
            player->changeOptions(options);
            awaitLoad(*player);
        }
        open(second);
        EXPECT_EQ(valueOf(setting), setting.owner == Setting::Owner::player ? value : setting.usual)
            << setting.id;
        open(path);
        EXPECT_EQ(valueOf(setting), value) << setting.id;
    }
}

TEST_F(PlayersState, OneThatStandsAloneWritesItsSessionAsItChangesAndComesBackToIt) {
    start(alone);
    set("pitch", 415);
    waitUntil("the session to be written", [&] {
        tick();
        return exists(settings.folder / "pallet/session.json");
    });
    EXPECT_THAT(settings.read("pallet/session.json"), HasSubstr("415.0"));
    player->console()->registration.draw(0, false); // with no tick after it
    player.emplace(alone);
    awaitLoad(*player);
    EXPECT_EQ(player->console()->instrument->location, path);
    EXPECT_FALSE(player->console()->registration.isDrawn(0));
    EXPECT_EQ(player->settings().performance.tuning.pitchHz, 415);
}

TEST_F(PlayersState, OneInAHostLeavesTheAppsSessionAlone) {
    start(inHost);
    tick(2);
    player.reset();
    EXPECT_FALSE(exists(settings.folder / "pallet/session.json"));
}

TEST_F(PlayersState, AMissingRoomIsNamedAndItsPathKept) {
    start(inHost);
    player->setPath(settingWithId("impulse"), scratch.path("gone.wav"));
    EXPECT_THAT(player->warnings(),
                ElementsAre(AllOf(HasSubstr("gone.wav"), HasSubstr("built-in room stands in"))));
    EXPECT_THAT(player->save(), HasSubstr("gone.wav"));
}

} // namespace pallet::test
