#include "base/Text.h"
#include "import/TheirMidi.h"
#include "import/YamlNodes.h"
#include "sets/grandorgue/Combinations.h"

namespace pallet {
namespace {

class YamlBindingsReader {
public:
    YamlBindingsReader(const std::string& name, const Organ& described, Warnings& sink)
        : file(name), organ(described), lists(organ), warnings(sink) {
        for (const auto& [section, target] : cmbSections(organ))
            sections[lowerAscii(section)] = target;
    }

    void read(const YAML::Node& object) {
        const auto path = child(object, "path").as<std::string>("");
        const std::array events{child(object, "receive"), child(object, "send")};
        if (events[MidiMap::in].size() + events[MidiMap::out].size() == 0)
            return;
        const YAML::Node name = child(object, "name");
        const MidiTarget target = targetAt(path, name.IsScalar() ? name.Scalar() : "");
        if (target == MidiTarget{})
            return warnings.add(file + ": Pallet has nothing like \"" + printable(path) +
                                "\", so its MIDI is not carried over");
        for (const auto way : {MidiMap::in, MidiMap::out})
            for (auto event = events[way].begin(); events[way].IsSequence() && event != events[way].end();
                 ++event)
                readEvent(*event, path, target, way);
    }

    std::array<BindingsByTarget, 2> found;

private:
    void readEvent(const YAML::Node& event, const std::string& path, MidiTarget target, MidiMap::Way way) {
        if (constexpr std::size_t mostEvents = 100'000;
            ++eventsRead > mostEvents) // aliases can say a great deal
            throw Error(file, "has more entries than any organ needs");
        const std::array fields{"channel",    "key",           "low_value",
                                "high_value", "debounce_time", way == MidiMap::in ? "low_key" : "start",
                                "high_key",   "transpose",     "length"};
        const auto number = [&](TheirEvent::Field field, int low, int high, int usual) {
            return std::clamp(child(event, fields[field]).as<int>(usual), low, high);
        };
        const auto text = [&](const char* key) {
            return child(event, key).IsScalar() ? child(event, key).Scalar() : "";
        };
        if (const auto own = bindingsFor({text("event_type"), text("device"), number}, target, way, organ))
            std::ranges::copy(*own, std::back_inserter(found[way][target]));
        else
            warnings.add(file + ": \"" + printable(path) +
                         "\" has an event of a kind that Pallet does not have here; not carried over");
    }

    [[nodiscard]] MidiTarget inSection(const std::string& section) const {
        const auto known = sections.find(lowerAscii(section));
        return known != sections.end() && !section.empty() ? known->second : MidiTarget{};
    }

    /// By its type on a panel, where generals count from 1, or by its section, where they count from 0.
    [[nodiscard]] MidiTarget ofSetter(const std::string& name) const {
        constexpr std::string_view stem = "General";
        const int general =
            name.starts_with(stem) ? decimalWithin(name.substr(stem.size()), 1, Slots::generals) : none;
        return general != none ? MidiTarget{MidiTarget::Kind::general, general - 1}
                               : inSection(name.starts_with("Setter") ? name : "Setter" + name);
    }

    /// A button of the tuning or the metronome, with or without its group in its name.
    [[nodiscard]] MidiTarget ofDials(const std::string& group, const std::string& name) const {
        for (const std::string& stem : {std::string(), std::string("Setter"), group, "Setter" + group})
            if (const MidiTarget target = inSection(stem + name); target.isOfDials())
                return target;
        return {};
    }

    static MidiTarget ofControl(int control) {
        return control != none ? MidiTarget{MidiTarget::Kind::control, control} : MidiTarget{};
    }

    MidiTarget listed(const std::vector<int>& list, const std::string& number, const std::string& name) {
        return ofControl(findListed(organ, list, number, name, file, warnings));
    }

    MidiTarget onManual(int manual, const std::string& kind, const std::string& last,
                        const std::string& name) {
        const ManualLists& own = organ.lists[manual];
        const std::map<std::string, const std::vector<int>*> kinds{
            {"stops", &own.stops}, {"switches", &own.switches}, {"tremulants", &own.tremulants}};
        if (kind == "couplers" && inSection(last) == MidiTarget{})
            return ofControl(findCoupler(organ, manual, last, name, file, warnings));
        if (kinds.contains(kind))
            return listed(*kinds.at(kind), last, name);
        for (int index = 0; kind == "divisionals" && index < countOf(organ.pistons); ++index)
            if (const Piston& piston = organ.pistons[index]; piston.kind == Piston::Kind::divisional &&
                                                             piston.manual == manual &&
                                                             piston.number + 1 == decimalWithin(last, 1, 999))
                return {MidiTarget::Kind::piston, index};
        return inSection(last);
    }

    MidiTarget targetAt(const std::string& path, const std::string& name) {
        std::vector<std::string> steps(1);
        for (const char letter : path)
            letter == '/' ? void(steps.emplace_back()) : steps.back().push_back(letter);
        const std::string &top = steps.front(), &last = steps.back();
        const int number = steps.size() > 1 ? decimalWithin(steps[1], 0, 999) : none;
        if (path == "volumes/Master")
            return inSection("SetterMasterVolume");
        if (number == none)
            return top == "Setter" || top == "Sequencer" ? ofSetter(last) : ofDials(top, last);
        if (const int manual = organ.manualIndex(number); top == "manuals" && manual != none)
            return steps.size() == 2 ? MidiTarget{MidiTarget::Kind::keyboard, manual}
                                     : onManual(manual, steps[2], last, name);
        if (top == "tremulants" || top == "switches")
            return listed(top == "switches" ? lists.switches : lists.tremulants, last, name);
        return top == "enclosures" || top == "generals"
                   ? inSection((top == "generals" ? "General" : "Enclosure") + threeDigits(number))
                   : MidiTarget{};
    }

    const std::string& file;
    const Organ& organ;
    const CombinationReader lists;
    Warnings& warnings;
    std::map<std::string, MidiTarget> sections;
    std::size_t eventsRead = 0;
};

} // namespace

void importYamlBindings(const YAML::Node& root, const std::string& file, Console& console, bool forSongs,
                        Warnings& warnings) {
    const YAML::Node objects = child(root, "objects");
    if (!objects.IsSequence())
        throw Error(file, "has no list of objects");
    YamlBindingsReader reader(file, console.organ, warnings);
    for (const YAML::Node& object : objects)
        reader.read(object);
    for (const auto way : {MidiMap::in, MidiMap::out})
        bindTheirs(console, reader.found[way], way, forSongs);
}

} // namespace pallet
