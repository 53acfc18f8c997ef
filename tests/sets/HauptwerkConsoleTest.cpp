#include "base/Text.h"
#include "console/Naming.h"
#include "organ/Listing.h"
#include "player/PanelActions.h"
#include "support/Test.h"
#include "support/TestHauptwerk.h"

#include <nlohmann/json.hpp>

namespace pallet::test {
namespace {

/// An untidy definition with its rows shuffled. Of its samples, those named "no" are not there.
SampleSet untidySet() {
    const std::string text = readFile(fs::path(PALLET_FIXTURES) / "untidy.Organ_Hauptwerk_xml", SIZE_MAX);
    std::map<std::string, std::string> files;
    for (std::size_t end = text.find(".wav"); end != std::string::npos; end = text.find(".wav", end + 1))
        if (const std::size_t start = text.rfind('>', end) + 1; text[start] != 'n' && text[start] != 't')
            files[text.substr(start, end + 4 - start)] = "RIFF";
    return openHauptwerk(text, files);
}

std::vector<std::string> offeredOn(const Organ& organ, int manual) {
    std::vector<std::string> names;
    for (const int slot : listDrawstops(organ))
        if (organ.drawstops[slot].manual == manual && !organ.drawstops[slot].hidden)
            names.push_back(organ.drawstops[slot].name);
    return names;
}

std::vector<std::string> facesOf(const Organ& organ, const std::vector<int>& pistons) {
    std::vector<std::string> faces(pistons.size());
    std::ranges::transform(pistons, faces.begin(), [&](int piston) { return faceOf(organ.pistons[piston]); });
    return faces;
}

const PanelElement& elementOf(const Panel& panel, const std::string& name) {
    return panel.elements.at(std::ranges::find(panel.elements, name, &PanelElement::name) -
                             panel.elements.begin());
}

} // namespace

TEST(HauptwerkConsole, APlayerSeesTheOrgansOwnNamesInTheBuildersOrder) {
    const Organ organ = untidySet().organ;
    EXPECT_EQ(manualNamed(organ, "Hoofdwerk"), 1);
    EXPECT_EQ(organ.manuals.back().name, "Pedaal");
    EXPECT_THAT(offeredOn(organ, 0), ElementsAre("Praestant 16", "Octaaf 4", "Tremulant Rugwerk"));
    EXPECT_THAT(offeredOn(organ, none), ElementsAre("Tutti", "Gong"));
    EXPECT_THAT(facesOf(organ, listPistons(organ, 0)), ElementsAre("1", "2", "3", "Cancel"));
    EXPECT_THAT(facesOf(organ, listPistons(organ, none)), ElementsAre("1", "2", "3", "4", "5", "6"));
    EXPECT_THAT(joined(facesOf(organ, listMixerPistons(organ))),
                testing::StartsWith("Store mix 1\nStore mix 2\nStore mix 3"));
    const auto labels = pistonLabels(organ);
    for (int piston = 0; piston < countOf(labels); ++piston)
        EXPECT_EQ(pistonNamed(organ, labels[piston]).index, piston) << labels[piston];

    Console console(organ);
    const MidiTarget cancel = pistonNamed(organ, "Rugwerk/Cancel");
    const int own = controlsNamed(organ, "Rugwerk/Praestant 16").at(0),
              other = controlsNamed(organ, "Pedaal/Praestant 16").at(0);
    for (const int stop : {own, other})
        console.registration.draw(stop, true);
    console.handles.touch(cancel, Handles::Touch::on);
    EXPECT_EQ(std::pair(console.registration.isOn(own), console.registration.isOn(other)),
              std::pair(false, true));
    EXPECT_FALSE(console.handles.isLit(cancel));
}

/// The fixture is what the second release made of that definition.
TEST(HauptwerkConsole, TheSlotsAndNamesOfTheSecondReleaseHold) {
    const Organ organ = untidySet().organ;
    const auto released =
        nlohmann::json::parse(readFile(fs::path(PALLET_FIXTURES) / "untidy-names-v2.json", SIZE_MAX));
    const auto forEach = [&](const char* part, const auto& check) {
        ASSERT_FALSE(released.at(part).empty());
        for (int index = 0; const std::string name : released.at(part)) {
            SCOPED_TRACE(name);
            check(index++, name);
        }
    };
    const PartNames names(organ);
    const Scopes scopes(organ);
    forEach("controls",
            [&](int index, const std::string& name) { EXPECT_EQ(names.controls.at(index), name); });
    forEach("slots", [&](int slot, const std::string& name) {
        EXPECT_EQ(names.controls.at(organ.drawstops.at(slot).control), name);
        const Drawstop& own = organ.drawstops[slot];
        EXPECT_TRUE(own.hidden ||
                    std::ranges::count(controlsNamed(organ, own.formerLabel), own.control) == 1);
    });
    forEach("swells", [&](int index, const std::string& name) { EXPECT_EQ(names.swells.at(index), name); });
    forEach("pistons", [&](int index, const std::string& name) { EXPECT_EQ(names.pistons.at(index), name); });
    forEach("pistonNames",
            [&](int index, const std::string& name) { EXPECT_LE(pistonNamed(organ, name).index, index); });
    forEach("pipes", [&](int pipe, const std::string& name) {
        EXPECT_EQ(scopes.nameOf(Scopes::chest, pipe) + ", " + scopes.nameOf(Scopes::pipe, pipe), name);
    });
    EXPECT_EQ(manualNamed(organ, "2. manual"), 1);
    EXPECT_EQ(enclosuresNamed(organ, "Rear level (mixer pa"), enclosuresNamed(organ, "Rear level"));
    EXPECT_EQ(voicePipes(organ, {.routes = {{"2. manual", 2}}}),
              voicePipes(organ, {.routes = {{"Hoofdwerk", 2}}}));
}

TEST(HauptwerkConsole, AShortOctavesSwitchIsASettingAndAnOctaveCouplerIsNot) {
    TestHauptwerk set(std::vector<std::string>{});
    set.add("Keyboard", "a=1|d=2|h=49|i=36").add("Division", "a=1").addStop(1, 1, "Flute", 400);
    set.addKnob(2, "Whole bass").addKnob(3, "Octave");
    for (const char* action : {"l=37", "m=1|f=2|g=Y", "m=1|f=2|n=12", "f=3|g=Y|n=12"})
        set.add("KeyAction", std::string("a=1|d=1|") + action);
    const Organ organ = set.open().organ;
    const auto kindOf = [&](const char* name) {
        return std::ranges::find(organ.drawstops, name, &Drawstop::name)->kind;
    };
    EXPECT_EQ(kindOf("Whole bass"), Drawstop::Kind::accessory);
    EXPECT_EQ(kindOf("Octave"), Drawstop::Kind::coupler);
}

TEST(HauptwerkConsole, WhatDoesNothingIsNotOfferedAndIsNamedInOneWarning) {
    EXPECT_THAT(richHauptwerk().open().warnings.lines(),
                ElementsAre(AllOf(HasSubstr("stand-ins"), Not(HasSubstr("silent")))));
    TestHauptwerk set = richHauptwerk();
    set.files.erase("800.wav");
    set.addKnob(60, "Cymbal star", "k=60")
        .addNode(61)
        .add("SwitchLinkage", "a=60|b=61")
        .add("ImageSetInstance", "a=60|c=1|e=2");
    set.add("Rank", "a=60|b=Birds").addPipe(60, 60, 2500).add("StopRank", "a=1|c=2");
    const auto instrument = set.load();
    EXPECT_THAT(instrument->warnings,
                testing::UnorderedElementsAre(
                    AllOf(HasSubstr("800.wav"), HasSubstr("\"Octave 4\"")), HasSubstr("stand-ins"),
                    AllOf(HasSubstr("\"Cymbal star\""), HasSubstr("\"Birds\""), HasSubstr("by MIDI"))));
    EXPECT_THAT(offeredOn(instrument->organ, 0),
                AllOf(testing::Contains("Principal 8"), Not(testing::Contains("Octave 4"))));
    const PanelElement& star = elementOf(instrument->panels.panels.at(1), "Cymbal star");
    EXPECT_TRUE(star.idle && star.kind == PanelElement::Kind::image);
}

TEST(HauptwerkConsole, WhatIsLeftOfABracketStaysOnlyWhereItTellsStopsApart) {
    TestHauptwerk set;
    set.addStop(1, 1, "Trompet 8 (bas", 400)
        .addStop(2, 1, "Trompet 8 (disc", 500)
        .addStop(3, 1, "Fluit 4 [Left Ja", 600);
    const Organ organ = set.open().organ;
    EXPECT_THAT(organ.drawstops,
                testing::UnorderedElementsAre(testing::Field(&Drawstop::name, "Trompet 8 (bas)"),
                                              testing::Field(&Drawstop::name, "Trompet 8 (disc)"),
                                              testing::Field(&Drawstop::name, "Fluit 4")));
}

TEST(HauptwerkConsole, ADemoOffersNoPedalOrTremulantOfRanksThatItLacks) {
    TestHauptwerk set = wholeHauptwerk();
    set.files.erase("500.wav");
    const Organ organ = set.open().organ;
    EXPECT_TRUE(std::ranges::find(organ.drawstops, "Tremulant", &Drawstop::name)->hidden);
    EXPECT_TRUE(std::ranges::find(organ.enclosures, "Swell pedal", &Enclosure::name)->hidden);
    EXPECT_FALSE(std::ranges::find(organ.enclosures, "Front level", &Enclosure::name)->hidden);
}

TEST(HauptwerkConsole, AButtonThatIsTakenToClickIsNamedAndAPresetKeepsItsName) {
    TestHauptwerk set;
    set.addStop(1, 1, "Flute", 400).addButton(2, "Thunder").addNode(3).add("SwitchLinkage", "a=2|b=3");
    set.add("Rank", "a=2").addPipe(2, 36, 1500, "c=3|e=4|g=100", "d=N");
    set.addButton(4, "Tutti 1").add("SwitchLinkage", "a=4|b=1|f=1|g=7");
    set.files["Noise.wav"] = set.files["1500.wav"];
    std::string text = set.text();
    const SampleSet opened = openHauptwerk(text.replace(text.find("1500.wav"), 4, "Noise"), set.files);
    EXPECT_THAT(opened.warnings.lines(), Contains(HasSubstr("Thunder")));
    EXPECT_THAT(facesOf(opened.organ, listPistons(opened.organ, none)), testing::Contains("Tutti 1"));
}

TEST(HauptwerkConsole, AnotherLayoutComesAfterTheMainOneAndAGaugeFollowsTheWind) {
    Rig rig(richHauptwerk().load());
    const auto& panels = rig.console->instrument->panels.panels;
    ASSERT_EQ(panels.size(), 3U);
    EXPECT_EQ(std::tuple(panels[2].name, panels[2].width, panels[2].height),
              std::tuple("Wind (layout 1, upright)", 400, 640));
    ASSERT_EQ(panels[2].elements.size(), 1U);
    EXPECT_EQ(elementOf(panels[2], "Gong").area, (Area{10, 500, 60, 50}));
    EXPECT_EQ(elementOf(panels[2], "Gong").target, elementOf(panels[1], "Gong").target);

    const PanelElement& gauge = elementOf(panels[1], "Gauge");
    const auto shown = [&] {
        rig.run(ms(1500));
        return rig.console->instrument->panels
            .pictures[gauge.pictures.at(pictureOnPanel(gauge, *rig.console))]
            .file;
    };
    EXPECT_THAT(shown(), HasSubstr("needle2"));
    rig.draw("Viola 8").down(60, 1);
    EXPECT_THAT(shown(), HasSubstr("needle1"));
    rig.up(60, 1);
    EXPECT_THAT(shown(), HasSubstr("needle2"));
}

TEST(HauptwerkConsole, AnOlderEndingOpensAndPlainVolumesAreToBeUnpacked) {
    const Scratch root, volumes, samples;
    TestHauptwerk set;
    fs::rename(pathFromUtf8(set.addStop(1, 1, "Flute", 400).writeTo(root)),
               root.folder / "OrganDefinitions" / "Test.Organ.Hauptwerk.xml");
    EXPECT_EQ(openSampleSet(utf8(root.folder)).organ.name, "Test");
    for (const Scratch* folder : {&volumes, &samples})
        folder->write("Chapel.rar", "Rar!");
    EXPECT_THAT(errorOf([&] { openSampleSet(utf8(volumes.folder)); }),
                AllOf(HasSubstr("Chapel.rar"), HasSubstr("Unpack")));
    samples.write("060-C.wav", tonePipe(260).bytes());
    EXPECT_EQ(openSampleSet(utf8(samples.folder)).organ.pipes.size(), 1U);
}

} // namespace pallet::test
