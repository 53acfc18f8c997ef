#include "support/TestHauptwerk.h"

#include "base/Text.h"
#include "sets/hauptwerk/Hauptwerk.h"
#include "sets/layout/Drawstops.h"

#include <sstream>

namespace pallet::test {
namespace {

const char* const testPackage = "OrganInstallationPackages/000007";

template <class... Parts>
std::string fieldsOf(const Parts&... parts) {
    std::ostringstream text;
    (text << ... << parts);
    return text.str();
}

std::string elementsOf(const std::string& fields) {
    std::istringstream list(fields);
    std::string xml;
    for (std::string field; std::getline(list, field, '|');)
        if (const auto equals = field.find('='); equals != std::string::npos)
            xml += fieldsOf('<', field.substr(0, equals), '>', escapeXml(field.substr(equals + 1)), "</",
                            field.substr(0, equals), '>');
    return xml;
}

} // namespace

SampleSet openHauptwerk(std::string_view text, const std::map<std::string, std::string>& files) {
    const auto source = std::make_shared<MemoryFiles>();
    for (const auto& [name, bytes] : files)
        source->contents[fieldsOf(testPackage, '/', name)] = bytes;
    SampleSet set{.location = "test.Organ_Hauptwerk_xml"};
    readHauptwerk(set.location, std::string(text), source, {{7, testPackage}}, {.panels = true}, set);
    layOutConsole(set.organ, set.panels);
    addPlayersControls(set.organ);
    return set;
}

TestHauptwerk::TestHauptwerk(const std::vector<std::string>& manuals) {
    for (int id = 0; const auto& name : manuals) {
        ++id;
        add("Keyboard", fieldsOf("a=", id, "|b=", name, "|d=", id + 1, "|h=61|i=36"));
        add("Division", fieldsOf("a=", id, "|b=", name, "|d=61|e=36"));
        add("KeyAction", fieldsOf("a=", id, "|d=", id));
    }
}

TestHauptwerk& TestHauptwerk::add(const std::string& table, const std::string& fields) {
    tables[table] += "<o>" + elementsOf(fields) + "</o>\n";
    return *this;
}

TestHauptwerk& TestHauptwerk::addKnob(int id, const std::string& name, const std::string& fields) {
    return add("Switch", fieldsOf("a=", id, "|b=", name, "|i=Y|", fields));
}

TestHauptwerk& TestHauptwerk::addTone(int hz, const std::string& fields) {
    files[fieldsOf(hz, ".wav")] = tonePipe(hz).bytes();
    return add("Sample", fieldsOf("a=", hz, "|b=7|c=", hz, ".wav|", fields));
}

TestHauptwerk& TestHauptwerk::addPipe(int rank, int note, int hz, const std::string& pipe,
                                      const std::string& layer) {
    add("Pipe_SoundEngine01",
        fieldsOf("a=", hz, "|b=", rank, note == 60 ? "" : fieldsOf("|d=", note), '|', pipe));
    add("Pipe_SoundEngine01_Layer", fieldsOf("a=", hz, "|b=", hz, '|', layer, "|d=Y"));
    add("Pipe_SoundEngine01_AttackSample", fieldsOf("b=", hz, "|c=", hz, "|d=4"));
    add("Pipe_SoundEngine01_ReleaseSample", fieldsOf("b=", hz, "|c=", hz, "|e=1"));
    return addTone(hz, fieldsOf("d=4|g=", hz));
}

TestHauptwerk& TestHauptwerk::addStop(int id, int division, const std::string& name, int hz,
                                      const std::string& layer) {
    addKnob(id, name).add("Rank", fieldsOf("a=", id, "|b=", name));
    add("Stop", fieldsOf("a=", id, "|b=001 Stop: ", name, "|c=", division, "|d=", id));
    return add("StopRank", fieldsOf("a=", id, "|d=", id)).addPipe(id, 60, hz, {}, layer);
}

TestHauptwerk& TestHauptwerk::addNode(int id) {
    return add("Switch", fieldsOf("a=", id, "|d=N|g=N"));
}

TestHauptwerk& TestHauptwerk::addButton(int id, const std::string& name, const std::string& fields) {
    return addKnob(id, name, "d=N|" + fields);
}

TestHauptwerk& TestHauptwerk::addSlider(int id, const std::string& name, int value,
                                        const std::string& fields) {
    return add("ContinuousControl", fieldsOf("a=", id, "|b=", name, "|h=Y|f=", value, '|', fields));
}

TestHauptwerk& TestHauptwerk::addWaveform(int id, const std::vector<double>& depths, int cycles) {
    constexpr int rateHz = 4000;
    const std::size_t frames = cycles * rateHz / 5;
    WavFile file{.loops = {{0, frames - 1}}, .rateHz = rateHz};
    for (const double depth : depths)
        file.audio.push_back(sine(5, depth, frames, rateHz));
    files[fieldsOf("wave", id, ".wav")] = file.bytes();
    return add("Sample", fieldsOf("a=", id, "|b=7|d=2|c=wave", id, ".wav"));
}

std::string TestHauptwerk::text() const {
    std::string xml = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<Hauptwerk FileFormat=\"Organ\">\n"
                      "<ObjectList ObjectType=\"_General\"><_General>" +
                      elementsOf("Identification_Name=Test|" + general) + "</_General></ObjectList>\n";
    for (const auto& [table, rows] : tables)
        xml += fieldsOf("<ObjectList ObjectType=\"", table, "\">", rows, "</ObjectList>\n");
    return xml + "</Hauptwerk>\n";
}

std::string TestHauptwerk::writeTo(const Scratch& scratch) const {
    for (const auto& [name, bytes] : files)
        scratch.write(fieldsOf(testPackage, '/', name), bytes);
    return scratch.write("OrganDefinitions/Test.Organ_Hauptwerk_xml", text());
}

TestHauptwerk wholeHauptwerk() {
    TestHauptwerk set({"Great", "Swell"});
    set.general += "|Display_ConsoleScreenWidthPixels=640|Display_ConsoleScreenHeightPixels=400";
    set.addStop(1, 1, "Principal 8", 400, "s=2").addStop(2, 2, "Gedackt 8", 500);
    // A twin on a jamb, and a knob without pipes.
    set.addKnob(11, "Principal 8 (jamb)", "k=1|l=2|m=1").addKnob(12, "Mixture");
    set.add("SwitchLinkage", "a=1|b=11").add("SwitchLinkage", "a=11|b=1");
    // A stop that works through its pipe's pallet.
    set.addKnob(3, "Octave 4").add("Switch", "a=30|d=N|g=N").add("Switch", "a=31|d=N|g=N");
    set.add("DivisionInput", "a=1|b=30").add("SwitchLinkage", "a=30|b=31|c=3|e=Y");
    set.add("Rank", "a=3|b=Octave 4").addPipe(3, 60, 800, "c=31");
    set.addKnob(4, "Swell to Great").add("KeyAction", "a=1|d=2|f=4|g=Y");
    set.addKnob(5, "Tremulant").add("Tremulant", "a=1|b=Tremulant|c=5|d=6");
    set.add("TremulantWaveform", "a=1|c=1").add("TremulantWaveformPipe", "a=500|b=1");
    // A pedal that moves the shutters through a linkage, and a slider that starts at 63.
    set.add("ContinuousControl", "a=1|b=Swell pedal|f=127|h=Y").add("ContinuousControl", "a=3|b=Shutters");
    set.add("ContinuousControlLinkage", "a=1|b=3|d=3").add("Enclosure", "a=1|b=Swell|c=3");
    set.add("EnclosurePipe", "a=1|b=500|c=6|d=300|e=1800|f=9");
    set.add("ContinuousControl", "a=2|b=Front level|f=6.3e+1|h=Y");
    // A thump as the Gedackt is drawn.
    set.add("Switch", "a=32|d=N|g=N").add("SwitchLinkage", "a=2|b=32|f=4|g=7");
    set.add("Rank", "a=4|b=Stop noises").addPipe(4, 1, 3000, "c=32|e=4|g=100", "d=N");
    set.addKnob(6, "General 1", "c=101|d=N").add("Combination", "a=1|c=6");
    set.add("CombinationElement", "b=1|c=1|e=Y").add("CombinationElement", "b=1|c=2");
    set.addKnob(7, "Reversible", "d=N").add("SwitchLinkage", "a=7|b=4|f=3|g=7");
    set.add("DisplayPage", "a=1|b=Jamb").add("ImageSet", "a=1|b=Knob|c=1|d=60|e=50");
    set.add("ImageSetElement", "a=1|b=1|d=in.bmp").add("ImageSetElement", "a=1|b=2|d=out.bmp");
    set.add("ImageSetInstance", "a=1|c=1|e=1|g=100|h=40");
    return set;
}

TestHauptwerk richHauptwerk() {
    TestHauptwerk set = wholeHauptwerk();
    const auto addAll = [&](const char* table, std::initializer_list<const char*> rows) {
        for (const char* row : rows)
            set.add(table, row);
    };
    set.addKnob(40, "Viola 8")
        .add("Stop", "a=40|c=2|d=40")
        .add("StopRank", "a=40|d=40")
        .add("Rank", "a=40|b=Viola 8");
    set.addPipe(40, 60, 600, "r=3|t=2e-3|i=1", "a1=40|b1=0.1|p=-1|y=90|q=-1|r=10|c1=-2|i1=2|k1=1");
    set.addWaveform(1, {0.01, 0.2}).addWaveform(2, {0.4}).add("TremulantWaveform", "a=2|c=1|d=1|e=2");
    set.add("TremulantWaveformPipe", "a=600|b=2|c=-2|d=80")
        .add("EnclosurePipe", "a=1|b=600|c=3|d=600|e=300|f=6|g=900|h=200");
    set.addSlider(40, "Detuning", 63)
        .addSlider(41, "Side shoe", 127)
        .add("ContinuousControlLinkage", "a=41|b=3");
    addAll("WindCompartment", {"a=1|b=Air|c=Y", "a=2|b=Bellows|g=Y|f=42", "a=3|b=Chest"});
    addAll("WindCompartmentLinkage", {"a=1|b=2", "a=2|b=3"});
    addAll("ContinuousControl", {"a=42|j=2", "a=44", "a=45|f=127"});
    // A pedal that draws a stop, and further on presses a combination.
    set.addSlider(43, "Roller", 0)
        .addNode(43)
        .add("Combination", "a=2|c=43|g=4")
        .add("CombinationElement", "b=2|c=3|e=Y");
    addAll("ContinuousControlStageSwitch",
           {"b=43|c=40|d=1|f=N|g=N", "b=43|c=90|d=43", "b=44|c=3|d=45|f=N|g=N"});
    set.addButton(44, "Recall").addNode(45);
    addAll("ContinuousControlLinkage", {"a=45|b=44|h=44|i=Y|d=2", "a=45|b=44|h=44|j=Y", "a=45|b=2|h=45|i=Y"});
    set.addButton(46, "Gong", "k=3|l=2|m=1").addNode(47).add("SwitchLinkage", "a=46|b=47");
    set.add("Rank", "a=41|b=Toys")
        .addPipe(41, 36, 1500, "c=47|e=4|g=100", "d=N")
        .addPipe(41, 37, 1700, "e=4|g=100", "d=N");
    set.addKnob(48, "Drum").add("Stop", "a=41|c=1|d=48").add("StopRank", "a=41|d=41|f=11|g=2|j=37");
    set.addKnob(49, "Mandolin").add("Stop", "a=42|c=1|d=49").add("StopRank", "a=42|d=40|g=4|k=200|l=200");
    addAll("SwitchExclusiveSelectGroupElement", {"a=48|b=1", "a=49|b=1"});
    set.general += "|Display_AlternateConsoleScreenLayout1_WidthPixels=400|Display_"
                   "AlternateConsoleScreenLayout1_HeightPixels=640";
    set.add("DisplayPage", "a=2|b=Wind|c=Y").add("ImageSet", "a=2|b=Needle|c=7");
    for (int frame = 1; frame <= 2; ++frame) {
        set.files[fieldsOf("needle", frame, ".bmp")] =
            bmpFile(4, 4, 24, [&](int /*x*/, int /*y*/) { return frame; });
        set.add("ImageSetElement", fieldsOf("a=2|b=", frame, "|d=needle", frame, ".bmp"));
    }
    addAll("ContinuousControlImageSetStage", {"a=2|b=62|c=1", "a=2|b=127|c=2"});
    addAll("ImageSetInstance", {"a=2|b=Gauge|c=2|e=2", "a=3|c=1|e=2|g=300|h=20|k=1|l=10|m=500"});
    return set;
}

TestHauptwerk largeHauptwerk(int stops) {
    TestHauptwerk set({"Great", "Swell", "Choir"});
    set.add("ContinuousControl", "a=1|b=Swell|h=Y").add("Enclosure", "a=1|c=1");
    set.addKnob(1, "Tremulant").add("Tremulant", "a=1|c=1").add("TremulantWaveform", "a=1|c=1");
    for (int stop = 1, pipe = 0, sample = 0; stop <= stops; ++stop) {
        const int knob = 10 * stop;
        set.addKnob(knob, fieldsOf("Flute ", stop)).addKnob(knob + 1, fieldsOf("Flute ", stop, " (jamb)"));
        set.add("Switch", fieldsOf("a=", knob + 2, "|b=Node|d=N|g=N"));
        for (const auto& [from, to] : {std::pair(0, 1), {1, 0}, {0, 2}})
            set.add("SwitchLinkage", fieldsOf("a=", knob + from, "|b=", knob + to));
        set.add("Rank", fieldsOf("a=", stop, "|b=Flute ", stop))
            .add("StopRank", fieldsOf("a=", stop, "|d=", stop));
        set.add("Stop", fieldsOf("a=", stop, "|c=", 1 + stop % 3, "|d=", knob + 2));
        for (int note = 36; note <= 96; ++note) {
            ++pipe;
            set.add("Pipe_SoundEngine01",
                    fieldsOf("a=", pipe, "|b=", stop, "|d=", note,
                             "|f=8|m=2.6163e+2|n=-1.25|p=3.5|q=2|r=3|s=1|t=1.9e-3|u=0.4|v=1.2|w=60|x=7|y=2"));
            set.add(
                "Pipe_SoundEngine01_Layer",
                fieldsOf(
                    "a=", pipe, "|b=", pipe,
                    "|d=Y|h=-3.5|k=1.1|l=-2|m=4|n=0.3|u=1.5|v=2|w=30|x=12|b1=0.02|d1=3|e1=-1|i1=2.1|m1=1"));
            set.add("EnclosurePipe", fieldsOf("a=1|b=", pipe, "|c=6|d=262|e=1831|f=9|g=1047|h=2616"));
            set.add("TremulantWaveformPipe", fieldsOf("a=", pipe, "|b=1|c=-2|d=90"));
            for (int take = 0; take < 4; ++take) {
                ++sample;
                set.add("Sample", fieldsOf("a=", sample, "|b=7|c=pipes/Flute ", stop, "/take ", take, '/',
                                           note, "-c.wav|h=1"));
                set.add(take == 0 ? "Pipe_SoundEngine01_AttackSample" : "Pipe_SoundEngine01_ReleaseSample",
                        fieldsOf("a=", sample, "|b=", pipe, "|c=", sample,
                                 "|d=4|f=7|n=80|q=", take < 3 ? 200 * take : 99999));
            }
        }
    }
    return set;
}

} // namespace pallet::test
