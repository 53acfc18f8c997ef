// The frame of a definition: manuals, stops, couplers, switches and the wind system.

#include "sets/grandorgue/Definition.h"

#include "base/Limits.h"
#include "sets/grandorgue/CmbVoicing.h"
#include "sets/grandorgue/CodePageChoice.h"
#include "sets/grandorgue/panels/PanelLayout.h"

#include <set>

namespace pallet {
namespace definition {
namespace {

class FrameReader {
public:
    explicit FrameReader(Context& shared)
        : context(shared), organ(shared.organ), head(shared.head), ranks(shared) {}

    void read() {
        head.expect({"HasPedals", "NumberOfWindchestGroups"});
        organ.name = head.text("ChurchName", utf8(pathFromUtf8(context.file.name()).stem()));
        organ.namedAfterFile = head.text("ChurchName").empty();
        organ.builder = head.text("OrganBuilder");
        organ.recordingDetails = head.text("RecordingDetails");
        organ.divisionalsStoreOwnCouplers = head.flag("DivisionalsStoreIntramanualCouplers", true);
        organ.divisionalsStoreOtherCouplers = head.flag("DivisionalsStoreIntermanualCouplers", true);

        forEach("Switch", "NumberOfSwitches", [&](const auto& name, const auto& section) {
            readControl(name, section, none);
            ++organ.switches;
        });
        forEach("Enclosure", "NumberOfEnclosures",
                [&](const auto& name, const auto& s) { readEnclosure(name, s); });
        forEach("Tremulant", "NumberOfTremulants",
                [&](const auto& name, const auto& s) { readTremulant(name, s); });
        readWindchests();
        forEach("Rank", "NumberOfRanks",
                [&](const auto& name, const auto& s) { ranks.read(name, s, std::nullopt); });
        sharedRanks = countOf(organ.ranks);
        readManuals();
        ranks.resolveReferences();
        forEach("DivisionalCoupler", "NumberOfDivisionalCouplers",
                [&](const auto& name, const auto& section) { readDivisionalCoupler(name, section); });
    }

private:
    template <class Visit>
    void forEach(const char* stem, const char* countKey, Visit visit) {
        for (int n = 1, count = head.integer(countKey, 0, mostOfAKind, 0); n <= count; ++n)
            visit(numbered(stem, n), context.file.require(numbered(stem, n), head, countKey));
    }

    /// The numbers under `stem`001 and so on, each from 1 to `highest`, as indexes from 0.
    static std::vector<int> readList(const IniSection& section, const char* countKey, const char* stem,
                                     int highest) {
        std::vector<int> list;
        for (int n = 1, count = section.integer(countKey, 0, mostOfAKind, 0); n <= count; ++n)
            list.push_back(section.integer(numbered(stem, n), 1, highest) - 1);
        return list;
    }

    int readControl(const std::string& name, const IniSection& section, int manual,
                    bool inDivisionals = true) {
        if (organ.controls.size() == limits::controls)
            section.fail("Name", "takes the organ past the limit of " + std::to_string(limits::controls) +
                                     " controls");
        Control control{.name = section.text("Name", section.text("DispLabelText", name)),
                        .section = name,
                        .manual = manual};
        const auto function = section.choice("Function", {"Input", "And", "Or", "Xor", "Nand", "Nor", "Not"});
        constexpr std::size_t negation = 6;
        control.function =
            function == negation ? Control::Function::notAny : static_cast<Control::Function>(function);
        if (control.isInput()) {
            section.expect({"DefaultToEngaged"});
            control.defaultOn = section.flag("DefaultToEngaged", false);
            if (const auto* shipped = context.shippedSection(name))
                control.defaultOn = shipped->flag("DefaultToEngaged", control.defaultOn);
        } else {
            const int count = section.integer("SwitchCount", 1, mostOfAKind, 1);
            for (int n = 1; n <= (function == negation ? 1 : count); ++n)
                control.inputs.push_back(section.integer(numbered("Switch", n), 1, organ.switches) - 1);
        }
        const int cancelState = section.wholeNumber("GCState", -1, 1, 0);
        control.onCancel = cancelState < 0 ? std::nullopt : std::optional(cancelState == 1);
        control.displayed = section.flag("Displayed", false);
        if (control.displayed)
            control.caption = section.text("DispLabelText");
        control.inverted = section.flag("DisplayInInvertedState", false);
        control.storedInGenerals = section.flag("StoreInGeneral", true);
        control.storedInDivisionals = section.flag("StoreInDivisional", inDivisionals);
        organ.controls.push_back(std::move(control));
        return countOf(organ.controls) - 1;
    }

    void readEnclosure(const std::string& name, const IniSection& section) {
        section.expect({"AmpMinimumLevel"});
        Enclosure enclosure{section.text("Name", name), section.number("AmpMinimumLevel", 0, 100, 20) / 100};
        if (const int number = section.displayNumber("MIDIInputNumber"); number >= 0)
            enclosure.pedalNumber = number;
        if (const auto* shipped = context.shippedSection(name)) {
            enclosure.closedGain =
                shipped->number("AmpMinimumLevel", 0, 100, 100 * enclosure.closedGain) / 100;
            enclosure.startPosition = shipped->number("Value", 0, 127, 127) / 127;
        }
        organ.enclosures.push_back(std::move(enclosure));
    }

    void readTremulant(const std::string& name, const IniSection& section) {
        Tremulant tremulant{
            .control = readControl(name, section, none, head.flag("DivisionalsStoreTremulants", true)),
            .wave = section.choice("TremulantType", {"Synth", "Wave"}) == 1};
        if (!tremulant.wave)
            section.expect({"Period", "AmpModDepth", "StartRate", "StopRate"});
        tremulant.periodSeconds = section.number("Period", 32, 441'000, 200) / 1000;
        tremulant.depth = section.number("AmpModDepth", 1, 100, 15) / 100;
        tremulant.startSeconds = 1 / section.number("StartRate", 1, 100, 8);
        tremulant.stopSeconds = 1 / section.number("StopRate", 1, 100, 8);
        organ.tremulants.push_back(tremulant);
    }

    void readWindchests() {
        const auto whole = readRegulation(head, context.shippedSection("Organ"), "", {});
        forEach("WindchestGroup", "NumberOfWindchestGroups", [&](const auto& name, const auto& section) {
            organ.windchests.push_back(
                {readList(section, "NumberOfEnclosures", "Enclosure", countOf(organ.enclosures)),
                 readList(section, "NumberOfTremulants", "Tremulant", countOf(organ.tremulants)),
                 section.text("Name")});
            context.chestRegulations.push_back(
                readRegulation(section, context.shippedSection(name), "", whole));
        });
        if (organ.windchests.empty()) {
            organ.windchests.emplace_back();
            context.chestRegulations.push_back(whole);
        }
    }

    void readManuals() {
        const int manuals = head.integer("NumberOfManuals", 1, 16);
        const bool pedal = head.flag("HasPedals", context.file.find("Manual000") != nullptr);
        std::vector<const IniSection*> sections;
        for (int n = 1; n <= manuals + (pedal ? 1 : 0); ++n) {
            const auto name = numbered("Manual", n > manuals ? 0 : n);
            sections.push_back(
                &context.file.require(name, head, n > manuals ? "HasPedals" : "NumberOfManuals"));
            organ.manuals.push_back(readCompass(name, *sections.back()));
            organ.manuals.back().pedal = n > manuals;
        }
        organ.lists.resize(organ.manuals.size());
        for (int manual = 0; manual < countOf(sections); ++manual)
            readLists(manual, *sections[manual]);
        for (auto& rank : organ.ranks)
            rank.manual = std::max(rank.manual, 0);
    }

    static Manual readCompass(const std::string& name, const IniSection& section) {
        section.expect({"FirstAccessibleKeyLogicalKeyNumber", "NumberOfAccessibleKeys", "NumberOfStops"});
        Manual manual{.name = section.text("Name", name),
                      .keys = section.integer("NumberOfLogicalKeys", 1, Manual::mostKeys)};
        const int below = section.integer("FirstAccessibleKeyLogicalKeyNumber", 1, manual.keys, 1) - 1;
        manual.firstPlayableNote = section.integer("FirstAccessibleKeyMIDINoteNumber", 0, midiNotes - 1);
        manual.firstNote = manual.firstPlayableNote - below;
        manual.playableKeys =
            std::min({section.integer("NumberOfAccessibleKeys", 0, Manual::mostKeys, manual.keys),
                      manual.keys - below, midiNotes - manual.firstPlayableNote});
        for (int note = 0; note < midiNotes; ++note)
            manual.noteMap[note] =
                static_cast<std::uint8_t>(section.wholeNumber(numbered("MIDIKey", note), 0, 127, note));
        return manual;
    }

    void readLists(int manual, const IniSection& section) {
        auto& lists = organ.lists[manual];
        const auto forListed = [&](const char* countKey, const char* stem, auto visit) {
            int position = 0;
            for (const int index : readList(section, countKey, stem, mostOfAKind)) {
                const auto name = numbered(stem, index + 1), key = numbered(stem, ++position);
                if (!claimed.insert(name).second)
                    section.fail(key, "names [" + name + "], which is already in use");
                visit(name, context.file.require(name, section, key));
            }
        };
        forListed("NumberOfStops", "Stop",
                  [&](const auto& name, const auto& s) { readStop(manual, name, s); });
        forListed("NumberOfCouplers", "Coupler",
                  [&](const auto& name, const auto& s) { readCoupler(manual, name, s); });
        for (const int index :
             readList(section, "NumberOfTremulants", "Tremulant", countOf(organ.tremulants)))
            lists.tremulants.push_back(organ.tremulants[index].control);
        lists.switches = readList(section, "NumberOfSwitches", "Switch", organ.switches);
        for (const auto* list : {&lists.tremulants, &lists.switches})
            for (const int control : *list) // one that several manuals list belongs to none of them
                organ.controls[control].manual = listedControls.insert(control).second ? manual : none;
    }

    void readStop(int manual, const std::string& name, const IniSection& section) {
        constexpr int most = Manual::mostKeys;
        section.expect({"FirstAccessiblePipeLogicalKeyNumber", "NumberOfAccessiblePipes"});
        Stop stop{.control = readControl(name, section, manual), .manual = manual};
        const int firstKey = section.integer("FirstAccessiblePipeLogicalKeyNumber", 1, most, 1) - 1;
        const int keys = section.integer("NumberOfAccessiblePipes", 1, most, most);
        const auto addReach = [&](int rank, int stopKey, int firstPipe, int count) {
            count = std::min({count, countOf(organ.ranks[rank].pipes) - firstPipe, keys - stopKey,
                              organ.manuals[manual].keys - firstKey - stopKey});
            stop.ranks.push_back({rank, firstKey + stopKey, firstPipe, std::max(count, 0)});
            links += 1 + stop.ranks.back().count;
            if (links > limits::keyToPipeLinks)
                section.fail("NumberOfRanks", "takes the organ past the limit of " +
                                                  std::to_string(limits::keyToPipeLinks) +
                                                  " links from keys to pipes");
            if (organ.ranks[rank].manual == none)
                organ.ranks[rank].manual = manual;
        };
        int n = 0;
        for (const int rank : readList(section, "NumberOfRanks", "Rank", sharedRanks)) {
            const auto key = numbered("Rank", ++n);
            addReach(rank, section.integer(key + "FirstAccessibleKeyNumber", 1, most, 1) - 1,
                     section.integer(key + "FirstPipeNumber", 1, countOf(organ.ranks[rank].pipes), 1) - 1,
                     section.integer(key + "PipeCount", 0, most, most));
        }
        if (stop.ranks.empty()) {
            const int firstPipe = section.integer("FirstAccessiblePipeLogicalPipeNumber", 1, most, 1) - 1;
            addReach(ranks.read(name, section, organ.manuals[manual].firstNote + firstKey - firstPipe), 0,
                     firstPipe, most);
        }
        stop.effect = stop.ranks.size() == 1 && organ.ranks[stop.ranks[0].rank].pipes.size() == 1;
        if (stop.effect)
            stop.ranks[0].firstPipe = 0;
        organ.lists[manual].stops.push_back(stop.control);
        organ.lists[manual].firstRanks.push_back(stop.ranks[0].rank);
        organ.stops.push_back(std::move(stop));
    }

    void readCoupler(int manual, const std::string& name, const IniSection& section) {
        section.expect({"UnisonOff"});
        Coupler coupler{.kind = Coupler::Kind::unisonOff, .source = manual, .destination = manual};
        if (!section.flag("UnisonOff", false)) {
            section.expect({"DestinationKeyshift"});
            coupler.kind =
                static_cast<Coupler::Kind>(section.choice("CouplerType", {"Normal", "Bass", "Melody"}));
            coupler.destination = context.manualAt(section, "DestinationManual");
            coupler.shift = section.integer("DestinationKeyshift", -48, 48, 0);
            coupler.firstNote = std::max(section.wholeNumber("FirstMIDINoteNumber", 0, 127, 0),
                                         organ.manuals[manual].firstNote);
            coupler.notes = section.wholeNumber("NumberOfKeys", 0, Manual::mostKeys, Manual::mostKeys);
            int way = Coupler::unison;
            for (const std::string kind : {"UnisonIntermanual", "UpwardIntermanual", "DownwardIntermanual",
                                           "UpwardIntramanual", "DownwardIntramanual"}) {
                if (section.flag("CoupleToSubsequent" + kind + "Couplers", false))
                    coupler.passesInto = static_cast<std::uint8_t>(coupler.passesInto | way);
                way *= 2;
            }
        }
        coupler.control =
            readControl(name, section, manual, organ.divisionalsStoreCoupler(manual, coupler.destination));
        organ.lists[manual].couplers.push_back(coupler.control);
        organ.couplers.push_back(coupler);
    }

    void readDivisionalCoupler(const std::string& name, const IniSection& section) {
        DivisionalCoupler coupler{.control = readControl(name, section, none, false),
                                  .bothWays = section.flag("BiDirectionalCoupling", false)};
        organ.controls.back().storedInGenerals &= head.flag("GeneralsStoreDivisionalCouplers", true);
        for (int n = 1, count = section.integer("NumberOfManuals", 0, 17); n <= count; ++n)
            coupler.manuals.push_back(context.manualAt(section, numbered("Manual", n)));
        organ.divisionalCouplers.push_back(std::move(coupler));
    }

    Context& context;
    Organ& organ;
    const IniSection& head;
    RankReader ranks;
    std::set<std::string> claimed;
    std::set<int> listedControls;
    int sharedRanks = 0;
    std::size_t links = 0;
};

} // namespace
} // namespace definition

void readDefinition(const DefinitionText& text, const IniFile* shipped,
                    const std::shared_ptr<SetFiles>& files, SampleSet& set) {
    Warnings& warnings = set.warnings;
    std::string bytes = unpacked(text.name, text.bytes);
    const CodePage* page = chooseCodePage(text.name, bytes, text.reading.encoding, *files, warnings);
    if (page != nullptr)
        bytes = page->decodeAnyway(bytes);
    const IniFile file(text.name, bytes, warnings);
    const auto* head = file.find("Organ");
    if (head == nullptr)
        throw Error(file.name(), "not an organ definition: it has no [Organ] section");
    definition::Context context{file, shipped, *head, *files, page};
    definition::FrameReader(context).read();
    definition::readPistons(context);
    const auto listings = definition::listPanels(context);
    definition::warnOfUnknownKeys(file);
    if (shipped != nullptr) {
        readCmbVoicing(*shipped, context.organ, context.organ.voicing);
        definition::warnOfUnappliedSettings(*shipped);
    }
    context.organ.codePage = page != nullptr ? page->name : "";
    if (text.reading.panels) {
        set.panels.open = [files](const std::string& name) { return files->open(name); };
        definition::layOutPanels(context, listings, set.panels, warnings);
    }
    set.organ = std::move(context.organ);
    set.samples = files;
}

std::unique_ptr<IniFile> readSettingsBeside(SetFiles& files, const std::string& definition,
                                            Warnings& warnings) {
    const auto file = files.resolve(utf8(pathFromUtf8(definition).replace_extension(".cmb")));
    if (!files.has(file))
        return nullptr;
    try {
        return std::make_unique<IniFile>(file, files.open(file)->readAll(file, limits::definitionBytes),
                                         warnings);
    } catch (const Error& error) {
        warnings.add(std::string(error.what()) + "; its settings are not applied");
        return nullptr;
    }
}

} // namespace pallet
