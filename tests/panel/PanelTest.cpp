#include "panel/ShortNames.h"
#include "support/Test.h"

namespace pallet::test {
namespace {

using Placed = PanelElement::Kind;

const PanelElement& elementNamed(const Panel& panel, const std::string& name) {
    const auto found = std::ranges::find(panel.elements, name, &PanelElement::name);
    if (found == panel.elements.end())
        throw Error(name, "is not on the panel");
    return *found;
}

std::vector<Area> areasOf(const Panel& panel, Placed kind) {
    std::vector<Area> areas;
    for (const PanelElement& element : panel.elements)
        if (element.kind == kind)
            areas.push_back(element.area);
    return areas;
}

} // namespace

TEST(Panels, TheDemoSetsAreWhereGrandOrguePutsThem) {
    const SampleSet set = openSampleSet(demoPackage(), {.panels = true});
    ASSERT_EQ(set.panels.panels.size(), 2U);
    const Panel &main = set.panels.panels[0], &noises = set.panels.panels[1];
    EXPECT_EQ(std::tuple(main.width, main.height, noises.width, noises.height, noises.name),
              std::tuple(1007, 663, 300, 160, "Noises"));
    const auto switchArea = [&](int number) {
        return std::ranges::find(main.elements, MidiTarget{MidiTarget::Kind::control, number - 1},
                                 &PanelElement::target)
            ->area;
    };
    for (const auto& [number, x, y] : {std::tuple(7, 47, 104),
                                       {10, 125, 70},
                                       {14, 816, 70},
                                       {24, 894, 518},
                                       {21, 470, 38},
                                       {25, 392, 176}})
        EXPECT_EQ(switchArea(number), (Area{x, y, 65, 65})) << number;
    EXPECT_THAT(areasOf(main, Placed::piston),
                testing::IsSupersetOf({Area{289, 317, 32, 32}, Area{685, 588, 32, 32}}));
    EXPECT_EQ(elementNamed(main, "Set").area, (Area{335, 510, 65, 65}));
    EXPECT_THAT(areasOf(main, Placed::label), testing::Contains(Area{555, 321, 160, 25}));
    EXPECT_THAT(areasOf(main, Placed::enclosure),
                ElementsAre(Area{454, 508, 46, 61}, Area{506, 508, 46, 61}));
    for (const auto& [manual, note, area] : {std::tuple(0, 36, Area{288, 424, 12, 32}),
                                             {0, 37, {297, 424, 6, 19}},
                                             {0, 96, {708, 424, 12, 32}},
                                             {1, 36, {288, 352, 12, 32}},
                                             {2, 36, {374, 623, 7, 40}},
                                             {2, 37, {381, 623, 7, 18}},
                                             {2, 41, {416, 623, 7, 40}},
                                             {2, 67, {626, 623, 7, 40}}})
        EXPECT_EQ(
            std::ranges::find(elementNamed(main, set.organ.manuals[manual].name).keys, note, &PanelKey::note)
                ->area,
            area)
            << note;
    EXPECT_EQ(elementNamed(main, set.organ.manuals[0].name).noteAt(298, 430), 37);
    EXPECT_THAT(areasOf(noises, Placed::drawstop),
                ElementsAre(Area{39, 53, 65, 65}, Area{117, 53, 65, 65}, Area{195, 53, 65, 65}));
    EXPECT_EQ(set.warnings.lines(), openSampleSet(demoPackage()).warnings.lines());
}

TEST(Panels, TheOldFormatWithPairedJambsAndAnExtraPanel) {
    TestOrgan organ;
    organ.set("Organ",
              "DispScreenSizeHoriz=small|DispScreenSizeVert=500|DispDrawstopCols=4|DispDrawstopRows=3|"
              "DispPairDrawstopCols=Y|DispButtonCols=2|"
              "NumberOfLabels=1|NumberOfSetterElements=2|NumberOfPanels=1|NumberOfReversiblePistons=1");
    organ.set("Manual001", "Displayed=Y|DisplayKeys=13|Key002YOffset=-3|DisplayKey001=24");
    organ.addToneStop(1, 2,
                      "Name=Flute|Displayed=Y|DispDrawstopRow=2|DispDrawstopCol=3|DispLabelColour=#FF1000|"
                      "DispLabelFontSize=Large");
    organ.add("Enclosure", "Name=Box|AmpMinimumLevel=20|PositionX=5");
    organ.set("ReversiblePiston001", "Name=Toggle|Displayed=Y|ObjectType=STOP|ManualNumber=1|ObjectNumber=1");
    organ.set("Label001", "Name=Great|FreeXPlacement=N|DispDrawstopCol=1|DispSpanDrawstopColToRight=Y|"
                          "FreeYPlacement=N|DispAtTopOfDrawstopCol=Y");
    organ.set("SetterElement001", "Type=Setter001Divisional002|DispButtonCol=2");
    organ.set("SetterElement002", "Type=Metronome");
    organ.set(
        "Panel001",
        "Name=Jamb|DispScreenSizeHoriz=200|DispScreenSizeVert=200|NumberOfStops=1|Stop001=1|Stop001Manual=1");
    organ.set("Panel001Stop001",
              "PositionX=7|PositionY=9|DispLabelText=|ImageOn=../GO:piston02_on|ImageOff=../GO:piston02_off");
    const SampleSet set = organ.open();
    const Panel& main = set.panels.panels.at(0);
    // The jambs are 167 wide and the centre 230, which puts it at 285 and the jambs at 64 and 584.
    const PanelElement& flute = elementNamed(main, "Flute");
    EXPECT_EQ(flute.area, (Area{590, 213, 65, 65}));
    EXPECT_EQ(std::tuple(flute.caption.colour, flute.caption.breakWidth), std::tuple(0xa50a00U, 50));
    EXPECT_TRUE(flute.isHit(622, 215) && !flute.isHit(592, 215));
    EXPECT_EQ(elementNamed(main, "Great").area, (Area{104, 113, 80, 25}));
    EXPECT_EQ(elementNamed(main, "Box").area, (Area{5, 385, 46, 61}));
    EXPECT_EQ(elementNamed(main, "Manual 1").area, (Area{352, 298, 96, 35}));
    EXPECT_EQ(elementNamed(main, "Manual 1").noteAt(353, 330), 24);
    EXPECT_EQ(elementNamed(main, "Setter001Divisional002").target,
              (MidiTarget{MidiTarget::Kind::divisional, 2}));
    EXPECT_EQ(elementNamed(main, "Metronome").target, MidiTarget{});
    EXPECT_EQ(set.organ.pistons.at(elementNamed(main, "Toggle").target.index).name, "Toggle");
    const PanelElement& again = elementNamed(set.panels.panels.at(1), "Flute");
    EXPECT_EQ(std::tuple(again.area, again.caption.text, again.target),
              std::tuple(Area{7, 9, 32, 32}, "", flute.target));
    EXPECT_EQ(set.panels.pictures[again.pictures[1]].stock, (StockPicture{StockPicture::Kind::piston, 2, 1}));
    EXPECT_EQ(set.panels.pictures[again.pictures[0]].stock.state, 0);
}

TEST(Panels, PicturesOfEveryDepthAreMaskedAndBadOnesGetAStandInAndOneWarning) {
    TestOrgan organ;
    organ.set("Organ", "DispScreenSizeHoriz=400|NumberOfImages=5");
    organ.addToneStop(1, 2, "Name=Flute|Displayed=Y|ImageOn=lost.png|ImageOff=lost.png");
    organ.files["mask.bmp"] = bmpFile(5, 3, 1, [](int x, int y) { return x == 4 && y == 0 ? 1U : 0U; });
    organ.files["huge.bmp"] = organ.files["mask.bmp"];
    organ.files["huge.bmp"].replace(18, 8, little(30'000, 4) + little(30'000, 4));
    int number = 0;
    for (const int bits : {4, 8, 24, 32}) {
        const auto name = std::to_string(bits) + ".bmp";
        organ.files[name] = bmpFile(
            5, 3, bits, [&](int x, int /*y*/) { return x == 1 ? (1U << std::min(bits, 24)) - 1 : 0; });
        organ.set("Image" + threeDigits(++number), "Mask=mask.bmp|Image=" + name);
    }
    organ.set("Image005", "Image=huge.bmp");
    const SampleSet set = organ.open();
    EXPECT_EQ(set.panels.pictureBytes(), 4U * 5 * 3 * 4);
    for (const Picture& picture : set.panels.pictures)
        if (!picture.file.empty()) {
            const auto pixels = decodePicture(picture, set.panels.open);
            EXPECT_THAT((std::array{pixels[0], pixels[3], pixels[4], pixels[7], pixels[19], pixels[39]}),
                        ElementsAre(0, 255, 255, 255, 0, 255))
                << picture.file;
        }
    EXPECT_THAT(set.warnings.lines(),
                ElementsAre(HasSubstr("huge.bmp: is a picture of 30000 by 30000"), HasSubstr("lost.png")));
    EXPECT_EQ(elementNamed(set.panels.panels[0], "Flute").area.width, 65);
    EXPECT_THAT(Rig(loadInstrument(set, {.useCache = false})).down(60).sounding(), ElementsAre(400));
}

TEST(Panels, ACaptionBreaksAtBlanksAndKeepsAFigureWithItsFraction) {
    const auto letters = [](const std::string& words) { return static_cast<float>(words.size()); };
    EXPECT_THAT(breakLines("Nasard  Flute 2 2/3'", 8, letters), ElementsAre("Nasard", "Flute", "2 2/3'"));
    EXPECT_THAT(breakLines("Contrebombarde I", 8, letters), ElementsAre("Contrebombarde", "I"));
}

TEST(ShortNames, LeaveOutWhatTheHeadingSaysAndNothingElse) {
    TestOrgan organ(2);
    organ.set("Manual001", "Name=Choir");
    organ.set("Manual002", "Name=Hauptwerk");
    for (const char* name : {"Cor Anglais 8'", "Open Flute 4'", "Ch. Open Flute 8'", "Choir Mixture IV",
                             "Choir 8'", "Stop. Diapason 8'", "Tuba 8' (Ch)"})
        organ.addToneStop(1, 2, std::string("Name=") + name);
    for (const char* name : {"HW Principal 8'", "HW Octave 4'", "HW Trompete 8'", "Octave 4'"})
        organ.addToneStop(2, 2, std::string("Name=") + name);
    organ.addCoupler(1, 2, "Name=Coupler Choir to Pedal");
    EXPECT_THAT(shortNames(organ.open().organ),
                testing::UnorderedElementsAre("Cor Anglais 8'", "Open Flute 4'", "Open Flute 8'",
                                              "Mixture IV", "Choir 8'", "Stop. Diapason 8'", "Tuba 8'",
                                              "Principal 8'", "HW Octave 4'", "Trompete 8'", "Octave 4'",
                                              "Choir to Pedal"));
    EXPECT_THAT(shortNames(largeConsole().open().organ), testing::Each(Not(HasSubstr("Stop "))));
}

} // namespace pallet::test
