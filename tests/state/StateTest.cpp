#include "console/Naming.h"
#include "store/Backup.h"
#include "store/UserFiles.h"
#include "support/Test.h"

namespace pallet::test {
namespace {

std::string fixture(const std::string& name) {
    return readFile(fs::path(PALLET_FIXTURES) / name, SIZE_MAX);
}

} // namespace

TEST(StoredFormats, SessionVersion1OpensWhole) {
    const auto session = Document(Session::format, fixture("session-v1.json"), "fixture").as<Session>();
    EXPECT_EQ(session.organ.location, "sets/test.organ");
    EXPECT_EQ(session.organ.options,
              (LoadOptions{MemoryMode::compact, 6'000'000'000, false, {"Pedal/Flute 8'"}}));
    EXPECT_EQ(session.settings.performance,
              (Performance{-9.5, Alignment::table, {findTemperament("vallotti"), 415, -2}}));
    EXPECT_EQ(std::tuple(session.settings.reverb, session.settings.impulse, session.settings.voiceLimit,
                         session.settings.threads),
              std::tuple(0.25, "rooms/caf\xe9.wav", 2048, 2));
    EXPECT_TRUE(session.settings.divisionOutputs);
    EXPECT_EQ(session.slots.drawn, (std::set{1, 2}));
    EXPECT_EQ(session.slots.swells[0], 0.5);

    Rig rig(wholeOrgan().load());
    session.organ.console.restore(*rig.console);
    Registration& registration = rig.console->registration;
    EXPECT_TRUE(registration.isDrawn(rig.controlNamed("II/I")));
    EXPECT_EQ(registration.swell(0), 0.5);
    EXPECT_EQ(rig.console->midi.channelsOf(2), 1 << 7);
    rig.send(MidiMessage::make(MidiMessage::program, 15, 4)).send(control(7, 0, 3));
    EXPECT_TRUE(registration.isDrawn(rig.controlNamed("Octave")));
    EXPECT_FALSE(registration.isDrawn(rig.controlNamed("II/I")));
    EXPECT_EQ(registration.swell(0), 0);
}

TEST(StoredFormats, PreferencesAndOrganVersion1OpenWhole) {
    EXPECT_EQ(Document(Preferences::format, fixture("preferences-v1.json"), "fixture").as<Preferences>(),
              (Preferences{{"sets/b.orgue", "sets/a.organ"},
                           {{"manual 1", 2}, {"pedal", 5}},
                           "<DEVICESETUP deviceType=\"JACK\"/>"}));
    const auto organ = Document(OrganChoice::format, fixture("organ-v1.json"), "fixture").as<OrganChoice>();
    EXPECT_EQ(organ.options.memory, MemoryMode::compact);
    for (const auto mode : {MemoryMode::full, MemoryMode::automatic})
        EXPECT_EQ(OrganChoice::fromJson(OrganChoice{.options = {mode}}.toJson()).options.memory, mode);
    EXPECT_EQ(organ.console.combinations.at("general 1"),
              (ConsoleState::Settings{{"Great/Flute 8'", true}, {"Great/Mixture", false}}));
    EXPECT_THAT(organ.console.bindings.at("set"),
                ElementsAre(MidiBinding{Sender::note, 15, 36, Rule::follow, 0, 1}));
}

/// The session and the list were written by the first release, which read this set's names otherwise.
TEST(StoredFormats, ASetWhoseNamesAndListHaveChangedKeepsItsSlotsLabelsAndState) {
    const auto instrument =
        loadInstrument(openDefinition(fixture("renamed-set.organ"), {{"a.wav", tonePipe(400).bytes()}}),
                       {.useCache = false});
    const Organ& organ = instrument->organ;
    std::vector<std::string> shown;
    shown.reserve(organ.drawstops.size());
    for (const Drawstop& stop : organ.drawstops)
        shown.push_back(stop.hidden ? "" : stop.label);
    EXPECT_THAT(shown, ElementsAre("Tracker noise", "Great/Open Diapason 8", "Great/Gedackt 8 Treble",
                                   "Great/Gedackt 8 Bass", "Педаль/Суббас 16", "", "Педаль/I/P"));
    const auto formerLabels = Document::Json::parse(fixture("renamed-set-slots-v1.json"));
    ASSERT_EQ(formerLabels.size(), 6U);
    for (std::size_t slot = 0; slot < formerLabels.size(); ++slot)
        EXPECT_THAT(controlsNamed(organ, formerLabels[slot]), ElementsAre(organ.drawstops[slot].control));

    const auto session =
        Document(Session::format, fixture("renamed-set-session-v1.json"), "fixture").as<Session>();
    Rig rig(instrument);
    session.organ.console.restore(*rig.console);
    const auto drawnSlots = [&] {
        std::set<int> slots;
        for (int slot = 0; slot < countOf(organ.drawstops); ++slot)
            if (rig.console->registration.isDrawn(organ.drawstops[slot].control))
                slots.insert(slot);
        return slots;
    };
    EXPECT_EQ(drawnSlots(), (std::set{1, 3, 4, 5, 6}));
    EXPECT_EQ(rig.console->registration.swell(1), 0.25);
    EXPECT_THAT(presentRankLabels(organ, session.organ.options.unloadedRanks),
                ElementsAre("Педаль/Суббас 16"));
    ConsoleState savedAgain;
    savedAgain.capture(*rig.console);
    EXPECT_EQ(savedAgain, session.organ.console);
    rig.console->registration.press(0);
    rig.send(MidiMessage::make(MidiMessage::program, 0, 9));
    EXPECT_EQ(drawnSlots(), (std::set{0, 2, 4}));
}

TEST(StoredFormats, Version2OpensWhole) {
    const auto session = Document(Session::format, fixture("session-v2.json"), "fixture").as<Session>();
    const auto organ = Document(OrganChoice::format, fixture("organ-v2.json"), "fixture").as<OrganChoice>();
    EXPECT_EQ(session.organ, organ);
    EXPECT_TRUE(session.settings.performance.sustain);
    EXPECT_EQ(session.settings.performance.fades, Fades::set);
    EXPECT_EQ(organ.options.encoding, "windows-1250");
    LiveConsole console(wholeOrgan().load());
    organ.console.restore(console);
    EXPECT_FALSE(console.midi.isSwellBox(0));
    EXPECT_EQ(console.midi.bindingsOf({MidiTarget::Kind::keyboard, 1}).at(0).shift, -12);
    EXPECT_EQ(console.midi.bindingsOf({MidiTarget::Kind::label}, MidiMap::out).at(0).sender, Sender::lcd);
    EXPECT_TRUE(console.setter.adds[1]);
    console.setter.press(Setter::current);
    EXPECT_TRUE(console.registration.matches(console.registration.slots.frame(7)));
    EXPECT_FALSE(console.registration.isDrawn(console.organ.stops[1].control));
    const auto preferences =
        Document(Preferences::format, fixture("preferences-v2.json"), "fixture").as<Preferences>();
    EXPECT_EQ(preferences.bindings.at("manual 2").at(0).device, "Keys #2");
    EXPECT_TRUE(preferences.setUpOffered && preferences.swappedDevices.contains("Keys"));
    Document document(Session::format, fixture("session-v1.json"), "fixture");
    document.store(session);
    auto wanted = Document::Json::parse(fixture("session-v2.json"));
    wanted["version"] = 3;
    EXPECT_EQ(Document::Json::parse(document.text()), wanted);
}

/// What is read of a fixture must be written as that fixture again.
template <class... Parts>
Document wholeFixture(std::string_view format, const std::string& name) {
    Document read(format, fixture(name), name), written(format);
    (written.store(read.as<Parts>()), ...);
    EXPECT_EQ(Document::Json::parse(written.text()), Document::Json::parse(read.text())) << name;
    return read;
}

TEST(StoredFormats, Version3AndTheFirstHistoryAndBackupOpenWhole) {
    const auto session = wholeFixture<Session>(Session::format, "session-v3.json").as<Session>();
    EXPECT_TRUE(session.organ.mirrorsOrganFile);
    const auto organ =
        wholeFixture<OrganChoice, OrganIdentity>(OrganChoice::format, "organ-v3.json").as<OrganChoice>();
    EXPECT_EQ(organ.console, session.organ.console);
    EXPECT_EQ(organ.settings->performance.tuning, (Tuning{findTemperament("vallotti"), 415, -2}));

    Work work = workOf(organ);
    OrganChoice again = organ;
    putWork(work, again);
    EXPECT_EQ(again, organ);
    const auto entry = wholeFixture<HistoryEntry>(HistoryEntry::format, "history-v1.json").as<HistoryEntry>();
    overlay(work, entry.before);
    putWork(work, again);
    EXPECT_EQ(std::tuple(again.console.voicing->trims["organ"].cents,
                         again.settings->performance.tuning.pitchHz,
                         again.console.combinations["frame 007"].at("Pedal/Flute 8'")),
              std::tuple(-3.5, 430.0, true));

    Draft folder;
    wholeFixture<Backup>(Backup::format, "backup-v1.json")
        .as<Backup>()
        .restore(folder, Change::now("Import"), {.id = "open"});
    const StoredOrgan restored{.id = "1111111111111111"};
    EXPECT_EQ(OrganFile(folder, restored).read(), workOf(organ));
    EXPECT_EQ(History(folder, restored.id).ofChange("3333333333333333"), entry);
    EXPECT_EQ(folder.open(preferencesFile, Preferences::format)
                  .as<Preferences>()
                  .bindings.at("manual 2")
                  .at(0)
                  .device,
              "Keys #2");
}

TEST(StoredFormats, AllThatIsWrittenIsReadBack) {
    const auto session = Document(Session::format, fixture("session-v1.json"), "fixture").as<Session>();
    Document document(Session::format);
    document.store(session);
    EXPECT_EQ(Document(Session::format, document.text(), "state").as<Session>(), session);
}

TEST(StoredFormats, AFileThatHasBeenThroughNotepadReadsTheSame) {
    const auto clean = fixture("session-v1.json");
    std::string utf16 = "\xff\xfe";
    for (const char c : clean)
        utf16 += (c == '\n' ? little('\r', 2) : "") + little(c, 2);
    for (const auto& saved : {"\xef\xbb\xbf" + clean, utf16})
        EXPECT_EQ(Document(Session::format, saved, "state").as<Session>(),
                  Document(Session::format, clean, "state").as<Session>());
}

TEST(StoredFormats, StateFromANewerVersionIsKeptWhole) {
    const std::string newer =
        R"({"format": "pallet-session", "version": 9, "gainDb": -3, "temperament": "bach-lehman", "wind": [1, {"a": 2}], "organ": {"noises": 0}})";
    Document document(Session::format, newer, "state");
    auto session = document.as<Session>();
    document.store(session);
    EXPECT_EQ(document.text(), newer);
    session.settings.performance.gainDb = -6;
    document.store(session);
    auto wanted = Document::Json::parse(newer);
    wanted["gainDb"] = -6;
    EXPECT_EQ(Document::Json::parse(document.text()), wanted);
}

TEST(StoredFormats, OddNamesStayTextAndThoseTheSetLacksAreKept) {
    TestOrgan organ;
    organ.addToneStop(1, 2, "DefaultToEngaged=N|Name=<a & \"b\">\\\x1b[31m");
    LiveConsole before(organ.load()), after(organ.load());
    before.registration.draw(0, true);
    Session session{.organ = {.console = {.drawn = {{"Gone/Tuba", true}}}}};
    session.organ.console.capture(before);
    Document document(Session::format);
    document.store(session);
    EXPECT_THAT(document.text(), AllOf(Not(HasSubstr("\x1b")), HasSubstr("Gone/Tuba")));
    Document(Session::format, document.text(), "state").as<Session>().organ.console.restore(after);
    EXPECT_TRUE(after.registration.isDrawn(0));
}

TEST(StoredFormats, DeepNestingAndOtherFormatsAreRefused) {
    const auto head = std::string(R"({"format": "pallet-session", "version": 1, "x": )");
    for (const auto& text : {head + std::string(100'000, '[') + std::string(100'000, ']') + "}", head,
                             fixture("organ-v1.json"), std::string("[]")})
        EXPECT_EQ(errorOf([&] { Document(Session::format, text, "state"); }), "state: is damaged");
}

TEST(UserFiles, ADamagedFileIsSetAsideAndReported) {
    const Scratch scratch;
    scratch.write("preferences.json", R"({"format": "pallet-prefer)");
    std::string reported;
    const UserFiles files([&](const std::string& fault) { reported += fault; }, scratch.folder);
    files.changePreferences([](Preferences& preferences) { preferences.recent = {"a.organ"}; });
    EXPECT_TRUE(files.flush());
    EXPECT_THAT(reported, AllOf(HasSubstr("preferences.json"), HasSubstr("set aside")));
    EXPECT_EQ(scratch.read(scratch.names().at(2)), R"({"format": "pallet-prefer)");
    EXPECT_THAT(files.preferences().recent, ElementsAre("a.organ"));
}

} // namespace pallet::test
