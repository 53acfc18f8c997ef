#include "base/Text.h"
#include "import/Readers.h"

namespace pallet {
namespace {

using CmbKind = MidiTarget::Kind;

std::vector<std::pair<std::string, MidiTarget>> cmbSections(const Organ& organ) {
    std::vector<std::pair<std::string, MidiTarget>> all{
        {"SetterSet", {CmbKind::set}},
        {"SetterGC", {CmbKind::cancel}},
        {"SetterSwell", {CmbKind::crescendo}},
        {"SetterCurrentPosition", {CmbKind::label, Setter::frameLabel}},
        {"SetterGeneralBank", {CmbKind::label, Setter::bankLabel}},
        {"SetterCrescendoPosition", {CmbKind::label, Setter::stepLabel}},
        {"SetterName", {CmbKind::label, Setter::organLabel}}};
    const auto addEach = [&](CmbKind kind, int first, int count, const auto& name) {
        for (int index = 0; index < count; ++index)
            all.emplace_back(name(index), MidiTarget{kind, first + index});
    };
    constexpr std::array<const char*, Setter::digit0> buttons{"Prev",
                                                              "Next",
                                                              "Current",
                                                              "Home",
                                                              "M1",
                                                              "P1",
                                                              "M10",
                                                              "P10",
                                                              "M100",
                                                              "P100",
                                                              "Insert",
                                                              "Delete",
                                                              "GeneralPrev",
                                                              "GeneralNext",
                                                              "Tutti",
                                                              "Undo",
                                                              "Regular",
                                                              "Scope",
                                                              "Scoped",
                                                              "Full",
                                                              "CrescendoPrev",
                                                              "CrescendoNext",
                                                              "CrescendoCurrent",
                                                              "CrescendoOverride",
                                                              "PrevFile",
                                                              "NextFile",
                                                              "SaveFile",
                                                              "CrescendoA",
                                                              "CrescendoB",
                                                              "CrescendoC",
                                                              "CrescendoD"};
    addEach(CmbKind::button, 0, Setter::digit0, [&](int n) { return std::string("Setter") + buttons[n]; });
    addEach(CmbKind::button, Setter::digit0, 10, [](int n) { return "SetterL" + std::to_string(n); });
    addEach(CmbKind::general, 0, Slots::generals, [](int n) { return "SetterGeneral" + std::to_string(n); });
    addEach(CmbKind::control, 0, countOf(organ.controls), [&](int n) { return organ.controls[n].section; });
    addEach(CmbKind::piston, 0, countOf(organ.pistons), [&](int n) { return organ.pistons[n].section; });
    addEach(CmbKind::swell, 0, countOf(organ.enclosures),
            [](int n) { return "Enclosure" + threeDigits(n + 1); });
    for (int number = 0; number <= countOf(organ.manuals); ++number)
        if (const int manual = organ.manualIndex(number); manual != none) {
            all.emplace_back("Manual" + threeDigits(number), MidiTarget{CmbKind::keyboard, manual});
            addEach(CmbKind::divisional, manual * Setter::divisionalButtons, Setter::divisionalButtons,
                    [&](int n) {
                        return "Setter" + threeDigits(number) + "Divisional" +
                               (n < Slots::divisionals                ? threeDigits(n)
                                : n == Setter::previousDivisionalBank ? "PrevBank"
                                                                      : "NextBank");
                    });
        }
    return all;
}

/// The port's own name, from "alsa: Client:Port 20:0".
std::string portOf(std::string_view device) {
    if (const auto api = device.find(": "); api <= 8)
        device.remove_prefix(api + 2);
    if (const auto end = device.rfind(' ');
        end != std::string_view::npos && device.find(':', end) != std::string_view::npos &&
        device.find_first_not_of("0123456789:", end + 1) == std::string_view::npos)
        device = device.substr(0, end);
    return std::string(trim(device.substr(device.find(':') + 1)));
}

/// One of GrandOrgue's types of event, which is one binding of Pallet's or several.
class EventType {
public:
    EventType(std::string_view type, MidiBinding written) : rest(type), plain(std::move(written)) {
        const std::initializer_list<std::pair<std::string_view, Sender>> stems{
            {"Note", Sender::note},
            {"ControlChange", Sender::controller},
            {"Control", Sender::controller},
            {"Program", Sender::program},
            {"RPN", Sender::rpn},
            {"NRPN", Sender::nrpn},
            {"SysExJohannus11", Sender::johannusLevel},
            {"SysExJohannus", Sender::johannus},
            {"SysExViscount", Sender::viscount},
            {"SysExAhlbornGalanti", Sender::ahlborn},
            {"SysExRodgersStopChange", Sender::rodgers},
            {"RodgersStopChange", Sender::rodgers},
            {"HWLCD", Sender::lcd},
            {"HWNameLCD", Sender::lcd},
            {"HWString", Sender::statusText},
            {"HWNameString", Sender::statusText}};
        const auto* stem =
            std::ranges::find_if(stems, [&](const auto& each) { return type.starts_with(each.first); });
        known = stem != stems.end();
        if (known) {
            plain.sender = stem->second;
            rest.remove_prefix(stem->first.size());
        }
        plain.rule = type.starts_with("HWName") ? Rule::name : Rule::text;
    }

    /// None for a type that Pallet lacks.
    [[nodiscard]] MidiBindings bindings(MidiTarget target, MidiMap::Way way) const {
        if (!known ||
            (target.kind == CmbKind::keyboard && (way == MidiMap::out || plain.sender != Sender::note)))
            return {};
        if (target.kind == CmbKind::keyboard)
            return {with(rest == "NoVelocity"    ? Rule::evenKeys
                         : rest == "ShortOctave" ? Rule::shortOctave
                                                 : Rule::keys)};
        if (plain.sender >= Sender::lcd)
            return {plain};
        if (target.isShoe())
            return plain.sender != Sender::program ? MidiBindings{with(Rule::sweep)}
                   : way == MidiMap::in            ? programSteps()
                                                   : MidiBindings{};
        return plain.sender > Sender::nrpn ? ofMaker() : ofSwitch(way);
    }

private:
    [[nodiscard]] MidiBinding with(Rule rule) const {
        MidiBinding binding = plain;
        binding.rule = rule;
        return binding;
    }

    /// GrandOrgue counts programs from 1, and on through the banks.
    [[nodiscard]] MidiBinding at(Rule rule, int number, int value) const {
        MidiBinding binding = with(rule);
        const int program = std::max(number - 1, 0);
        binding.number = plain.sender == Sender::program ? program % 128 : number;
        binding.low = binding.high = plain.sender == Sender::program ? program / 128 : value;
        return binding;
    }

    [[nodiscard]] MidiBindings programSteps() const {
        MidiBindings steps;
        for (int program = std::min(plain.low, plain.high);
             plain.low != plain.high && program <= std::max(plain.low, plain.high) && steps.size() < 128;
             ++program)
            steps.emplace_back(at(Rule::position, program, 0)).high =
                127 * (program - plain.low) / (plain.high - plain.low);
        return steps;
    }

    [[nodiscard]] MidiBindings ofMaker() const {
        if (plain.sender == Sender::rodgers)
            return {at(Rule::bit, (plain.number & 127) * 256 + (plain.low / 7 & 127), plain.low % 7)};
        if (plain.sender == Sender::johannus || plain.sender == Sender::johannusLevel)
            return {plain.sender == Sender::johannus ? at(Rule::toggleWithin, plain.number, 0)
                                                     : with(Rule::toggleWithin)};
        if (rest.empty())
            return {at(Rule::onWithin, plain.high, 0), at(Rule::offWithin, plain.low, 0)};
        return {at(Rule::toggleWithin, plain.low, 0),
                at(Rule::toggleWithin, plain.sender == Sender::ahlborn ? plain.high : plain.low, 0)};
    }

    [[nodiscard]] MidiBindings ofSwitch(MidiMap::Way way) const {
        const MidiBinding on = at(Rule::onWithin, plain.number, plain.high),
                          off = at(Rule::offWithin, plain.number, plain.low);
        const std::map<std::string_view, MidiBindings> types{
            {"", {with(Rule::follow)}},
            {"On", {way == MidiMap::in ? with(Rule::toggleOnHigh) : on}},
            {"Off", {way == MidiMap::in ? with(Rule::toggleOnLow) : off}},
            {"OnOff", {with(Rule::toggleOnEither)}},
            {"Change", {at(Rule::toggleWithin, plain.number, 0)}},
            {"Range",
             {at(Rule::onWithin, plain.high, plain.number & 127),
              at(Rule::offWithin, plain.low, plain.number & 127)}},
            {"Fixed", {on, off}},
            {"FixedOn", {on}},
            {"FixedOff", {off}},
            {"Bitfield", {with(Rule::bit)}},
            {"FixedOnOff",
             {at(Rule::toggleWithin, plain.number, plain.high),
              at(Rule::toggleWithin, plain.number, plain.low)}}};
        return types.contains(rest) ? types.at(rest) : MidiBindings();
    }

    std::string_view rest;
    MidiBinding plain;
    bool known;
};

MidiBindings readEvents(const IniSection& section, MidiTarget target, MidiMap::Way way, bool anyDevice) {
    const std::string stem = way == MidiMap::in ? "MIDI" : "MIDISend";
    MidiBindings all;
    for (int n = 1, count = section.integer("NumberOf" + stem + "Events", 0, 255, 0); n <= count; ++n) {
        const auto key = [&](const char* name) { return stem + name + threeDigits(n); };
        const auto whole = [&](const char* name, int low, int high, int usual) {
            return section.wholeNumber(key(name), low, high, usual);
        };
        constexpr int widest = (1 << 21) - 1;
        const int channel = whole("Channel", -1, midiChannels, way == MidiMap::in ? -1 : 1);
        MidiBinding written{.channel = channel < 1 ? MidiBinding::anyChannel : channel - 1,
                            .number = whole("Key", 0, widest + 1, 0) & widest,
                            .device = anyDevice ? "" : portOf(section.text(key("Device")))};
        if (way == MidiMap::in) {
            written.low = whole("LowerLimit", 0, widest, whole("LowerVelocity", 0, 127, 1));
            written.high = whole("UpperLimit", 0, widest, whole("UpperVelocity", 0, 127, 127));
            written.debounceMs = target.isShoe() ? 0 : whole("Debounce", 0, 3000, 0);
            written.first = whole("LowerKey", 0, 127, 0);
            written.last = whole("UpperKey", 0, 127, 127);
            written.shift = whole("KeyShift", -35, 35, 0);
        } else {
            written.low = whole("LowValue", 0, widest, 0);
            written.high = whole("HighValue", 0, widest, 127);
            written.first = whole("Start", 0, 31, 0);
            written.last = written.first + whole("Length", 1, 32, 32) - 1;
        }
        const auto type = section.text(key("EventType"));
        const MidiBindings own = EventType(type, written).bindings(target, way);
        if (own.empty() && !type.empty())
            section.warn(key("EventType"), "is of a kind that Pallet does not have here; not carried over");
        all.insert(all.end(), own.begin(), own.end());
    }
    return all;
}

} // namespace

void importCmbBindings(const IniFile& file, Console& console, bool anyDevice, Warnings& warnings) {
    const auto sections = cmbSections(console.organ);
    for (const auto way : {MidiMap::in, MidiMap::out}) {
        BindingsByTarget all = console.midi.bindings(way);
        for (const auto& [name, target] : sections)
            if (const auto* section = name.empty() ? nullptr : file.find(name))
                if (auto own = readEvents(*section, target, way, anyDevice); !own.empty()) {
                    if (target.kind == CmbKind::keyboard && own.front().device.empty())
                        console.midi.setChannels(target.index, 0);
                    all[target] = std::move(own);
                }
        console.midi.bindAll(std::move(all), way);
    }
    file.forEachUnread([&](const IniSection& section, std::string_view key, std::string_view value) {
        if ((key == "NumberOfMIDIEvents" || key == "NumberOfMIDISendEvents") && value != "0")
            warnings.add(file.name() + ": Pallet has nothing like \"" + std::string(section.title()) +
                         "\", so its MIDI is not carried over");
    });
}

} // namespace pallet
