#include "loader/cache/CacheFolder.h"
#include "player/PlayerTest.h"

namespace pallet::test {

class PlayersLibrary : public WithPlayer {
protected:
    PlayersLibrary() { start(alone); }

    std::vector<Library::Entry> look(const std::string& words = {}) {
        player->library().lookAgain();
        waitUntil("the library", [&] { return !player->library().isLooking(); });
        return player->library().entries(words);
    }
};

TEST_F(PlayersLibrary, ItListsRecentOrgansAndThoseInThePlayersFoldersEachOnce) {
    TestOrgan organ(2, true);
    organ.set("Organ", "ChurchName=St Anne|OrganBuilder=Cavaill\xc3\xa9-Coll");
    for (int manual = 0; manual < 3; ++manual)
        organ.addToneStop(manual, 2);
    const std::string deep = organ.writeTo(scratch, "France/Anne/");
    scratch.write("broken.orgue", "It was cut off");
    player->library().addFolder(utf8(scratch.folder));
    const auto all = look();
    EXPECT_EQ(all.front().source, Library::Entry::Source::recent);
    EXPECT_EQ(all.back().source, Library::Entry::Source::builtin);
    EXPECT_EQ(std::ranges::count(all, "first", [](const auto& entry) { return entry.card->name; }), 1);
    const auto found = look("coll anne");
    ASSERT_EQ(found.size(), 1U);
    EXPECT_EQ(pathFromUtf8(found[0].location), pathFromUtf8(deep));
    EXPECT_THAT(found[0].card->size(), HasSubstr("2 manuals and pedal, 3 stops, about "));
    EXPECT_THAT(look("broken").at(0).card->fault, HasSubstr("broken.orgue: is a damaged package"));
    player->library().removeFolder(utf8(scratch.folder));
    EXPECT_THAT(look("anne"), IsEmpty());
}

TEST_F(PlayersLibrary, AnOrganWhoseDiskHasGoneSaysSoAndCanBeForgotten) {
    fs::rename(scratch.folder / "first", scratch.folder / "away");
    EXPECT_THAT(look().front().card->fault, HasSubstr("cannot be found"));
    player->library().forgetRecent(look().front().location);
    EXPECT_NE(look().front().source, Library::Entry::Source::recent);
}

TEST_F(PlayersLibrary, ACardHasThePanelsPictureAndFollowsItsFile) {
    TestOrgan organ;
    organ.set("Organ", "ChurchName=Red|DispScreenSizeHoriz=400|DispScreenSizeVert=200|NumberOfImages=1");
    organ.addToneStop(1, 2, "Displayed=Y|PositionX=330|PositionY=0");
    organ.files["red.bmp"] = bmpFile(20, 20, 24, [](int /*x*/, int /*y*/) { return 0xff0000U; });
    organ.set("Image001", "Image=red.bmp|Width=200|Height=200");
    const std::string location = organ.writeTo(scratch, "red/");
    const OrganCard card = cardOf(location);
    ASSERT_EQ(std::pair(card.picture.width, card.picture.height), std::pair(240, 120));
    EXPECT_THAT(std::span(card.picture.rgb).subspan(std::size_t{3} * (60 * 240 + 60), 3),
                ElementsAre(255, 0, 0));
    EXPECT_EQ(cardOf(location), card);
    for (const auto& kept : fs::directory_iterator(CacheFolder().cards()))
        fs::resize_file(kept, 100);
    EXPECT_EQ(cardOf(location), card);
    organ.set("Organ", "ChurchName=Crimson");
    EXPECT_EQ(cardOf(organ.writeTo(scratch, "red/")).name, "Crimson");
    CacheFolder().clear();
    EXPECT_FALSE(exists(CacheFolder().cards()));
}

TEST_F(PlayersLibrary, RanksAreLeftOutByPerspectiveDivisionOrNoises) {
    TestOrgan organ(2);
    for (const char* view : {"Front", "Rear"})
        for (int manual = 1; manual <= 2; ++manual)
            organ.addToneStop(manual, 2, std::string("Name=Flute 8' (") + view + ")", 600 * manual - 200);
    organ.addToneStop(1, 2, "Name=Key action noise", 3000);
    open(organ.writeTo(scratch, "wet/"));
    const std::vector<RankGroup> groups = *player->status().ranks;
    std::vector<std::string> lines;
    lines.reserve(groups.size());
    for (const RankGroup& group : groups)
        lines.push_back(lowerAscii(group.title) + " " + std::to_string(group.labels.size()));
    ASSERT_THAT(lines,
                testing::UnorderedElementsAre("front 2", "rear 2", "manual 1 2", "manual 2 2", "noises 1"));
    LoadOptions options;
    groups[2].toggle(options.unloadedRanks);
    EXPECT_EQ(groups[0].countLoaded(options.unloadedRanks), 1);
    player->changeOptions(options);
    awaitLoad(*player);
    play(1, {keyDown(60, 0), keyDown(60, 1)});
    EXPECT_THAT(tonesHeld(), ElementsAre(1000));
    groups[2].toggle(options.unloadedRanks);
    EXPECT_THAT(options.unloadedRanks, IsEmpty());
}

} // namespace pallet::test
