#include "base/Limits.h"
#include "base/Text.h"
#include "support/Test.h"

#ifdef __linux__
#include <sys/resource.h>
#endif

namespace pallet::test {
namespace {

std::string replacedAll(std::string text, std::string_view from, std::string_view to) {
    for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size()))
        text.replace(at, from.size(), to);
    return text;
}

std::string wide(const std::string& latin1, bool bigEndian) {
    std::string bytes;
    for (const unsigned char c : latin1)
        bytes += bigEndian ? big(c, 2) : little(c, 2);
    return bytes;
}

Signal firstNotes(SampleSet set) {
    Rig rig(loadInstrument(std::move(set), {.useCache = false}));
    return rig.down(60).down(61).run(ms(20));
}

/// Exits with 0 if the action is refused for `cause`, in a process with little memory and time to spare.
void refuseUnderACap(const std::function<void()>& action, const std::string& cause) {
#if defined(__linux__) && !defined(PALLET_SANITIZED)
    const rlimit memory{std::size_t{1500} << 20, std::size_t{1500} << 20}, seconds{20, 20};
    setrlimit(RLIMIT_AS, &memory);
    setrlimit(RLIMIT_CPU, &seconds);
#endif
    const auto message = errorOf(action);
    std::cerr << message;
    _exit(message.find(cause) != std::string::npos ? 0 : 1);
}

} // namespace

TEST(Definition, EveryWayOfSavingItGivesTheSameAudio) {
    TestOrgan organ;
    organ.addStop(1, {organ.addFile("Flûte.wav", tonePipe(400)), "Flûte.wav"},
                  "Name=Flûte 8'|Pipe001PitchTuning=12.5|Pipe002Gain=-1.5|Percussive=N");
    const std::string clean = organ.text(), latin1 = replacedAll(clean, "û", "\xfb");
    const Signal wanted = firstNotes(organ.open());
    const std::vector<std::string> forms{
        latin1,
        "\xef\xbb\xbf" + clean,
        "\xff\xfe" + wide(latin1, false),
        "\xfe\xff" + wide(latin1, true),
        wide(latin1, false),
        gzipped(latin1),
        replacedAll(clean, "\n", "\r\n"),
        replacedAll(clean, "\n", "\r"),
        replacedAll(clean, "\n", " \n\n\t "),
        replacedAll(clean, "=", " = "),
        replacedAll(clean, "\n", " ; a remark\n"),
        replacedAll(clean, ".5", ",5"),
        "My organ, by me\n" + clean,
        clean.substr(0, clean.size() - 1),
        replacedAll(replacedAll(replacedAll(clean, "Pipe0", "PIPE0"), "[Stop", "[stop"), "=Y", "=yes"),
        replacedAll(clean, "=Y", "=true"),
        replacedAll(clean, "=Flûte.wav", "=\"Flûte.wav\"")};
    for (const auto& form : forms) {
        SampleSet set = openDefinition(form, organ.files);
        EXPECT_EQ(set.organ.drawstops.at(0).name, "Flûte 8'") << &form - forms.data();
        EXPECT_EQ(firstNotes(std::move(set)), wanted) << &form - forms.data();
    }
}

TEST(Definition, ReadsTheSameUnderALocaleWithDecimalCommas) {
    struct Commas : std::numpunct<char> {
        char do_decimal_point() const override { return ','; } // NOLINT(readability-identifier-naming)
    };
    TestOrgan organ;
    organ.addToneStop(1, 2, "PitchTuning=12.5");
    const auto usual = std::locale::global(std::locale(std::locale::classic(), new Commas));
    EXPECT_EQ(organ.open().organ.pipes[0].tuningCents, 12.5);
    EXPECT_EQ(formatFixed(1.5, 1), "1.5");
    std::locale::global(usual);
}

TEST(Definition, ACleanOneHasNoWarnings) {
    EXPECT_THAT(wholeOrgan().load()->warnings, IsEmpty());
    EXPECT_THAT(openSampleSet(demoPackage()).warnings.lines(), IsEmpty());
}

TEST(Definition, OneThatCannotBePlayedNamesFileLineSectionAndKey) {
    TestOrgan organ;
    organ.addToneStop(1, 2, "WindchestGroup=7");
    const auto text = organ.text();
    const auto line = std::count(text.data(), text.data() + text.find("WindchestGroup=7"), '\n') + 1;
    EXPECT_THAT(errorOf([&] { openDefinition(text); }),
                AllOf(HasSubstr("test.organ:" + std::to_string(line)), HasSubstr("[Stop001]"),
                      HasSubstr("WindchestGroup")));
}

TEST(Definition, AHundredThousandUnknownKeysGiveAFewWarnings) {
    TestOrgan organ;
    const auto stop = organ.addToneStop(1, 2);
    for (int key = 0; key < 100'000; ++key)
        organ.set(key % 2 == 0 ? stop : "Organ", "Unheard" + std::to_string(key) + "=1");
    const auto warnings = joined(organ.load()->warnings);
    EXPECT_THAT(warnings, HasSubstr("Unheard"));
    EXPECT_LT(warnings.size(), 2000U);
}

TEST(Definition, RingsOfReferencesEndInSilenceAndAWarning) {
    TestOrgan organ;
    organ.addToneStop(1, 2, "DefaultToEngaged=N");
    organ.addStop(1, {"REF:1:2:2", "REF:1:2:1", "REF:1:2:5", "REF:9:9:9", "REF:1:1:2", "EMPTY"});
    const auto instrument = organ.load();
    EXPECT_THAT(joined(instrument->warnings),
                AllOf(HasSubstr("ring of references"), HasSubstr("does not exist")));
    EXPECT_THAT(Rig(instrument).down(60).down(61).down(62).down(63).down(65).sounding(), ElementsAre(500));
}

TEST(Definition, ShippedSettingsAreApplied) {
    const Scratch scratch;
    TestOrgan organ;
    organ.addToneStop(1, 2);
    scratch.write("test.cmb", "[Stop001]\nAmplitude=50\nPipe001ManualTuning=10\nDefaultToEngaged=N\n");
    const Organ read = openSampleSet(organ.writeTo(scratch)).organ;
    EXPECT_EQ(read.pipes[0].gain, 0.5);
    EXPECT_EQ(read.pipes[0].tuningCents, 10);
    EXPECT_FALSE(read.controls[0].defaultOn);
}

TEST(Definition, EverySettingIsAppliedInOldSpellingsTooOrNamed) {
    const Scratch scratch;
    TestOrgan organ;
    organ.add("Enclosure", "AmpMinimumLevel=20");
    organ.addToneStop(1, 3, "Pipe001PitchTuning=7");
    scratch.write("test.cmb",
                  "[Organ]\nVolume=-15\nTemperament=\nToneBalance=0\nBitsPerSample=-1\nODFHash=1\n"
                  "[Stop001]\nPipe001Tuning=30\nPipe002IgnorePitch=Y\nPipe003Channels=0\nMIDIKey001=4\n"
                  "[Enclosure001]\nValue=0\nAmpMinimumLevel=50\n[SetterMaster001]\nValue=127\n");
    const auto instrument = loadInstrument(openSampleSet(organ.writeTo(scratch)), {.useCache = false});
    EXPECT_THAT(instrument->warnings, IsEmpty());
    EXPECT_EQ(instrument->toEqualCents(1), 0);
    EXPECT_NEAR(partialDb(Rig(instrument).down(60).run(ms(200)), 400 * ratioFromCents(30)), dbFromGain(0.125),
                0.01);
    EXPECT_THAT(Rig(instrument).down(62).sounding(), IsEmpty());

    scratch.write(
        "test.cmb",
        "[Organ]\nVolume=-6\nTemperament=Young\nReleaseTail=900\nWobble=3\n"
        "[Stop001]\nPipe001ToneBalance=5\nAudioGroup=Rear\nChannels=1\n[SetterMaster001]\nValue=9\n");
    const auto warnings = joined(openSampleSet(scratch.path("test.organ")).warnings.lines());
    for (const char* key : {"Volume", "Temperament", "Wobble", "Channels", "Value"})
        EXPECT_THAT(warnings, HasSubstr(key));
}

TEST(Definition, KeysForTheDisplayGetNoWarningAndManyOfAKindGetOne) {
    TestOrgan organ;
    organ.add("Enclosure", "AmpMinimumLevel=20|EnclosureStyle=3|BitmapCount=x");
    organ.set("Manual001", "Offset_Cis=-5|YOffset_C=2|Key001ImageOn=a.png");
    organ.addToneStop(1, 1, "Pipe002Gain=3|TextBreakWidth=0");
    EXPECT_THAT(organ.load()->warnings, IsEmpty());
    for (int stop = 0; stop < 10; ++stop) {
        std::vector<std::string> pipes(100);
        std::ranges::generate(pipes,
                              [n = 100 * stop]() mutable { return "lost" + std::to_string(++n) + ".wav"; });
        organ.addStop(1, pipes, "Gain=99");
    }
    EXPECT_THAT(organ.load()->warnings, ElementsAre(AllOf(HasSubstr("lost1.wav"), HasSubstr("1000 like it")),
                                                    AllOf(HasSubstr("Gain"), HasSubstr("10 like it"))));
}

TEST(Definition, AReleaseThatWasPlainlyMeantPlaysWhateverItSaysOfTheTremulant) {
    const auto tailAfter = [](const std::string& keys, bool shaken) {
        TestOrgan organ;
        organ.add("Tremulant", "Name=Wave|DefaultToEngaged=N|TremulantType=Wave");
        organ.addFile("a.wav", tonePipe(400).part(ms(300), ms(800)));
        organ.addFile("b.wav", tonePipe(500).part(ms(300), ms(800)));
        organ.addStop(1, {organ.addFile("attack.wav", tonePipe(400).part(0, ms(300)))},
                      "Pipe001ReleaseCount=2|Pipe001Release001=a.wav|Pipe001Release002=b.wav|" + keys);
        Rig rig(organ.load());
        rig.draw("Wave", shaken).down(60).run(ms(400));
        rig.up(60).run(ms(60));
        const Signal tail = rig.run(ms(100));
        return partialDb(tail, 400) > -40 ? 400 : partialDb(tail, 500) > -40 ? 500 : 0;
    };
    EXPECT_EQ(tailAfter("Pipe001IsTremulant=0|Pipe001Release002IsTremulant=1", false), 400);
    EXPECT_EQ(tailAfter("Pipe001Release001IsTremulant=0|Pipe001Release002IsTremulant=1", false), 400);
    EXPECT_EQ(tailAfter("Pipe001Release001IsTremulant=0|Pipe001Release002IsTremulant=1", true), 500);
    EXPECT_EQ(
        tailAfter("Pipe001IsTremulant=0|Pipe001Release001IsTremulant=0|Pipe001Release002MaxKeyPressTime=500",
                  false),
        500);
    EXPECT_EQ(tailAfter("Pipe001IsTremulant=1|Pipe001ReleaseCount=1|Pipe001Release001IsTremulant=0", true),
              400);
}

TEST(Limits, PastEachOneTheRefusalIsQuickAndClear) {
    const Scratch scratch;
    const auto opening = [&](const std::string& name) {
        return [&scratch, name] { loadInstrument(openSampleSet(scratch.path(name)), {.useCache = false}); };
    };
    resize_file(fs::path(scratch.write("huge.organ", "[Organ]\n")), limits::definitionBytes + 1);
    scratch.write("bomb.organ", gzipped(std::string(limits::definitionBytes + 1, '\n')));
    std::string sections;
    for (std::size_t section = 0; section <= limits::sections; ++section)
        sections.append("[S").append(std::to_string(section)).append("]\n");
    scratch.write("sections.organ", sections);
    const std::size_t longBytes = limits::sampleFrames + 2;
    resize_file(fs::path(scratch.write("long.wav", riff(tonePipe(400).withBits(8).formatChunk()) + "data" +
                                                       little(longBytes, 4))),
                longBytes + 44);
    TestOrgan crowded;
    for (int rank = 0; rank < 999; ++rank)
        crowded.add("Rank", "FirstMidiNoteNumber=1|NumberOfLogicalPipes=192|WindchestGroup=1");
    for (int stop = 0; stop < 99; ++stop)
        crowded.addStop(1, {}, "NumberOfLogicalPipes=192");
    crowded.writeTo(scratch);
    for (const char* name : {"huge.organ", "bomb.organ", "sections.organ", "long.wav", "test.organ"})
        EXPECT_EXIT(refuseUnderACap(opening(name), "limit of"), testing::ExitedWithCode(0), name);
}

} // namespace pallet::test
