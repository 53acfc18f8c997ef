#include "fuzz/Targets.h"

#include "console/midi/Lamps.h"
#include "engine/voices/Voice.h"
#include "fuzz/Pictures.h"
#include "import/Import.h"
#include "import/TemperamentFile.h"
#include "loader/cache/CacheFormat.h"
#include "recording/Recordings.h"
#include "sets/archive/Package.h"
#include "song/Song.h"
#include "state/WorkTracker.h"
#include "store/Backup.h"
#include "support/TestHauptwerk.h"

namespace pallet::test {
namespace {

void insist(bool condition) {
    if (!condition)
        throw std::logic_error("a parser accepted something that it cannot stand by");
}

WavFile shortPipe() {
    return {{sine(200, 0.3, 1400, 4000)}, {{100, 299}, {200, 399}}, 400, 55.35, 4000, 16, false};
}

/// Playing takes twenty times as long as parsing, so only some of the inputs go that far.
bool isPlayed(std::string_view bytes) {
    return checksum(bytes) % 4 == 0;
}

void playBriefly(const std::shared_ptr<const Instrument>& instrument) {
    static const auto filtersKeptBetweenInputs = FilterBank::forRate(rate);
    Rig rig(instrument, {.voiceLimit = 16});
    rig.console->registration.setAll(ControlStates(instrument->organ.controls.size(), 1));
    rig.down(60).down(61, 1).run(300);
    for (int piston = 0; piston < std::min(8, countOf(instrument->organ.pistons)); ++piston)
        rig.console->registration.press(piston);
    for (int enclosure = 0; enclosure < std::min(8, countOf(instrument->organ.enclosures)); ++enclosure)
        rig.console->registration.setSwell(enclosure, 0.1f * static_cast<float>(enclosure));
    rig.tune({.temperament = 2}).run(100);
    rig.up(60).run(600);
    insist(std::ranges::all_of(rig.audio[0], [](float value) { return std::isfinite(value); }));
}

void fuzzSample(std::string_view bytes) {
    TestOrgan organ;
    organ.addStop(1, {"pipe.wav"});
    organ.files["pipe.wav"] = bytes;
    constexpr std::size_t mostFrames = 100'000; // a packed file may be silent for minutes, which is only slow
    if (readRecordingHeader(*openBytes(std::string(bytes)), "sample").frames > mostFrames)
        return;
    if (readRecording(*openBytes(std::string(bytes)), "sample").frames > 0 && isPlayed(bytes))
        playBriefly(organ.load(bytes.size() % 2 == 0 ? MemoryMode::full : MemoryMode::compact));
}

void fuzzDefinition(std::string_view bytes) {
    static const std::map<std::string, std::string> files{{"pipe.wav", shortPipe().bytes()}};
    if (SampleSet set = openDefinition(bytes, files); isPlayed(bytes))
        playBriefly(loadInstrument(std::move(set), {.useCache = false}));
}

void fuzzHauptwerk(std::string_view bytes) {
    static const auto files = [] {
        auto pipes = richHauptwerk().files;
        for (auto& [name, content] : pipes)
            content = name[0] <= '9' ? shortPipe().bytes() : content;
        return pipes;
    }();
    if (SampleSet set = openHauptwerk(bytes, files); isPlayed(bytes))
        playBriefly(loadInstrument(std::move(set), {.useCache = false}));
}

void fuzzWaveform(std::string_view bytes) {
    constexpr std::size_t mostFrames = 100'000;
    if (readRecordingHeader(*openBytes(std::string(bytes)), "waveform").frames > mostFrames)
        return;
    static const TestHauptwerk shaken = [] {
        TestHauptwerk set;
        set.addStop(1, 1, "Flute", 400).addWaveform(1, {0}).add("Tremulant", "a=1|c=1|d=30|f=100");
        set.add("TremulantWaveform", "a=1|c=1|d=1|e=1").add("TremulantWaveformPipe", "a=400|b=1");
        set.files["400.wav"] = shortPipe().bytes();
        return set;
    }();
    TestHauptwerk set = shaken;
    set.files["wave1.wav"] = bytes;
    if (SampleSet opened = set.open(); isPlayed(bytes))
        playBriefly(loadInstrument(std::move(opened), {.useCache = false}));
}

void fuzzPackage(std::string_view bytes) {
    Warnings warnings;
    if (!bytes.starts_with("PK")) {
        readPackageIndex(IniFile("organindex.ini", bytes, warnings));
        return;
    }
    static const Scratch scratch;
    loadInstrument(openSampleSet(scratch.write("set.orgue", bytes)), {.useCache = false});
}

/// A record's front, past the checksum that would stop the fuzzer.
void fuzzCache(std::string_view bytes) {
    errorOf([&] { unpackOutline(bytes); });
    Arena arena;
    const Sounds sounds = unpackSounds(bytes, 0, arena, {}).sounds;
    static const auto filters = FilterBank::forRate(rate);
    const auto decoder = std::make_unique<TailDecoder>();
    const auto play = [&](Voice& voice) {
        SpanBuffer left{}, right{}, envelope{};
        voice.tune(9, rate, *filters);
        for (int span = 0; span < 8; ++span)
            voice.render(vectorMixKernels(), left.data(), right.data(), spanFrames, envelope.data());
        insist(voice.loudness() >= 0);
    };
    for (const Attack& attack : sounds.attacks)
        if (Voice voice; attack.frames > 0) {
            voice.startAttack(attack, attack.startFrame, 1);
            play(voice);
            if (attack.spare.audio.frames > 0) {
                voice.enterSpare(0);
                play(voice);
            }
        }
    for (const Release& release : sounds.releases)
        if (Voice voice; release.usable()) {
            voice.startRelease(release, 3.5, release.tail.empty() ? nullptr : decoder.get());
            play(voice);
        }
    for (const Handover& handover : sounds.handovers)
        for (const double position : {0.0, 77.7, 1e6}) {
            const Join join = handover.map.lookup(position);
            insist(std::isfinite(join.offsetFrames));
            if (const Microphone alone{&handover.held, &handover.release, 1}; handover.turns())
                insist(chooseTurn({&alone, 1}, position, 0, 100).count <= Oscillators::most);
        }
}

/// Two short pipes, one of them with a coded tail.
std::string smallRecord() {
    TestOrgan organ;
    organ.addStop(1, {organ.addFile("a.wav", shortPipe()),
                      organ.addFile("b.wav", tonePipe(200, 0.25, 16000).withBits(16))});
    return pack(*organ.load(MemoryMode::compact)->bank, MemoryMode::compact).front;
}

void fuzzState(std::string_view bytes) {
    static const auto instrument = wholeOrgan().load();
    if (bytes.find(Preferences::format) != std::string_view::npos) {
        Document document(Preferences::format, bytes, "preferences");
        document.store(Preferences{.recent = {"builtin"}});
        return insist(document.as<Preferences>().recent.size() == 1);
    }
    Document document(Session::format, bytes, "state");
    auto session = document.as<Session>();
    LiveConsole console(instrument);
    session.organ.console.restore(console);
    console.registration.press(0);
    session.organ.console.capture(console);
    session.settings.reverb = 0.5;
    document.store(session);
    insist(Document(Session::format, document.text(), "state").as<Session>().settings.reverb == 0.5);
}

void fuzzSong(std::string_view bytes) {
    static const Organ organ = wholeOrgan().open().organ;
    const Song song = replayedOn(organ, readSong(bytes, "song"));
    insist(std::ranges::is_sorted(song.events, {}, &Song::Event::seconds));
}

TestOrgan richDefinition() {
    TestOrgan organ(2, true);
    organ.addFile("pipe.wav", shortPipe());
    organ.add("Enclosure", "AmpMinimumLevel=10");
    organ.add("Tremulant", "DefaultToEngaged=Y|Period=200|AmpModDepth=10|StartRate=8|StopRate=8");
    organ.add("Tremulant", "DefaultToEngaged=N|TremulantType=Wave");
    organ.add("Switch", "DefaultToEngaged=Y|Displayed=Y|GCState=-1");
    organ.add("Switch", "Function=Not|Switch001=1");
    organ.add("Rank", "FirstMidiNoteNumber=60|NumberOfLogicalPipes=2|WindchestGroup=1|HarmonicNumber=16|"
                      "Pipe001=pipe.wav|Pipe002=REF:1:1:1|"
                      "Pipe001Percussive=Y|Pipe001HasIndependentRelease=Y|Pipe001ReleaseCount=1|"
                      "Pipe001Release001=pipe.wav|Pipe001MIDIKeyNumber=60");
    organ.addStop(
        1, {"pipe.wav", "pipe.wav"},
        "Pipe001LoopCount=1|Pipe001Loop001Start=120|Pipe001Loop001End=319|Pipe001LoopCrossfadeLength=10|"
        "Pipe001CuePoint=420|Pipe001ReleaseEnd=1200|Pipe001AttackStart=10|Pipe001PitchTuning=12.5|"
        "Pipe001ReleaseCrossfadeLength=5|TrackerDelay=1|"
        "Pipe002IsTremulant=0|Pipe002AttackCount=1|Pipe002Attack001=pipe.wav|Pipe002Attack001IsTremulant=1|"
        "Pipe002MaxKeyPressTime=100");
    organ.addStop(2, {},
                  "NumberOfRanks=1|Rank001=1|Rank001PipeCount=2|Function=And|SwitchCount=1|Switch001=1");
    organ.addCoupler(1, 2, "CoupleToSubsequentUnisonIntermanualCouplers=Y");
    organ.addCoupler(2, 0, "CouplerType=Bass|DestinationKeyshift=-12");
    organ.add("General",
              "NumberOfStops=1|StopManual001=1|StopNumber001=-1|NumberOfSwitches=1|SwitchNumber001=1");
    organ.add("ReversiblePiston", "ObjectType=Coupler|ManualNumber=1|ObjectNumber=1");
    organ.add("DivisionalCoupler", "DefaultToEngaged=Y|NumberOfManuals=2|Manual001=1|Manual002=2");
    organ.set("Manual001", "NumberOfDivisionals=1|Divisional001=1|MIDIKey060=61");
    organ.set("Divisional001", "NumberOfStops=1|Stop001=1");
    organ.set("Panel000", "NumberOfGUIElements=1");
    organ.set("Panel000Element001", "Type=Stop|Manual=1|Stop=1");
    return organ;
}

/// Plays the bytes as messages, each from a status byte to the next, while a stop is being learnt.
void fuzzMidi(std::string_view bytes) {
    static const auto instrument = wholeOrgan().load();
    Rig rig(instrument, {.voiceLimit = 16});
    rig.console->midi.learn({bytes.size() % 2 == 0 ? MidiTarget::Kind::control : MidiTarget::Kind::swell, 0});
    std::vector<std::uint8_t> message;
    bool whole = true;
    for (const std::uint8_t byte : std::string(bytes) + '\xfe') {
        if (byte >= 0x80 && byte != 0xf7) {
            whole &= readMessage(message, [&](MidiMessage read) { rig.send(read); });
            rig.console->midi.digest(byte == 0xfe ? 9 : 0);
            message.clear();
        }
        message.push_back(byte);
    }
    rig.run(64);
    if (!whole)
        throw Error("midi", "has a broken SysEx");
}

void fuzzImport(std::string_view bytes) {
    static const auto instrument = wholeOrgan().load();
    Rig rig(instrument, {.voiceLimit = 16});
    importSettings(bytes, "fuzz", *rig.console, true);
    rig.console->setter.press(Setter::next);
    rig.down(60).send(control(7, 64)).run(64);
    Lamps().follow(*rig.console);
}

void fuzzTemperament(std::string_view bytes) {
    for (const double cents : readTemperament(bytes, "temperament"))
        insist(std::abs(cents) <= mostOffsetCents);
}

std::string theirTemperament() {
    std::string text = R"(<Hauptwerk><ObjectList ObjectType="note">)";
    for (int note = 60; note < 72; ++note)
        text.append("<o><a>")
            .append(std::to_string(note))
            .append("</a><b>")
            .append(std::to_string(hzFromNote(note)))
            .append("</b></o>");
    return text + "</ObjectList></Hauptwerk>";
}

std::string richSession() {
    LiveConsole console(wholeOrgan().load());
    console.registration.setSetting(true);
    console.registration.press(0);
    console.midi.bind({MidiTarget::Kind::swell, 0},
                      {{Sender::controller, 3, 7, Rule::sweep, 20, 127, "Shoes"}});
    Session session{
        .organ = {.location = "/sets/caf\xe9.organ", .options = {.unloadedRanks = {"Pedal/Flute 8'"}}},
        .slots = {.drawn = {1, 2}}};
    session.organ.console.capture(console);
    Document document(Session::format);
    document.store(session);
    return document.text();
}

/// It is imported twice, so that it also meets work of its own kind, and each entry of its history is gone
/// back to.
void fuzzBackup(std::string_view bytes) {
    static const auto instrument = wholeOrgan().load();
    const Backup backup = Backup::read(bytes, "backup");
    Draft folder;
    for (const char* cause : {"First", "Second"})
        backup.restore(folder, Change::now(cause), {.id = "open"});
    LiveConsole console(instrument);
    WorkTracker tracker(console, {});
    const History history(folder, "a1");
    for (const std::string& name : history.names()) {
        tracker.apply("Back", history.valuesBefore(name, true));
        tracker.catchUp();
    }
}

std::string richBackup() {
    OrganChoice organ = Document(Session::format, richSession(), "seed").as<Session>().organ;
    organ.console.voicing = {.trims = {{"organ", {-3}}}, .routes = {{"Flute", 2}}};
    Document file(OrganChoice::format), entry(HistoryEntry::format), whole(Backup::format);
    file.store(organ);
    file.store(OrganIdentity{.editions = {"a1"}});
    entry.store(HistoryEntry{.before = workOf(organ)});
    whole.store(Backup{{{"organs/a1.json", file.text()},
                        {"organs/a1/Advent.json", file.text()},
                        {"history/a1/1-b.json", entry.text()}}});
    return whole.text();
}

} // namespace

bool fuzz(const std::string& target, std::string_view bytes) {
    static const std::map<std::string, void (*)(std::string_view)> targets{{"sample", fuzzSample},
                                                                           {"definition", fuzzDefinition},
                                                                           {"package", fuzzPackage},
                                                                           {"cache", fuzzCache},
                                                                           {"state", fuzzState},
                                                                           {"song", fuzzSong},
                                                                           {"import", fuzzImport},
                                                                           {"midi", fuzzMidi},
                                                                           {"hauptwerk", fuzzHauptwerk},
                                                                           {"backup", fuzzBackup},
                                                                           {"picture", fuzzPicture},
                                                                           {"waveform", fuzzWaveform},
                                                                           {"temperament", fuzzTemperament}};
    return errorOf([&] { targets.at(target)(bytes); }).empty();
}

std::map<std::string, std::vector<std::string>> fuzzSeeds() {
    const WavFile pipe = shortPipe();
    WavFile wide = pipe.withBits(24), floating = pipe;
    wide.audio.push_back(wide.audio[0]);
    wide.extensible = floating.floating = true;
    floating.bits = 32;
    const auto definition = richDefinition().text();
    const std::string index = "[General]\nTitle=Set\nOrganCount=1\nDependencyCount=1\n[Organ001]\nFilename=a."
                              "organ\n[Dependency001]\nPackageID=AB\nTitle=More\n";
    TestOrgan plain;
    plain.addStop(1, {"p.wav"});
    Document preferences(Preferences::format);
    preferences.store(Preferences{{"/sets/a.orgue"}, {{"pedal", 4}}, "<DEVICESETUP/>"});
    return {
        {"sample", {pipe.bytes(), wide.bytes(), floating.bytes(), pipe.packed(), pipe.packed(true)}},
        {"definition", {definition, gzipped(definition), "\xef\xbb\xbf" + definition}},
        {"package",
         {index, zipped({{"organindex.ini", index}, {"a.organ", plain.text()}, {"p.wav", pipe.bytes()}}),
          zipped({{"set/a.organ", plain.text()}, {"set/P.WAV", pipe.bytes()}}, true)}},
        {"hauptwerk", {wholeHauptwerk().text(), richHauptwerk().text()}},
        {"waveform", {TestHauptwerk().addWaveform(1, {0.01, 0.2}, 1).files.at("wave1.wav"), pipe.bytes()}},
        {"cache", {smallRecord()}},
        {"temperament", {writeTemperament({}, "Equal"), theirTemperament()}},
        {"backup", {richBackup()}},
        {"picture", pictureSeeds()},
        {"midi",
         {"\xf0\x41\x10\x30\x12\x01\x02\x05\x78\xf7\xf0\x31\x2f\x70\x10\xf7\xb0\x63\x01\xb0\x62\x04\xb0\x06"
          "\x7f\xfe\xc0\x05\x90\x3c\x40"}},
        {"import",
         {"[Organ]\n[FrameGeneral002]\nNumberOfStops=1\nStopManual001=1\nStopNumber001=1\n[Manual001]"
          "\nNumberOfMIDIEvents=1\nMIDIEventType001=Note\nMIDIKeyShift001=12\n"
          "[Enclosure001]\nNumberOfMIDIEvents=1\nMIDIEventType001=ControlChange\nMIDIKey001="
          "7\nNumberOfMIDISendEvents=1\nMIDISendEventType001=HWLCD\nMIDISendStart001=4\n",
          "info:\n  content-type: GrandOrgue Combinations\nsequencer:\n  001:\n    manuals:\n      001:\n    "
          "    stops:\n          001: Flute 8'\n    scope: {}\n",
          "info:\n  content-type: MIDI Settings\nobjects:\n  - {path: manuals/001/stops/001, receive: "
          "[{event_type: Note, key: 9}]}\n"}},
        {"state", {richSession(), preferences.text()}},
        {"song",
         {writeRecording(wholeOrgan().open().organ,
                         std::array{MoveLog::Entry{0, MidiMessage::move(MidiMessage::controlMove, 0, 127)},
                                    MoveLog::Entry{9, MidiMessage::move(MidiMessage::keyMove, 60, 99)}},
                         99, 48000),
          midiSong({{0, keyDown(60)}, {9, control(11)}, {500, keyUp(60)}}),
          midiFile({big(0x00ff510307a120, 7), big(0x00f0027ef7, 5) + big(0x00903c40103c00, 7)}, 0xe728)}}};
}

} // namespace pallet::test
