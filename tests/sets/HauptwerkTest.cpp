#include "base/Text.h"
#include "console/Naming.h"
#include "support/Test.h"
#include "support/TestHauptwerk.h"

namespace pallet::test {
namespace {

std::vector<std::string> knobsOf(const Organ& organ) {
    std::vector<std::string> names;
    for (const Control& control : organ.controls)
        if (control.displayed)
            names.push_back(control.name);
    return names;
}

double heldDb(Rig& rig, double hz) {
    rig.run(ms(700));
    return partialDb(rig.run(ms(200)), hz) + 12.04;
}

} // namespace

TEST(Hauptwerk, EachRouteReachesItsPipesAndOnlyTrueKnobsAreListed) {
    Rig rig(wholeHauptwerk().load());
    EXPECT_THAT(
        knobsOf(rig.console->organ),
        testing::UnorderedElementsAre("Principal 8", "Gedackt 8", "Octave 4", "Swell to Great", "Tremulant"));
    rig.draw("Gedackt 8").ringOut();
    EXPECT_THAT(rig.down(60).sounding(), IsEmpty());
    EXPECT_THAT(rig.draw("Principal 8").sounding(), ElementsAre(400));
    EXPECT_THAT(rig.draw("Octave 4").draw("Swell to Great").sounding(), ElementsAre(400, 500, 800));
    EXPECT_THAT(rig.up(60).sounding(), IsEmpty());
}

TEST(Hauptwerk, TheLongFormMeansTheSame) {
    const std::string text =
        "\xef\xbb\xbf<Hauptwerk FileFormat='Organ'><ObjectList "
        "ObjectType='keyboard'><Keyboard><KeyboardID>1</KeyboardID>"
        "<Name>Manua&#322;</Name><DefaultInputOutputKeyboardAsgnCode>2</DefaultInputOutputKeyboardAsgnCode>"
        "<KeyGen_NumberOfKeys>61</KeyGen_NumberOfKeys><KeyGen_MIDINoteNumberOfFirstKey>36"
        "</KeyGen_MIDINoteNumberOfFirstKey></Keyboard></ObjectList>"
        "<ObjectList ObjectType='Division'><Division><DivisionID>1</DivisionID></Division></ObjectList>"
        "<ObjectList "
        "ObjectType='KeyAction'><KeyAction><SourceKeyboardID>1</SourceKeyboardID><ConditionSwitchID/>"
        "<DestDivisionID>1</DestDivisionID><NumberOfKeys></NumberOfKeys></KeyAction></ObjectList>";
    TestHauptwerk rest(std::vector<std::string>{});
    const std::string compact = rest.addStop(1, 1, "Flute", 400).text();
    Rig rig(loadInstrument(openHauptwerk(text + compact.substr(compact.find("<ObjectList")), rest.files),
                           {.useCache = false}));
    EXPECT_EQ(rig.console->organ.manuals.at(0).name, "Manuał");
    EXPECT_THAT(rig.draw("Flute").down(60).sounding(), ElementsAre(400));
}

TEST(Hauptwerk, SlidersScaleAndABoxHasAShelf) {
    Rig rig(wholeHauptwerk().load());
    const auto move = [&](const std::string& name, float position) {
        rig.console->registration.setSwell(enclosuresNamed(rig.console->organ, name).at(0), position);
    };
    rig.draw("Principal 8").draw("Gedackt 8").down(60).down(60, 1);
    EXPECT_NEAR(heldDb(rig, 400), dbFromGain(63.0 / 127), 0.05);
    move("Front level", 1);
    move("Swell pedal", 0);
    EXPECT_NEAR(heldDb(rig, 400), 0, 0.05);
    EXPECT_THAT(heldDb(rig, 500), AllOf(testing::Lt(-7), testing::Gt(-10)));
    rig.console->voicer.set({});
    EXPECT_NEAR(heldDb(rig, 500), -15, 0.05);
}

TEST(Hauptwerk, ATremulantShakesOnlyThePipesTiedToIt) {
    Rig rig(wholeHauptwerk().load());
    rig.draw("Principal 8").draw("Gedackt 8").draw("Tremulant").down(60).down(60, 1).run(ms(1500));
    const Signal held = rig.run(ms(2000));
    EXPECT_GT(partialDb(held, 506), partialDb(held, 500) - 25);
    EXPECT_LT(partialDb(held, 406), partialDb(held, 400) - 50);
}

TEST(Hauptwerk, AnAlternateRankOrASecondLayerIsARecordedTremulant) {
    TestHauptwerk set;
    set.addKnob(9, "Tremolo")
        .addKnob(1, "Flute")
        .add("Stop", "a=1|c=1|d=1")
        .add("StopRank", "a=1|d=1|m=9|p=2");
    set.add("Rank", "a=1").addPipe(1, 60, 400).add("Rank", "a=2").addPipe(2, 60, 500);
    set.addStop(3, 1, "Gamba", 600, "s=1").addTone(700, "d=4|g=600");
    set.add("Pipe_SoundEngine01_Layer", "a=700|b=600|c=2|d=Y|s=2")
        .add("Pipe_SoundEngine01_AttackSample", "b=700|c=700");
    set.add("ContinuousControl", "a=1").add("ContinuousControl", "a=2");
    set.add("ContinuousControl", "a=3|f=127").add("ContinuousControl", "a=4");
    for (const char* linkage : {"a=3|b=1|h=9", "a=4|b=1|h=9|i=Y", "a=4|b=2|h=9", "a=3|b=2|h=9|i=Y"})
        set.add("ContinuousControlLinkage", linkage);
    Rig rig(set.load());
    EXPECT_THAT(rig.draw("Flute").draw("Gamba").down(60).sounding(), ElementsAre(400, 600));
    EXPECT_THAT(rig.draw("Tremolo").sounding(), ElementsAre(500, 700));
}

TEST(Hauptwerk, EveryWayOfStatingPitchIsObeyed) {
    const auto hzOf = [](const std::string& sample, const std::string& pipe, const std::string& general,
                         double hz) {
        TestHauptwerk set;
        set.general = general;
        set.addKnob(1, "Flute").add("Stop", "a=1|c=1|d=1").add("StopRank", "a=1|d=1").add("Rank", "a=1");
        set.add("Pipe_SoundEngine01", "a=1|b=1|" + pipe).add("Pipe_SoundEngine01_Layer", "a=1|b=1|d=Y");
        set.add("Pipe_SoundEngine01_AttackSample", "b=1|c=500").addTone(500, sample);
        Rig rig(set.load());
        rig.draw("Flute").down(60).run(ms(200));
        return centsOff(rig.run(ms(400)), hz);
    };
    const std::string original = TestHauptwerk().general;
    constexpr double c4 = 261.6256;
    EXPECT_NEAR(hzOf("d=4|g=5e+2", "", original, 500), 0, 0.1);
    EXPECT_NEAR(hzOf("d=4|g=500", "m=470", original, 470), 0, 0.1);
    EXPECT_NEAR(hzOf("d=4|g=500", "f=16", "", 2 * c4), 0, 0.1);
    EXPECT_NEAR(hzOf("d=4|g=500", "f=16|e=3|g=20", "", 2 * c4 * ratioFromCents(20)), 0, 0.1);
    EXPECT_NEAR(hzOf("d=3|e=16|f=59", "f=16", "", 500 * ratioFromCents(100)), 0, 0.1);
    EXPECT_NEAR(hzOf("d=4|g=100", "e=4|g=100", "", 500), 0, 0.1);
    EXPECT_NEAR(hzOf("d=4|g=500", "f=16", "AudioEngine_BasePitchHz=415", 2 * c4 * 415 / 440), 0, 0.1);
}

TEST(Hauptwerk, AttacksGoByTouchAndReleasesByLength) {
    TestHauptwerk set;
    set.addStop(1, 1, "Flute", 400).addTone(500, "d=4|g=400").addTone(600, "d=4|g=400");
    set.add("Pipe_SoundEngine01_AttackSample", "b=400|c=500|h=63");
    set.add("Pipe_SoundEngine01_ReleaseSample", "b=400|c=600|e=1|q=200");
    Rig rig(set.load());
    rig.draw("Flute").down(60).run(ms(100));
    EXPECT_GT(partialDb(rig.up(60).run(ms(150)), 600), -25);
    rig.ringOut();
    EXPECT_THAT(rig.down(60).sounding(), ElementsAre(400));
    EXPECT_LT(partialDb(rig.up(60).run(ms(150)), 600), -50);
    rig.ringOut();
    EXPECT_THAT(rig.down(60, 0, 63).sounding(), ElementsAre(500));
}

TEST(Hauptwerk, AStopThumpsWhenDrawnAndPistonsWork) {
    Rig rig(wholeHauptwerk().load());
    EXPECT_LT(partialDb(rig.run(ms(100)), 3000), -100);
    EXPECT_NEAR(partialDb(rig.draw("Gedackt 8").run(ms(200)), 3000), -12, 1);
    rig.ringOut();
    for (const char* piston : {"General 1", "Reversible"})
        rig.console->registration.press(pistonNamed(rig.console->organ, piston).index);
    EXPECT_THAT(rig.down(60).sounding(), ElementsAre(400));
    EXPECT_TRUE(rig.console->registration.isOn(rig.controlNamed("Swell to Great")));
}

TEST(Hauptwerk, APageIsAPanelEvenWithoutItsPictures) {
    const SampleSet set = wholeHauptwerk().open();
    EXPECT_THAT(set.warnings.lines(), ElementsAre(HasSubstr("packages are not there: 1")));
    ASSERT_EQ(set.panels.panels.size(), 1U);
    const Panel& page = set.panels.panels[0];
    EXPECT_EQ(std::tuple(page.name, page.width, page.height), std::tuple("Jamb", 640, 400));
    const auto knob = std::ranges::find(page.elements, "Principal 8", &PanelElement::name);
    ASSERT_NE(knob, page.elements.end());
    EXPECT_EQ(std::pair(knob->area.x, knob->area.y), std::pair(100, 40));
}

TEST(Hauptwerk, RingsDanglingIdsAndStrayPathsOnlyWarn) {
    TestHauptwerk set;
    set.addStop(1, 1, "Flute", 400, "s=1").add("StopRank", "a=1|d=77");
    set.add("Switch", "a=20|g=N|e=Y").add("Switch", "a=21|g=N");
    set.add("SwitchLinkage", "a=20|b=21|d=N").add("SwitchLinkage", "a=21|b=20");
    set.add("ContinuousControl", "a=1|f=127").add("ContinuousControl", "a=2|f=127");
    set.add("ContinuousControlLinkage", "a=1|b=2").add("ContinuousControlLinkage", "a=2|b=1");
    set.add("Sample", "a=9|b=7|c=..\\..\\secret.wav").add("Pipe_SoundEngine01_AttackSample", "b=400|c=9");
    EXPECT_THAT(joined(set.open().warnings.lines()), AllOf(HasSubstr("77"), HasSubstr("leaves its package")));
    EXPECT_THAT(Rig(set.load()).draw("Flute").down(60).sounding(), ElementsAre(400));
}

TEST(Hauptwerk, ADeclaredCodePageIsObeyed) {
    TestHauptwerk set;
    std::string text = set.addStop(1, 1, "Flute", 400).text();
    text.replace(text.find("UTF-8"), 5, "windows-1250");
    text.replace(text.find(">Test<"), 6, ">Peda\xb3<");
    EXPECT_EQ(openHauptwerk(text, set.files).organ.name, "Pedał");
}

TEST(Hauptwerk, EntitiesAreNotResolved) {
    TestHauptwerk set;
    std::string text = set.addStop(1, 1, "Flute", 400).text();
    text.replace(text.find(">Test<"), 6, ">&e;<");
    text.insert(text.find("<Hauptwerk"), "<!DOCTYPE Hauptwerk [<!ENTITY e 'expanded'>]>");
    EXPECT_EQ(openHauptwerk(text, set.files).organ.name, "&e;");
}

TEST(Hauptwerk, ItsFolderOpensAndWhatIsPackedOrEncryptedIsRefused) {
    const Scratch root, packed;
    TestHauptwerk set;
    set.addStop(1, 1, "Flute", 400).writeTo(root);
    EXPECT_EQ(openSampleSet(utf8(root.folder)).organ.pipes.size(), 1U);
    const auto refusal = [](const std::string& path) { return errorOf([&] { openSampleSet(path); }); };
    EXPECT_THAT(refusal(root.write("A.Organ_Hauptwerk", "\x01\x02")),
                AllOf(HasSubstr("A.Organ"), HasSubstr("encrypted")));
    EXPECT_THAT(refusal(root.write("B.Organ_Hauptwerk_xml", "\x01\x02")), HasSubstr("encrypted"));
    EXPECT_THAT(refusal(root.write("C.Organ_Hauptwerk_xml", set.text().substr(0, 300))),
                HasSubstr("damaged at byte"));
    EXPECT_THAT(refusal(packed.write("A.CompPkg.Hauptwerk.rar", "Rar!")), HasSubstr("Unpack"));
    EXPECT_THAT(refusal(utf8(packed.folder)), HasSubstr("Unpack"));
    set.files["400.wav"] = "scrambled";
    EXPECT_THAT(refusal(set.writeTo(root)), HasSubstr("samples are encrypted"));
}

} // namespace pallet::test
