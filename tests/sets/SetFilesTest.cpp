#include "support/Test.h"

namespace pallet::test {
namespace {

std::vector<int> heardFrom(const std::string& path) {
    return Rig(loadInstrument(openSampleSet(path), {.useCache = false})).down(60).down(61).sounding();
}

std::map<std::string, std::string> packageEntries(const std::string& folder = {},
                                                  const std::string& moreIndex = {}) {
    TestOrgan organ;
    organ.addStop(1, {"Flute\\060.wav", "Flûte\\061.wav"});
    return {{folder + "organindex.ini", "[General]\nTitle=Set\nOrganCount=1\n" + moreIndex +
                                            "[Organ001]\nFilename=set.organ\nChurchName=Test\n"},
            {folder + "set.organ", organ.text()},
            {folder + "FLUTE/060.WAV", tonePipe(400).bytes()},
            {folder + "Flu\xcc\x82te/061.wav", tonePipe(500).withBits(16).packed()}};
}

} // namespace

TEST(SetFiles, WrongCaseAndCompositionResolveAndAnExactMatchComesFirst) {
    const Scratch scratch;
    auto entries = packageEntries();
    for (const auto& [name, bytes] : entries)
        scratch.write(name, bytes);
    EXPECT_THAT(heardFrom(scratch.path("set.organ")), ElementsAre(400, 500));
    entries["Flute/060.wav"] = tonePipe(900).bytes();
    scratch.write("Flute/060.wav", entries["Flute/060.wav"]);
    EXPECT_THAT(heardFrom(scratch.path("set.organ")), ElementsAre(500, 900));
    EXPECT_THAT(heardFrom(scratch.write("set.orgue", zipped(entries))), ElementsAre(500, 900));
}

TEST(Package, PlaysTheSameHoweverItWasZipped) {
    const Scratch scratch;
    auto bare = packageEntries("My Set/");
    bare.erase("My Set/organindex.ini");
    for (const auto& bytes : {zipped(packageEntries()), zipped(packageEntries(), true),
                              zipped(packageEntries("My Set/"), true), zipped(bare)})
        EXPECT_THAT(heardFrom(scratch.write("set.orgue", bytes)), ElementsAre(400, 500));
}

TEST(Package, WithMoreEntriesThanPlainZipHoldsOpens) {
    const Scratch scratch;
    auto entries = packageEntries();
    for (int entry = 0; entry < 66'000; ++entry)
        entries["Images/" + std::to_string(entry)];
    const auto bytes = zipped(entries);
    ASSERT_THAT(bytes.substr(bytes.size() - 200), HasSubstr("PK\x06\x06"));
    EXPECT_THAT(heardFrom(scratch.write("set.orgue", bytes)), ElementsAre(400, 500));
}

TEST(Package, FindsItsDependencyBesideItOrSaysWhichIsMissing) {
    const Scratch scratch;
    auto entries =
        packageEntries("", "DependencyCount=1\n[Dependency001]\nPackageID=ABC123\nTitle=More pipes\n");
    const auto moved = entries.extract("FLUTE/060.WAV");
    const auto path = scratch.write("set.orgue", zipped(entries));
    EXPECT_THAT(joined(openSampleSet(path).warnings.lines()), HasSubstr("More pipes"));
    EXPECT_THAT(heardFrom(path), ElementsAre(500));
    scratch.write("other.orgue", zipped({{"organindex.ini", "[General]\nTitle=More pipes\nOrganCount=0\n"},
                                         {moved.key(), moved.mapped()}}));
    EXPECT_THAT(heardFrom(path), ElementsAre(400, 500));
}

TEST(Package, NeverReachesOutsideItself) {
    const Scratch scratch;
    TestOrgan organ;
    organ.addStop(1, {"..\\outside.wav", scratch.write("outside.wav", tonePipe(900).bytes()), "inside.wav"});
    const auto path = scratch.write("sets/set.orgue", zipped({{"set.organ", organ.text()},
                                                              {"inside.wav", tonePipe(400).bytes()},
                                                              {"../outside.wav", tonePipe(800).bytes()}}));
    EXPECT_THAT(
        Rig(loadInstrument(openSampleSet(path), {.useCache = false})).down(60).down(61).down(62).sounding(),
        ElementsAre(400));
    EXPECT_THAT(scratch.names(), ElementsAre("outside.wav", "sets/set.orgue"));
}

TEST(Package, OneThatIsCutShortIsRefusedByName) {
    const Scratch scratch;
    const auto path = scratch.write("set.orgue", zipped(packageEntries()).substr(0, 5000));
    EXPECT_THAT(errorOf([&] { openSampleSet(path); }), testing::StartsWith(path + ": "));
}

TEST(Package, AnEntryThatIsEmptyOrClaimsToBeSilencesItsPipe) {
    const Scratch scratch;
    auto entries = packageEntries();
    auto bytes = zipped(entries);
    constexpr std::size_t packedSizeBeforeName = 26;
    bytes.replace(bytes.rfind("FLUTE/060.WAV") - packedSizeBeforeName, 4, little(0, 4));
    EXPECT_THAT(heardFrom(scratch.write("claims.orgue", bytes)), ElementsAre(500));
    entries["FLUTE/060.WAV"].clear();
    EXPECT_THAT(heardFrom(scratch.write("empty.orgue", zipped(entries))), ElementsAre(500));
}

TEST(Folder, IsARankKeyedByNoteOrNameAndItsSubfoldersAreStops) {
    const Scratch scratch;
    WavFile byNote = tonePipe(400), byName = tonePipe(500);
    byNote.note = 60.2;
    byName.note = 0;
    scratch.write("Flute/any.wav", byNote.bytes());
    scratch.write("Flute/061-C#.wav", byName.bytes());
    scratch.write("Flute/062-D.wav", "not audio");
    byNote.audio = tonePipe(800).audio;
    scratch.write("Reed/060-C.wav", byNote.bytes());
    const auto instrument = loadInstrument(openSampleSet(utf8(scratch.folder)), {.useCache = false});
    EXPECT_THAT(joined(instrument->warnings), HasSubstr("062-D.wav"));
    Rig rig(instrument);
    EXPECT_THAT(rig.down(60, 9).down(61, 3).down(62).sounding(), ElementsAre(400, 500));
    EXPECT_THAT(rig.draw("Reed").sounding(), ElementsAre(400, 500, 800));
}

TEST(Folder, ASampleBelongsToTheNearestKeyAndNeighboursAQuarterToneOffKeepApart) {
    for (const auto& [lower, upper] : {std::pair(59.92, 61.3), {60.52, 61.45}}) {
        const Scratch scratch;
        WavFile first = tonePipe(400), second = tonePipe(500);
        first.note = lower;
        second.note = upper;
        scratch.write("x.wav", first.bytes());
        scratch.write("y.wav", second.bytes());
        EXPECT_THAT(heardFrom(utf8(scratch.folder)), ElementsAre(400, 500));
    }
}

TEST(Folder, ReleaseFoldersBesideAStopsSamplesHoldItsReleases) {
    const Scratch scratch;
    const std::string attack = tonePipe(440).part(0, ms(300)).bytes(),
                      release = tonePipe(440).part(ms(300), ms(800)).bytes();
    for (const char* name : {"Flute/069-A.wav", "Flute/070-A#.wav", "Relief 8/069-A.wav"})
        scratch.write(name, attack);
    for (const char* name : {"Flute/071-B.wav", "Flute/073-C#.wav"})
        scratch.write(name, tonePipe(440).bytes());
    scratch.write("Flute/rel00200/073-C#.wav", "not audio");
    for (const char* name :
         {"rel00200/069-A.wav", "REL99999/069-a.WAV", "rel00200/070.wav", "Release_500ms/070-A#.wav",
          "rel00200/071-B.wav", "rel00200/072-C.wav", "rel_long/073-C#.wav", "rel2/069-A.wav"})
        scratch.write(std::string("Flute/") + name, release);
    for (const auto& [place, stops] : {std::pair(scratch.path(""), 2U), {scratch.path("Flute"), 1U}}) {
        const SampleSet set = openSampleSet(place);
        EXPECT_EQ(set.organ.stops.size(), stops);
        EXPECT_THAT(set.warnings.lines(),
                    ElementsAre(HasSubstr("072-C.wav: is the release of no sample"),
                                HasSubstr("rel00200/073-C#.wav"), HasSubstr("rel2: does not say")));
        const auto limitsOf = [&organ = set.organ](int note) {
            std::multiset<int> limits;
            for (const auto& choice : organ.pipes[organ.ranks[0].pipes[note]].releases)
                limits.insert(choice.markers.insideAttack ? 0 : choice.longestNoteMs);
            return limits;
        };
        EXPECT_THAT(limitsOf(69), ElementsAre(200, unlimitedMs));
        EXPECT_THAT(limitsOf(70), ElementsAre(200, unlimitedMs)); // the longest serves all that are longer
        EXPECT_THAT(limitsOf(71), ElementsAre(0, 200));           // this has its own for those
        EXPECT_THAT(limitsOf(73), ElementsAre(unlimitedMs));
    }
}

TEST(Folder, ASampleWithItsCueInsideItsLoopEndsLongNotesItselfIfItDiesAway) {
    WavFile decaying = tonePipe(440);
    decaying.cue = ms(295);
    WavFile steady = decaying;
    steady.audio = {sine(440, 0.25, ms(800))};
    for (const auto& [file, releases] : {std::pair(decaying, 2U), {steady, 1U}}) {
        const Scratch scratch;
        scratch.write("069-A.wav", file.bytes());
        scratch.write("rel00200/069-A.wav", decaying.part(ms(300), ms(800)).bytes());
        EXPECT_EQ(openSampleSet(scratch.path("")).organ.pipes.at(0).releases.size(), releases);
    }
}

TEST(Folder, OneThatHoldsADefinitionIsThatOrganAndSeveralAreListed) {
    const Scratch scratch;
    TestOrgan organ;
    organ.addToneStop(1, 2);
    const auto path = organ.writeTo(scratch, "Chapel/");
    scratch.write("Chapel/._test.organ", "left by a Mac");
    EXPECT_EQ(openSampleSet(scratch.path("Chapel")).location, path);
    EXPECT_EQ(openSampleSet(utf8(scratch.folder)).location, path);
    scratch.write("Chapel/dry.organ", organ.text());
    EXPECT_THAT(errorOf([&] { openSampleSet(scratch.path("Chapel")); }),
                AllOf(HasSubstr("dry.organ"), HasSubstr("test.organ")));
}

TEST(Builtin, SoundsInTuneOnEveryKeyboard) {
    const auto instrument = loadInstrument(openSampleSet("builtin"), {.useCache = false});
    EXPECT_THAT(instrument->warnings, IsEmpty());
    for (const auto& [stop, channel, note, hz] :
         {std::tuple("Principal 8'", 0, 69, 440), {"Trumpet 8'", 1, 57, 220}, {"Subbass 16'", 2, 45, 55}}) {
        Rig rig(instrument);
        rig.console->registration.setAll(statesDrawing(instrument->organ, std::array{std::string(stop)}));
        rig.down(note, channel).run(ms(600));
        EXPECT_NEAR(centsOff(rig.run(ms(1100)), hz), 0, 1.5) << stop;
    }
}

} // namespace pallet::test
