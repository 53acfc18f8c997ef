#include "support/TestOrgan.h"

#include "base/Text.h"
#include "render/Render.h"
#include "sets/grandorgue/Definition.h"
#include "sets/layout/Drawstops.h"

#include <sstream>

namespace pallet::test {

std::unique_ptr<ByteSource> MemoryFiles::open(const std::string& file) const {
    if (!has(file))
        throw Error(file, "not found");
    return openBytes(contents.at(file));
}

std::string MemoryFiles::stamp(const std::string& file) const {
    return has(file) ? fingerprint(contents.at(file)) : "missing";
}

SampleSet openDefinition(std::string_view text, const std::map<std::string, std::string>& files) {
    const auto source = std::make_shared<MemoryFiles>();
    source->contents = files;
    SampleSet set{.location = "test.organ", .samples = source};
    readDefinition({set.location, std::string(text), {.panels = true}}, nullptr, source, set);
    layOutConsole(set.organ, set.panels);
    addPlayersControls(set.organ);
    return set;
}

TestOrgan::TestOrgan(int manuals, bool pedal) {
    set("Organ", "ChurchName=Test|ChurchAddress=None|NumberOfManuals=" + std::to_string(manuals) +
                     (pedal ? "|HasPedals=Y" : "|HasPedals=N"));
    add("WindchestGroup", "Name=Chest");
    for (int manual = pedal ? 0 : 1; manual <= manuals; ++manual)
        set("Manual" + threeDigits(manual),
            "NumberOfLogicalKeys=61|NumberOfAccessibleKeys=61|FirstAccessibleKeyLogicalKeyNumber=1|"
            "FirstAccessibleKeyMIDINoteNumber=36|NumberOfStops=0|Name=" +
                (manual == 0 ? "Pedal" : "Manual " + std::to_string(manual)));
}

void TestOrgan::set(const std::string& section, const std::string& keys) {
    std::istringstream stream(keys);
    for (std::string pair; std::getline(stream, pair, '|');)
        if (const auto equals = pair.find('='); equals != std::string::npos)
            sections[section][pair.substr(0, equals)] = pair.substr(equals + 1);
}

int TestOrgan::countUp(const std::string& section, const std::string& key) {
    const int count = ++counts[section + key];
    sections[section][key] = std::to_string(count);
    return count;
}

std::string TestOrgan::add(const std::string& kind, const std::string& keys) {
    const std::string countKey = "NumberOf" + kind + (kind == "Switch" ? "es" : "s");
    const int number = countUp("Organ", countKey);
    auto section = kind + threeDigits(number);
    set(section, "Name=" + section + "|" + keys);
    if (kind == "Tremulant" || kind == "Enclosure")
        sections["WindchestGroup001"][kind + threeDigits(countUp("WindchestGroup001", countKey))] =
            std::to_string(number);
    return section;
}

std::string TestOrgan::addToManual(int manual, const std::string& kind, const std::string& keys) {
    const int number = ++counts[kind];
    const auto owner = "Manual" + threeDigits(manual);
    sections[owner][kind + threeDigits(countUp(owner, "NumberOf" + kind + "s"))] = std::to_string(number);
    auto section = kind + threeDigits(number);
    set(section, "DefaultToEngaged=Y|Name=" + section + "|" + keys);
    return section;
}

std::string TestOrgan::addStop(int manual, const std::vector<std::string>& pipes, const std::string& keys) {
    const auto count =
        std::to_string(std::max<std::size_t>(2, pipes.size())); // a stop of one pipe is an effect
    std::string own =
        "FirstAccessiblePipeLogicalKeyNumber=25|WindchestGroup=1|Pipe002=DUMMY|NumberOfLogicalPipes=" +
        count + "|NumberOfAccessiblePipes=" + count;
    for (int index = 0; index < countOf(pipes); ++index)
        own.append("|Pipe").append(threeDigits(index + 1)).append("=").append(pipes[index]);
    return addToManual(manual, "Stop", own + "|" + keys);
}

std::string TestOrgan::addToneStop(int manual, int count, const std::string& keys, int firstHz) {
    std::vector<std::string> pipes;
    for (int hz = firstHz; hz < firstHz + 100 * count; hz += 100) {
        pipes.push_back(std::to_string(hz) + ".wav");
        if (!files.contains(pipes.back()))
            addFile(pipes.back(), tonePipe(hz).withBits(24));
    }
    return addStop(manual, pipes, keys);
}

std::string TestOrgan::addCoupler(int from, int to, const std::string& keys) {
    return addToManual(from, "Coupler",
                       "UnisonOff=N|DestinationKeyshift=0|DestinationManual=" + std::to_string(to) + "|" +
                           keys);
}

void TestOrgan::addKnob(const std::string& name, const std::string& keys) {
    add("Switch", "DefaultToEngaged=N|Displayed=Y|Name=" + name + "|" + keys);
}

Signal renderedLeft(const std::shared_ptr<LiveConsole>& console, const Song& song, std::size_t blockFrames) {
    Signal all;
    SongRenderer renderer({.performance = {.gainDb = 0}}, {}, {blockFrames});
    renderer.play(console, song, [&](std::span<const SignalView> channels) {
        all.insert(all.end(), channels[0].begin(), channels[0].end());
    });
    if (renderer.engine().voices() != 0)
        throw std::logic_error("a voice has outlasted the song");
    return all;
}

std::string wired(const std::string& function, const std::vector<int>& switches) {
    std::string keys = "Function=" + function + "|SwitchCount=" + std::to_string(switches.size());
    for (int index = 0; index < countOf(switches); ++index)
        keys.append("|Switch")
            .append(threeDigits(index + 1))
            .append("=")
            .append(std::to_string(switches[index]));
    return keys;
}

std::string TestOrgan::addFile(const std::string& name, const WavFile& file) {
    files[name] = file.bytes();
    return name;
}

std::string TestOrgan::text() const {
    std::string all;
    for (const auto& [name, keys] : sections) {
        all.append("[").append(name).append("]\n");
        for (const auto& [key, value] : keys)
            all.append(key).append("=").append(value).append("\n");
    }
    return all;
}

std::shared_ptr<const Instrument> TestOrgan::load(MemoryMode mode, JoinMethod joins) const {
    return loadInstrument(open(), {.memory = mode, .useCache = false, .joins = joins});
}

std::string TestOrgan::writeTo(const Scratch& scratch, const std::string& folder) const {
    for (const auto& [name, bytes] : files)
        scratch.write(folder + name, bytes);
    return scratch.write(folder + "test.organ", text());
}

std::shared_ptr<const Instrument> onePipe(const WavFile& file, const std::string& keys, MemoryMode mode,
                                          JoinMethod joins) {
    TestOrgan organ;
    organ.addStop(1, {organ.addFile("pipe.wav", file)}, keys);
    return organ.load(mode, joins);
}

TestOrgan wholeOrgan() {
    TestOrgan organ(2, true);
    organ.add("Enclosure", "Name=Box|AmpMinimumLevel=20");
    organ.add("Tremulant", "Name=Synth|DefaultToEngaged=N|Period=170|AmpModDepth=20|StartRate=8|StopRate=8");
    organ.add("Tremulant", "Name=Wave|DefaultToEngaged=N|TremulantType=Wave");
    for (int manual = 0; manual < 3; ++manual) {
        std::string keys = "FirstAccessiblePipeLogicalKeyNumber=1|Name=Flute 8'";
        std::vector<std::string> pipes;
        for (int place = 1; place <= 61; ++place) {
            const auto pipe = "|Pipe" + threeDigits(place);
            pipes.push_back(std::to_string(100 * (1 + place % 3)) + ".wav");
            keys.append(pipe).append("PitchTuning=").append(std::to_string(place % 4 * 7 * manual));
            keys.append(pipe).append("MIDIKeyNumber=").append(std::to_string(35 + place));
            if (manual == 2)
                for (const char* key :
                     {"IsTremulant=0", "AttackCount=1", "Attack001=shaken.wav", "Attack001IsTremulant=1"})
                    keys.append(pipe).append(key);
        }
        organ.addStop(manual, pipes, keys + (manual == 0 ? "|TrackerDelay=7|MinVelocityVolume=50" : ""));
    }
    for (int hz = 100; hz <= 300; hz += 100)
        organ.addFile(std::to_string(hz) + ".wav", tonePipe(hz, 0.02).withBits(hz == 100 ? 16 : 24));
    organ.addFile("shaken.wav", tonePipe(205, 0.02, 44100));
    organ.addCoupler(1, 2, "Name=II/I|DefaultToEngaged=N|CoupleToSubsequentUpwardIntramanualCouplers=Y");
    organ.addCoupler(2, 2, "Name=Octave|DefaultToEngaged=N|DestinationKeyshift=12");
    organ.addCoupler(2, 2, "Name=Unison off|DefaultToEngaged=N|UnisonOff=Y");
    organ.addCoupler(1, 0, "Name=Bass|DefaultToEngaged=N|CouplerType=Bass");
    return organ;
}

TestOrgan tellingOrgan() {
    TestOrgan organ(2, true);
    organ.addToneStop(1, 3, "Name=Flute", 200);
    organ.addToneStop(2, 25, "Name=Fife|FirstAccessiblePipeLogicalKeyNumber=13", 600);
    organ.addToneStop(0, 1, "Name=Bass", 500);
    return organ;
}

TestOrgan largeConsole() {
    constexpr std::array<std::tuple<const char*, const char*, int>, 7> divisions{{{"Pedal", "Ped.", 23},
                                                                                  {"Choir", "Ch.", 17},
                                                                                  {"Great", "Gt.", 22},
                                                                                  {"Swell", "Sw.", 25},
                                                                                  {"Solo", "So.", 13},
                                                                                  {"Key noises", "", 0},
                                                                                  {"Tremmed ranks", "", 0}}};
    constexpr std::array names{"Double Open Diapason 16'",
                               "Lieblich Bourdon 16'",
                               "Open Diapason No. 1 8'",
                               "Open Diapason No. 2 8'",
                               "Stopped Diapason 8'",
                               "Viole d'Orchestre 8'",
                               "Voix Celestes 8'",
                               "Harmonic Claribel Flute 8'",
                               "Geigen Principal 4'",
                               "Flauto Traverso 4'",
                               "Octave Quint 2 2/3'",
                               "Super Octave 2'",
                               "Harmonic Piccolo 2'",
                               "Seventeenth 1 3/5'",
                               "Sesquialtera III",
                               "Grand Fourniture V-VII",
                               "Sharp Mixture IV",
                               "Contra Ophicleide 32'",
                               "Contra Fagotto 16'",
                               "Harmonic Trumpet 8'",
                               "Orchestral Hautboy 8'",
                               "Corno di Bassetto 8'",
                               "Vox Humana 8'",
                               "Trompette en Chamade 8'",
                               "Harmonic Clarion 4'"};
    TestOrgan organ(6, true);
    for (int manual = 0; manual < countOf(divisions); ++manual) {
        const auto& [name, mark, stops] = divisions[manual];
        organ.set("Manual" + threeDigits(manual), std::string("Name=") + name);
        for (int stop = 0; stop < stops; ++stop)
            organ.addToneStop(manual, 2,
                              std::string("DefaultToEngaged=") + (stop % 5 == 2 ? "Y" : "N") + "|Name=Stop " +
                                  mark + " " + names[stop]);
        for (int other = 0; other < 5 && stops > 0; ++other)
            if (other != manual)
                organ.addCoupler(manual, other,
                                 std::string("DefaultToEngaged=N|Name=Coupler ") +
                                     std::get<0>(divisions[other]) + " to " + name);
    }
    for (const char* name :
         {"Close", "Front", "Middle", "Rear", "Gallery", "Key noise", "Stop noise", "Blower"})
        organ.add("Enclosure", std::string("AmpMinimumLevel=0|Name=") + name + " level");
    organ.add("Enclosure", "AmpMinimumLevel=20|Name=Swell box");
    return organ;
}

Rig::Rig(const std::shared_ptr<const Instrument>& instrument, const EngineSetup& setup)
    : console(std::make_shared<LiveConsole>(instrument)), engine(console, setup) {
    engine.perform(performance);
}

Rig& Rig::send(MidiMessage message) {
    engine.handle(message);
    return *this;
}

int Rig::controlNamed(const std::string& name) const {
    const auto found = std::ranges::find(console->organ.controls, name, &Control::name);
    if (found == console->organ.controls.end())
        throw Error(name, "is no control of the test's organ");
    return static_cast<int>(found - console->organ.controls.begin());
}

Rig& Rig::draw(const std::string& name, bool drawn) {
    console->registration.draw(controlNamed(name), drawn);
    return *this;
}

Rig& Rig::align(Alignment alignment) {
    performance.alignment = alignment;
    engine.perform(performance);
    return *this;
}

Rig& Rig::tune(const Tuning& tuning) {
    performance.tuning = tuning;
    engine.perform(performance);
    return *this;
}

Signal Rig::run(std::size_t frames) {
    const std::size_t first = audio[0].size();
    for (auto& channel : audio)
        channel.resize(first + frames);
    for (std::size_t at = first; at < first + frames; at += blockFrames)
        engine.render({{&audio[0][at], &audio[1][at]}}, std::min(blockFrames, first + frames - at));
    return {audio[0].end() - static_cast<std::ptrdiff_t>(frames), audio[0].end()};
}

Signal Rig::ringOut() {
    const auto first = std::ssize(audio[0]);
    for (int step = 0; step < 400 && (engine.ringing() || engine.voices() > 0); ++step)
        run(ms(50));
    return {audio[0].begin() + first, audio[0].end()};
}

std::vector<int> Rig::sounding() {
    run(ms(550));
    const Signal steady = run(ms(50));
    std::vector<int> found;
    for (int hz = 100; hz <= 3000; hz += 100)
        if (partialDb(steady, hz) > -50)
            found.push_back(hz);
    return found;
}

std::string errorOf(const std::function<void()>& action) {
    try {
        action();
    } catch (const Error& error) {
        return error.what();
    }
    return {};
}

std::string joined(const std::vector<std::string>& lines) {
    std::string all;
    for (const auto& line : lines)
        all += line + "\n";
    return all;
}

} // namespace pallet::test
