#include "import/TemperamentFile.h"
#include "remote/RemoteTest.h"
#include "remote/api/PartIds.h"
#include "support/TestHauptwerk.h"

namespace pallet::test {

class Tablets : public WithRemote {
protected:
    static Json stamped(const std::string& id, const Json& edition, double ageSeconds) {
        return {{"stamp",
                 {{"id", id}, {"edition", edition}, {"clockMs", 1000 * (steadySeconds() - ageSeconds)}}}};
    }

    std::string idOfOrgan(const std::string& name) {
        std::string id;
        post("library");
        waitUntil("the library to be read", [&] { return !player->library().isLooking(); });
        for (const Json& organ : get("library"))
            id = organ["name"] == name ? organ["id"].get<std::string>() : id;
        return id;
    }
};

TEST_F(Tablets, AStopThatIsDrawnSoundsAndPanicSilencesIt) {
    EXPECT_EQ(get("state")["organ"]["name"], "first");
    ASSERT_EQ(post("buttons/cancel"), 200);
    play(64, {keyDown(60)});
    EXPECT_THAT(tonesHeld(), IsEmpty());
    const Json stop =
        get("state")["drawstops"][player->console()->organ.drawstops[0].name == "Flute" ? 0 : 1];
    EXPECT_EQ(stop["name"], "Flute");
    EXPECT_EQ(ask("POST", "drawstops/" + stop["slot"].dump(), R"({"drawn": true})").json()["drawn"], true);
    EXPECT_THAT(tonesHeld(), ElementsAre(400));
    ASSERT_EQ(post("settings/gain", {{"value", -6}}), 200);
    play(ms(200));
    EXPECT_NEAR(partialDb(play(ms(100))[0], 400), fullDb - 6, 0.1);
    ASSERT_EQ(post("panic"), 200);
    EXPECT_THAT(tonesHeld(), IsEmpty());
}

TEST_F(Tablets, EachRefusalHasItsCauseAndChangesNothing) {
    const Json before = get("state")["drawstops"];
    const std::string drawn = R"({"drawn": true})";
    for (const auto& [route, body, status, cause] :
         std::vector<std::tuple<std::string, std::string, int, const char*>>{
             {"drawstops/1", "", 400, "drawn"},
             {"drawstops/1", R"({"drawn": 1})", 400, "true or false"},
             {"drawstops/1", R"({"drawn": true)", 400, "not JSON"},
             {"drawstops/1", "{\"drawn\": \"\xff\"}", 400, "not JSON"},
             {"drawstops/1", "[true]", 400, "object"},
             {"drawstops/1", std::string(4000, '['), 400, "nests"},
             {"drawstops/1", R"({"drawn": true, "stamp": 3})", 400, "stamp"},
             {"drawstops/0", drawn, 404, "no drawstop 0"},
             {"drawstops/3", drawn, 404, "no drawstop 3"},
             {"drawstops/-1", drawn, 404, "no drawstop"},
             {"drawstops/4294967297", drawn, 404, "no drawstop"},
             {"buttons/control-1", "", 404, "no button"},
             {"shoes/swell-1", R"({"position": 1.5})", 400, "from 0 to 1"},
             {"settings/pitch", R"({"value": 1e999})", 400, "not JSON"},
             {"settings/temperament", R"({"value": "x"})", 400, "equal"},
             {"settings/impulse", R"({"value": "x"})", 404, "no setting"},
             {"frames/1000", R"({"act": "go"})", 404, "no frame"},
             {"prompt", R"({"answer": "Locate..."})", 409, "no answer"},
             {"state", "", 405, "GET"},
             {"nothing", "", 404, "no such route"}}) {
        const Client::Reply reply = ask("POST", route, body);
        EXPECT_EQ(reply.status, status) << route << body;
        EXPECT_THAT(reply.json()["error"].get<std::string>(), HasSubstr(cause));
    }
    EXPECT_EQ(get("state")["drawstops"], before);
}

TEST_F(Tablets, AStampedPressActsOnceNeverLateAndOnlyOnItsOrgan) {
    const Json edition = get("state")["edition"];
    EXPECT_EQ(post("buttons/next", stamped("late", edition, 1.5)), 409);
    EXPECT_EQ(post("buttons/next", stamped("of another start", edition, -1000)), 409);
    EXPECT_EQ(post("buttons/next", stamped("of another organ", "other", 0)), 409);
    EXPECT_EQ(player->console()->setter.frame, 0);
    const Json press = stamped("once", edition, -0.9); // so that a slow test has two seconds
    EXPECT_EQ(post("buttons/next", press), 200);
    post("buttons/next", press);
    EXPECT_EQ(player->console()->setter.frame, 1);
}

TEST_F(Tablets, TheEventsAddUpToTheStateWhoeverChangesIt) {
    post("drawstops/1", {{"drawn", true}}); // news that nobody has read must not reach a later stream
    post("drawstops/1", {{"drawn", false}});
    Client stream(portIn(link()));
    ASSERT_EQ(stream.ask("GET /api/v1/events", bearing(tokenIn(link()))).status, 200);
    Json followed;
    const auto followUntil = [&](const char* pointer, const Json& value) {
        const Deadline deadline(pointer);
        while (followed.is_null() || followed[Json::json_pointer(pointer)] != value)
            if (const auto [name, data] = stream.nextEvent(); name != "clock")
                followed = name == "state" ? data : followed.patch(data);
    };
    followUntil("/drawstops/0/drawn", false);
    player->console()->registration.draw(player->console()->organ.drawstops[0].control, true);
    followUntil("/drawstops/0/drawn", true);
    player->console()->registration.setSwell(0, 0.25f);
    followUntil("/shoes/1/position", 0.25);
    set("transpose", 2);
    followUntil("/unusualTuning", {"Transposed +2"});
    post("frames/0", {{"act", "rename"}, {"name", "Hymn\n\n<b>"}});
    followUntil("/stepper/frame/name", get("frames")[0]["name"]);
    open(writeOrgan("second"));
    followUntil("/organ/name", "second");
    followUntil("/load/phase", "ready");
    for (const char* section : {"edition", "organ", "drawstops", "buttons", "shoes", "stepper", "settings"})
        EXPECT_EQ(followed[section], get("state")[section]) << section;
}

TEST_F(Tablets, AnOrganThatIsClosedIsNotKeptInMemory) {
    get("state");
    const std::weak_ptr<LiveConsole> first = player->console();
    open(writeOrgan("second"));
    waitUntil("the first organ to be freed", [&] {
        play(64);
        tick();
        return first.expired();
    });
    EXPECT_EQ(get("state")["organ"]["name"], "second");
}

TEST_F(Tablets, FramesAreStoredListedAndUndone) {
    for (const char* button : {"cancel", "set", "next"})
        post(std::string("buttons/") + button);
    post("drawstops/1", {{"drawn", true}});
    post("frames/2", {{"act", "store"}});
    const Json revision = get("state")["stepper"]["revision"];
    post("frames/2", {{"act", "rename"}, {"name", "Amen"}});
    EXPECT_NE(get("state")["stepper"]["revision"], revision);
    post("frames/1", {{"act", "go"}});
    EXPECT_EQ(get("state")["drawstops"][0]["drawn"], false);
    post("frames/0", {{"act", "delete"}});
    EXPECT_EQ(get("frames")[1]["name"], "Amen");
    EXPECT_THAT(get("frames")[1]["draws"], testing::SizeIs(1));
    post("buttons/undo");
    waitUntil("the undo", [&] { return get("frames")[2]["name"] == "Amen"; });
}

TEST_F(Tablets, OrgansAndSongsGoByTheirIdsAndNoOtherFileIsRead) {
    const std::string second = writeOrgan("second");
    EXPECT_EQ(post("library/" + remote::idOfFile(second)), 404);
    player->library().addFolder(utf8(scratch.folder));
    EXPECT_EQ(post("library/" + idOfOrgan("second")), 200);
    awaitLoad(*player);
    EXPECT_EQ(player->console()->instrument->location, second);
    EXPECT_THAT(get("library").dump(), Not(HasSubstr(utf8(scratch.folder))));
    for (const char* kind : {"library/", "songs/"})
        for (const std::string& name :
             {path, std::string("demo"), std::string("builtin"), std::string("..%2f..")})
            EXPECT_EQ(post(kind + name), 404) << name;
    for (const std::string& file :
         {"/" + utf8(remote::Pairing::file()), "/../.." + path, std::string("/types.d.ts")})
        EXPECT_EQ(Client(portIn(link())).ask("GET " + file, "").status, 404) << file;
    EXPECT_EQ(post("songs/" + get("songs")[0]["id"].get<std::string>()), 200);
    EXPECT_EQ(get("state")["song"]["playing"], true);
    EXPECT_EQ(post("song", {{"act", "pause"}}), 200);
    EXPECT_EQ(get("state")["song"]["playing"], false);
}

TEST_F(Tablets, AStopIsLearntAndTheConsoleIsSetUpWithNoScreen) {
    const std::string menu = "menus/" + get("state")["drawstops"][0]["part"].get<std::string>();
    EXPECT_EQ(post(menu, {{"labels", {"Unlearn"}}}), 409);
    EXPECT_EQ(post(menu, {{"labels", {get(menu)[0]["label"]}}}), 200);
    play(64, {keyDown(20, 9), keyUp(20, 9)});
    for (int ticks = 0; ticks < 40; ++ticks)
        tick(0.1);
    EXPECT_THAT(get(menu).dump(), HasSubstr("channel 10"));
    EXPECT_EQ(post("set-up", {{"act", "start"}}), 200);
    tick();
    EXPECT_EQ(get("state")["setUp"]["parts"][0]["isAsked"], true);
    EXPECT_EQ(post("prompt", {{"answer", get("state")["prompt"]["answers"].back()}}), 200);
    player->audioChoice().show({.names = {"ALSA: One", "ALSA: Two"}});
    EXPECT_EQ(post("devices", {{"audio", "ALSA: Two"}}), 200);
    EXPECT_EQ(player->audioChoice().takeWish()->name, "ALSA: Two");
}

TEST_F(Tablets, WhatSpringsBackIsLetGoWhenTheTabletFallsSilent) {
    open(richHauptwerk().writeTo(scratch));
    const Json stops = get("state")["drawstops"];
    const auto sprung =
        std::find_if(stops.begin(), stops.end(), [](const Json& stop) { return stop["springsBack"]; });
    ASSERT_NE(sprung, stops.end());
    post("drawstops/" + (*sprung)["slot"].dump(), {{"drawn", true}});
    for (const bool drawn : {true, false}) {
        for (int ticks = 0; ticks < 8; ++ticks)
            tick();
        EXPECT_EQ(get("state")["drawstops"][sprung - stops.begin()]["drawn"], drawn);
    }
}

TEST_F(Tablets, APanelIsWorkedAndOnlyAPictureIsSentAsOne) {
    open(richHauptwerk().writeTo(scratch));
    const Json elements = get("panels/1")["elements"];
    const auto knob = std::find_if(elements.begin(), elements.end(),
                                   [](const Json& each) { return each["takes"] == "press"; }) -
                      elements.begin();
    EXPECT_EQ(post("panels/1/elements/" + std::to_string(knob + 1)), 200);
    EXPECT_EQ(get("state")["looks"][0][knob], 1);
    const std::string route = "pictures/" + get("panels/2")["elements"][0]["pictures"][0].dump();
    EXPECT_THAT(ask("GET", route).head, HasSubstr("image/"));
    for (const auto& entry : fs::recursive_directory_iterator(scratch.folder))
        if (entry.path().extension() == ".bmp")
            writeSecretFile(entry.path(), "a private letter");
    const Client::Reply reply = ask("GET", route);
    EXPECT_EQ(reply.status, 404);
    EXPECT_THAT(reply.body, Not(HasSubstr("letter")));
}

TEST_F(Tablets, AnAddedCouplerIsDrawnAndShownAndAKeyboardTransferred) {
    const Json keyboard = get("state")["organ"]["keyboards"][0];
    const Json coupler = keyboard["divisions"][1]["couplers"][AddedCoupler::unison];
    const std::string route = "couplers/" + coupler["id"].get<std::string>();
    EXPECT_EQ(coupler["name"], "Manual 2 to Manual 1");
    play(64, {keyDown(60)});
    ASSERT_EQ(post(route, {{"drawn", true}}), 200);
    EXPECT_THAT(tonesHeld(), ElementsAre(400, 1000));
    EXPECT_EQ(get("state")["unusual"], Json::array({"Manual 2 to Manual 1"}));
    ASSERT_EQ(post(route, {{"shown", true}, {"drawn", false}}), 200);
    EXPECT_EQ(get("state")["couplers"],
              (Json{{"drawn", Json::array()}, {"shown", Json::array({coupler["id"]})}}));
    EXPECT_EQ(post("couplers/control-1", {{"drawn", true}}), 404);
    ASSERT_EQ(post("buttons/" + keyboard["transfers"][1].get<std::string>()), 200);
    EXPECT_THAT(tonesHeld(), ElementsAre(1000));
}

TEST_F(Tablets, ATemperamentIsSentAsItsTextAndTheCompassIsASetting) {
    const Client::Reply refused =
        ask("POST", "temperament", Json{{"name", "mine.scl"}, {"text", "Mine\n7\n"}}.dump());
    EXPECT_EQ(refused.status, 400);
    EXPECT_THAT(refused.body, HasSubstr("mine.scl: line 2"));
    ASSERT_EQ(post("temperament", {{"name", "mine.scl"}, {"text", writeTemperament({9}, "Mine")}}), 200);
    EXPECT_EQ(get("state")["settings"]["temperament"], "own");
    EXPECT_EQ(player->settings().performance.tuning.offsetOf(60), 9);
    ASSERT_EQ(post("settings/compass", {{"value", "88"}}), 200);
    awaitLoad(*player);
    EXPECT_EQ(player->console()->organ.manuals[0].playableKeys, 88);
}

} // namespace pallet::test
