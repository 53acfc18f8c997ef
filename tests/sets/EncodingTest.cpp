#include "base/CodePage.h"
#include "support/Test.h"

namespace pallet::test {
namespace {

/// The stops' names as they are read, and then any warnings.
std::string readBack(const std::vector<std::string>& savedNames) {
    TestOrgan organ;
    for (const auto& name : savedNames)
        organ.addToneStop(1, 2, "Name=" + name);
    const SampleSet set = organ.open();
    std::string read;
    for (const Drawstop& stop : set.organ.drawstops)
        read += stop.name + "|";
    return read + joined(set.warnings.lines());
}

} // namespace

TEST(Encoding, IsWorkedOutFromTheWords) {
    EXPECT_EQ(readBack({"Fl\373te \340 chemin\351e", "R\370rfl\370jte 2 \262/\263", "Gro\337gedackt 16\264",
                        "Viol\363n"}),
              "Flûte à cheminée|Rørfløjte 2 ²/³|Großgedackt 16´|Violón|"); // cp1252
    EXPECT_EQ(readBack({"\317\360\350\355\366\350\357\340\353 8", "\324\353\345\351\362\340 4"}),
              "Принципал 8|Флейта 4|"); // cp1251
    EXPECT_EQ(readBack({"\360\322\311\316\303\311\320\301\314 8", "\346\314\305\312\324\301 4"}),
              "Принципал 8|Флейта 4|"); // koi8-r
    EXPECT_EQ(readBack({"Fl\351tna p\370\355\350n\341", "Roh kamzi\350\355"}),
              "Flétna příčná|Roh kamzičí|");                                        // cp1250
    EXPECT_EQ(readBack({"Flet g\263\363wny", "Tr\271bka"}), "Flet główny|Trąbka|"); // cp1250
    EXPECT_EQ(readBack({"Flet g\263\363wny", "Tr\261bka"}), "Flet główny|Trąbka|"); // iso8859-2
    EXPECT_EQ(readBack({"\326\367\322\364\313\250 8", "\263\244\265\321 4", "\313\253\273\311\271\334"}),
              "主音栓 8|长笛 4|双簧管|"); // gbk
    EXPECT_EQ(readBack({"\245D\255\265\256\352 8", "\252\370\262\303 4", "\302\371\302\256\272\336"}),
              "主音栓 8|長笛 4|雙簧管|"); // big5
    EXPECT_EQ(readBack({"\203v\203\212\203\223\203V\203p\203\213 8", "\203t\203\213\201[\203g 4",
                        "\221\346\210\352\214\256\224\325"}),
              "プリンシパル 8|フルート 4|第一鍵盤|"); // cp932
}

TEST(Encoding, IsWorkedOutFromTheFilesWhereTheWordsCouldBeEither) {
    const Scratch scratch;
    TestOrgan organ;
    organ.addStop(1, {"Ro\xf8\\060.wav"}, "Name=Ro\xf8");
    organ.addFile("Roř/060.wav", tonePipe(400));
    const SampleSet set = openSampleSet(organ.writeTo(scratch));
    EXPECT_EQ(set.organ.drawstops.at(0).name, "Roř");
    EXPECT_THAT(loadInstrument(set, {.useCache = false})->warnings, IsEmpty());
}

TEST(Encoding, OneThatCannotBeToldGetsAWarningAndThePlayersChoiceHolds) {
    const Scratch scratch;
    TestOrgan organ;
    organ.addStop(1, {organ.addFile("ÁõëüòÁ.wav", tonePipe(400))},
                  "Name=\xc1\xf5\xeb\xfc\xf2\xc1|Pipe001=\xc1\xf5\xeb\xfc\xf2\xc1.wav");
    const auto path = organ.writeTo(scratch);
    EXPECT_THAT(joined(openSampleSet(path).warnings.lines()), HasSubstr("--encoding"));
    const auto instrument = loadInstrument(openSampleSet(path, {"CP-1253"}), {.useCache = false});
    EXPECT_EQ(instrument->organ.drawstops.at(0).name, "ΑυλόςΑ");
    EXPECT_THAT(instrument->warnings, IsEmpty()); // its file is found, though unpacked under a garbled name
    EXPECT_THAT(errorOf([] { findCodePage("klingon"); }), HasSubstr("shift-jis"));
}

} // namespace pallet::test
