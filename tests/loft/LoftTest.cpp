#include "loft/Loft.h"
#include "console/midi/DeviceNames.h"
#include "loft/ConsoleSetUp.h"
#include "support/Test.h"

namespace pallet::test {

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
        loft.waitUntilLoaded();
    }

    static Signal play(Loft& loft, std::size_t frames) {
        Signal left(frames), right(frames);
        loft.stage.begin({.gainDb = 0});
        loft.stage.render({{left.data(), right.data()}}, frames);
        return left;
    }

    const std::string first = writeOrgan("first", 400), second = writeOrgan("second", 1000);
};

TEST_F(LoftTest, TheOldOrganPlaysUntilTheNewOneTakesOverItsKeys) {
    Loft loft;
    openNow(loft, first);
    loft.prepare(rate);
    play(loft, 1);
    loft.stage.handle(keyDown(60));
    openNow(loft, scratch.write("broken.organ", "[Organ]\n"));
    EXPECT_EQ(loft.status().phase, Phase::failed);
    EXPECT_EQ(loft.choice().location, first);
    loft.open(second);
    while (loft.status().phase == Phase::loading) {
        const Signal heard = play(loft, ms(20));
        EXPECT_GT(rmsDb(heard), -20);
    }
    play(loft, ms(100));
    EXPECT_LT(spuriousDb(play(loft, ms(100)), 1000), -80);
    EXPECT_THAT(loft.files.preferences().recent, ElementsAre(second, first));
}

TEST_F(LoftTest, ACancelledLoadLeavesTheOldOrgan) {
    Loft loft;
    openNow(loft, first);
    loft.open(demoPackage());
    loft.cancel();
    loft.waitUntilLoaded();
    EXPECT_EQ(loft.status().phase, Phase::ready);
    EXPECT_EQ(loft.console()->instrument->location, first);
}

TEST_F(LoftTest, PistonsAndMappingsAreKeptForEachOrganAndKeyboardsCarryOver) {
    const MidiTarget piston{MidiTarget::Kind::piston, 0};
    {
        Loft loft;
        openNow(loft, first);
        Console& console = *loft.console();
        console.registration.setSetting(true);
        console.registration.press(0);
        console.midi.bind(piston, {MidiBinding::ofProgram(0, 5)});
        console.midi.setChannels(2, 1 << 8);
    }
    Loft loft;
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
    Loft loft;
    loft.restore(saved);
    loft.waitUntilLoaded();
    EXPECT_EQ(loft.status().phase, Phase::missing);
    EXPECT_THAT(loft.status().message, HasSubstr(saved.location));
    EXPECT_EQ(loft.choice(), saved);
    loft.locate(first);
    loft.waitUntilLoaded();
    EXPECT_EQ(loft.choice().location, first);
    EXPECT_FALSE(loft.console()->registration.isDrawn(0));
}

TEST_F(LoftTest, AFolderOpensAsItsOrganUnlessItWasSavedAsBareSamples) {
    Loft loft;
    loft.restore({scratch.path("first")});
    loft.waitUntilLoaded();
    loft.changeOptions({MemoryMode::compact});
    loft.waitUntilLoaded();
    EXPECT_EQ(loft.console()->organ.manuals.size(), 1U);
    openNow(loft, scratch.path("first"));
    EXPECT_EQ(loft.choice().location, first);
}

TEST_F(LoftTest, TheSetUpAndTheStepperHoldForEveryOrganAndFilesKeepAService) {
    const MidiTarget next{MidiTarget::Kind::button, Setter::next};
    {
        Loft loft;
        openNow(loft, first);
        Console& console = *loft.console();
        ConsoleSetUp setUp(loft.files, loft.console());
        const auto answer = [&](const char* device) {
            console.midi.apply({MidiMessage::noteOn, 60, 99, deviceNumber(device)});
            console.midi.digest(0);
            return setUp.keepUp();
        };
        EXPECT_EQ(answer("Lower"), "Press a key on manual 2.");
        EXPECT_EQ(answer("Lower"), "Press a key on manual 2.");
        setUp.skip();
        EXPECT_THAT(answer("Pedals"), HasSubstr("shoe 1"));
        console.midi.bind(next, {MidiBinding::ofProgram(0, 5)});
        console.registration.setSetting(true);
        console.setter.goToFrame(0);
        loft.library.save(console, "Easter: Day");
    }
    Loft loft;
    openNow(loft, second);
    EXPECT_EQ(loft.console()->midi.bindingsOf({MidiTarget::Kind::keyboard, 2}).at(0).device, "Pedals");
    EXPECT_EQ(loft.console()->midi.bindingsOf(next).size(), 1U);
    openNow(loft, first);
    Console& console = *loft.console();
    console.setter.press(Setter::erase);
    console.registration.cancel();
    console.setter.press(Setter::nextFile);
    while (!console.registration.isDrawn(0))
        std::this_thread::yield();
    EXPECT_THAT(loft.files.combinationFiles(*console.instrument),
                ElementsAre("Before the last load", "Easter- Day"));
}

TEST_F(LoftTest, AnEncodingIsRememberedForItsOrgan) {
    TestOrgan organ;
    organ.set("Organ", "ChurchName=Ro\xf8");
    organ.addToneStop(1, 1, "Name=Flute");
    const auto path = organ.writeTo(scratch, "czech/");
    for (const bool chosen : {true, false}) {
        Loft loft;
        openNow(loft, path);
        if (chosen)
            loft.changeOptions({.encoding = "windows-1250"});
        loft.waitUntilLoaded();
        EXPECT_EQ(loft.console()->organ.name, "Roř");
    }
}

TEST_F(LoftTest, ASetThatIsTooLargeCanBeLoadedCompactWithItsRegistration) {
    Loft loft;
    loft.restore({first, {.memoryLimitBytes = 350'000}, {.drawn = {{"Manual 1/Flute", false}}}});
    loft.waitUntilLoaded();
    ASSERT_EQ(loft.status().phase, Phase::tooLarge);
    EXPECT_TRUE(loft.status().compactFits);
    loft.changeOptions({MemoryMode::compact, 350'000});
    loft.waitUntilLoaded();
    EXPECT_EQ(loft.status().phase, Phase::ready);
    EXPECT_EQ(loft.choice().options.memory, MemoryMode::compact);
    EXPECT_FALSE(loft.console()->registration.isDrawn(0));
}

} // namespace pallet::test
