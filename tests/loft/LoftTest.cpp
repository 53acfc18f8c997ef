#include "loft/Loft.h"
#include "console/midi/DeviceNames.h"
#include "player/ConsoleSetUp.h"
#include "support/Test.h"

namespace pallet::test {

struct LoftParts {
    Stage stage;
    Notices notices;
    const UserFiles files{[this](const std::string& fault) { notices.add(fault); }};
    WorkKeeper keeper{files};
    CombinationFiles combinations{files, keeper, notices};
};

/// A loft with what a player would give it.
struct FurnishedLoft : LoftParts, Loft {
    FurnishedLoft()
        : Loft(LoftParts::stage, LoftParts::files, LoftParts::keeper, LoftParts::combinations,
               LoftParts::notices) {}

    using LoftParts::combinations;
    using LoftParts::files;
    using LoftParts::keeper;
    using LoftParts::stage;
};

class LoftTest : public PrivateFolders {
protected:
    using Phase = Loft::Status::Phase;

    std::string writeOrgan(const std::string& name, int firstHz) {
        TestOrgan organ(2, true);
        organ.set("Organ", "ChurchName=" + name);
        organ.addToneStop(1, 4, "Name=Flute", firstHz);
        return organ.writeTo(scratch, name + "/");
    }

    static void openNow(Loft& loft, const std::string& location) {
        loft.open(location);
        awaitLoad(loft);
    }

    static Signal play(FurnishedLoft& loft, std::size_t frames) {
        Signal left(frames), right(frames);
        loft.stage.begin({.gainDb = 0});
        loft.stage.render({{left.data(), right.data()}}, frames);
        return left;
    }

    const std::string first = writeOrgan("first", 400), second = writeOrgan("second", 1000);
};

TEST_F(LoftTest, TheOldOrganPlaysUntilTheNewOneTakesOverItsKeys) {
    FurnishedLoft loft;
    openNow(loft, first);
    loft.prepare(rate);
    play(loft, 1);
    loft.stage.handle(keyDown(60));
    openNow(loft, scratch.write("broken.organ", "[Organ]\n"));
    EXPECT_EQ(loft.status().phase, Phase::failed);
    EXPECT_EQ(loft.choice().location, first);
    loft.open(second);
    const Deadline deadline("the second organ");
    while (loft.status().phase == Phase::loading) {
        const Signal heard = play(loft, ms(20));
        EXPECT_GT(rmsDb(heard), -20);
    }
    play(loft, ms(100));
    EXPECT_LT(spuriousDb(play(loft, ms(100)), 1000), -80);
    EXPECT_THAT(loft.files.preferences().recent, ElementsAre(second, first));
}

TEST_F(LoftTest, ACancelledLoadLeavesTheOldOrgan) {
    FurnishedLoft loft;
    openNow(loft, first);
    loft.open(demoPackage());
    loft.cancel();
    awaitLoad(loft);
    EXPECT_EQ(loft.status().phase, Phase::ready);
    EXPECT_EQ(loft.console()->instrument->location, first);
}

TEST_F(LoftTest, PistonsAndMappingsAreKeptForEachOrganAndKeyboardsCarryOver) {
    const MidiTarget piston{MidiTarget::Kind::piston, 0};
    {
        FurnishedLoft loft;
        openNow(loft, first);
        LiveConsole& console = *loft.console();
        console.registration.setSetting(true);
        console.registration.press(0);
        console.midi.bind(piston, {MidiBinding::ofProgram(0, 5)});
        console.midi.setChannels(2, 1 << 8);
    }
    FurnishedLoft loft;
    openNow(loft, second);
    EXPECT_EQ(loft.console()->midi.channelsOf(2), 1 << 8);
    EXPECT_THAT(loft.console()->midi.bindingsOf(piston), IsEmpty());
    EXPECT_FALSE(loft.console()->registration.matches(0));
    rename(scratch.folder / "first", scratch.folder / "moved");
    openNow(loft, scratch.path("moved/test.organ"));
    EXPECT_EQ(loft.console()->midi.bindingsOf(piston).at(0).number, 5);
    EXPECT_TRUE(loft.console()->registration.matches(0));
}

TEST_F(LoftTest, AMovedSetIsNamedAndItsStateKeptUntilItIsLocated) {
    const OrganChoice saved{.location = scratch.path("gone/test.organ"),
                            .console = {.drawn = {{"Manual 1/Flute", false}}}};
    FurnishedLoft loft;
    loft.restore(saved);
    awaitLoad(loft);
    EXPECT_EQ(loft.status().phase, Phase::missing);
    EXPECT_THAT(loft.status().message, HasSubstr(saved.location));
    EXPECT_EQ(loft.choice(), saved);
    loft.locate(first);
    awaitLoad(loft);
    EXPECT_EQ(loft.choice().location, first);
    EXPECT_FALSE(loft.console()->registration.isDrawn(0));
}

TEST_F(LoftTest, AFolderOpensAsItsOrganUnlessItWasSavedAsBareSamples) {
    FurnishedLoft loft;
    loft.restore({scratch.path("first")});
    awaitLoad(loft);
    loft.changeOptions({MemoryMode::compact});
    awaitLoad(loft);
    EXPECT_EQ(loft.console()->organ.manuals.size(), 1U);
    openNow(loft, scratch.path("first"));
    EXPECT_EQ(loft.choice().location, first);
}

TEST_F(LoftTest, TheSetUpAndTheStepperHoldForEveryOrganAndFilesKeepAService) {
    const MidiTarget next{MidiTarget::Kind::button, Setter::next};
    {
        FurnishedLoft loft;
        openNow(loft, first);
        LiveConsole& console = *loft.console();
        ConsoleSetUp setUp(loft.files, loft.keeper, loft.console());
        const auto answer = [&](const char* device) {
            console.midi.apply({MidiMessage::noteOn, 60, 99, deviceNumber(device)});
            console.midi.digest(0);
            return setUp.keepUp();
        };
        const std::string question =
            "Press a key on manual 2, your second keyboard from the bottom. On this organ it plays Manual 2.";
        EXPECT_EQ(answer("Lower"), question);
        EXPECT_EQ(answer("Lower"), question);
        setUp.skip();
        EXPECT_THAT(answer("Pedals"), HasSubstr("shoe 1"));
        console.midi.bind(next, {MidiBinding::ofProgram(0, 5)});
        console.registration.setSetting(true);
        console.setter.goToFrame(0);
        loft.combinations.save(console, "Easter: Day");
    }
    FurnishedLoft loft;
    openNow(loft, second);
    EXPECT_EQ(loft.console()->midi.bindingsOf({MidiTarget::Kind::keyboard, 2}).at(0).device, "Pedals");
    EXPECT_EQ(loft.console()->midi.bindingsOf(next).size(), 1U);
    openNow(loft, first);
    LiveConsole& console = *loft.console();
    console.setter.press(Setter::erase);
    console.registration.cancel();
    console.setter.press(Setter::nextFile);
    waitUntil("the next file to be loaded", [&] { return console.registration.isDrawn(0); });
    EXPECT_THAT(loft.combinations.names(), ElementsAre("Easter- Day"));
}

TEST_F(LoftTest, AnEncodingIsRememberedForItsOrgan) {
    TestOrgan organ;
    organ.set("Organ", "ChurchName=Ro\xf8");
    organ.addToneStop(1, 1, "Name=Flute");
    const auto path = organ.writeTo(scratch, "czech/");
    for (const bool chosen : {true, false}) {
        FurnishedLoft loft;
        openNow(loft, path);
        if (chosen)
            loft.changeOptions({.encoding = "windows-1250"});
        awaitLoad(loft);
        EXPECT_EQ(loft.console()->organ.name, "Roř");
    }
}

TEST_F(LoftTest, ASetThatIsTooLargeCanBeLoadedCompactWithItsRegistration) {
    FurnishedLoft loft;
    loft.restore({first, {.memoryLimitBytes = 350'000}, {.drawn = {{"Manual 1/Flute", false}}}});
    awaitLoad(loft);
    ASSERT_EQ(loft.status().phase, Phase::tooLarge);
    EXPECT_EQ(loft.status().fits, MemoryMode::compact);
    loft.changeOptions({MemoryMode::compact, 350'000});
    awaitLoad(loft);
    EXPECT_EQ(loft.status().phase, Phase::ready);
    EXPECT_EQ(loft.choice().options.memory, MemoryMode::compact);
    EXPECT_FALSE(loft.console()->registration.isDrawn(0));
}

TEST_F(LoftTest, WithNoRoomForBothTheOldOrganGoesFirstAndComesBackIfTheNewOneFails) {
    for (const bool hostRuns : {true, false}) {
        FurnishedLoft loft;
        loft.prepare(rate);
        openNow(loft, first);
        play(loft, 1);
        loft.stage.handle(keyDown(60));
        const std::weak_ptr<const SoundBank> old = loft.console()->instrument->bank;
        const LoadOptions tight{MemoryMode::full, old.lock()->memoryBytes() * 3 / 2};
        bool bothHeld = false;
        const Deadline deadline("one organ to make way for the other");
        for (loft.restore({second, tight}); loft.status().phase == Phase::loading;
             std::this_thread::yield()) {
            bothHeld |= loft.console()->instrument->location == second && !old.expired();
            if (const Stage::Access access(loft.stage); access && hostRuns)
                play(loft, ms(5));
        }
        EXPECT_FALSE(bothHeld);
        EXPECT_TRUE(old.expired());
        play(loft, ms(100));
        EXPECT_EQ(partialDb(play(loft, ms(100)), 1000) > -13, hostRuns); // the key is still down

        const auto hollow = writeOrgan("hollow", 400);
        for (int hz = 400; hz < 800; hz += 100)
            fs::resize_file(scratch.folder / "hollow" / (std::to_string(hz) + ".wav"), 20);
        loft.restore({hollow, {MemoryMode::full, 100'000}});
        awaitLoad(loft);
        loft.cancel();
        awaitLoad(loft);
        EXPECT_EQ(loft.console()->instrument->location, second);
        EXPECT_TRUE(loft.console()->instrument->speaks(0));
    }
}

TEST_F(LoftTest, AFirstLoadPlaysItsDrawnStopAndCanBeStoppedAndTakenUpAgain) {
    TestOrgan organ;
    organ.addToneStop(1, 2 * coreCount() + 4, "Name=Late|HarmonicNumber=16|DefaultToEngaged=N", 2000);
    organ.addToneStop(1, 4, "Name=Drawn");
    const auto path = organ.writeTo(scratch, "large/");
    // The cache gets the drawn stop and the outline. Then it is locked, which holds up the other stop.
    loadInstrument(openSampleSet(path), {.unloadedRanks = {"Late"}});
    EXPECT_THROW(loadInstrument(openSampleSet(path), {}, {},
                                {.began = [](const auto& /*instrument*/) { throw Cancelled(); }}),
                 Cancelled);
    FurnishedLoft loft;
    const SharedFile file(cache.folder / cache.names().at(0), SharedFile::Opening::find);
    std::unique_lock held(file);
    loft.prepare(rate);
    loft.open(path);
    waitUntil("the organ to be playable", [&] { return loft.console()->instrument->location == path; });
    const auto instrument = loft.console()->instrument;
    EXPECT_EQ(loft.status().phase, Phase::loading);
    EXPECT_FALSE(instrument->isReady(instrument->organ.drawstops[0]));
    play(loft, 1);
    loft.stage.handle(keyDown(60));
    EXPECT_GT(partialDb(play(loft, ms(200)), 400), -13);
    loft.cancel();
    held.unlock();
    EXPECT_EQ(loft.status().phase, Phase::unfinished);
    loft.changeOptions(loft.status().options);
    awaitLoad(loft);
    EXPECT_EQ(loft.status().phase, Phase::ready);
    EXPECT_TRUE(loft.console()->instrument->speaks(0));
}

} // namespace pallet::test
