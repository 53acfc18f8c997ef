#include "import/TheirMidi.h"

#include "base/Text.h"
#include "sets/grandorgue/Combinations.h"

namespace pallet {
namespace {

using CmbKind = MidiTarget::Kind;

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

    /// Whether GrandOrgue could ever take a message for this. Its lists keep leftovers that it cannot.
    [[nodiscard]] bool canMatch(MidiTarget target, int channel, int key) const {
        if (!known)
            return true;
        if (((channel == 0 || channel < -1 || channel > midiChannels) && plain.sender <= Sender::nrpn) ||
            target.isLabel())
            return false;
        if (target.kind == CmbKind::keyboard)
            return plain.sender == Sender::note && plain.first <= plain.last &&
                   (rest.empty() || rest == "NoVelocity" || rest == "Normal" || rest == "ShortOctave");
        if (target.isShoe() && (plain.sender == Sender::note || plain.sender > Sender::nrpn ||
                                rest != (plain.sender == Sender::program ? "Range" : "")))
            return false;
        const bool isRange = rest == "Range",
                   hasKey = plain.sender == Sender::program
                                ? !isRange
                                : plain.sender < Sender::viscount || plain.sender == Sender::rodgers;
        if ((hasKey && (key < 0 || (isRange && key > 127))) || (rest == "Bitfield" && plain.low > 6))
            return false;
        constexpr std::array ofBanksAndParameters{0, 6, 32, 98, 99, 100, 101};
        return plain.sender > Sender::controller ||
               (plain.number < midiNotes && (plain.sender == Sender::note ||
                                             std::ranges::count(ofBanksAndParameters, plain.number) == 0));
    }

    [[nodiscard]] bool debounces(const MidiBinding& binding) const {
        return binding.toggles() || rest == "FixedOn" || rest == "FixedOff" ||
               (rest.empty() && binding.sender == Sender::controller && binding.rule == Rule::follow);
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

    /// GrandOrgue counts programs from 1, and on through the banks. Its program 0 gets the number `none`.
    [[nodiscard]] MidiBinding at(Rule rule, int number, int value) const {
        MidiBinding binding = with(rule);
        const int program = number - 1;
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

/// Makes on of off and off of on. False for a bit, which cannot be.
bool turnRound(MidiBinding& binding) {
    if (binding.rule == Rule::follow)
        std::swap(binding.low, binding.high);
    else if (binding.rule == Rule::onWithin || binding.rule == Rule::offWithin)
        binding.rule = binding.rule == Rule::onWithin ? Rule::offWithin : Rule::onWithin;
    return binding.rule != Rule::bit;
}

/// Whether two keyboards differ in nothing but their device, or one would take every channel without it.
bool onlyDevicesTellApart(const BindingsByTarget& bindings) {
    std::vector<MidiBinding> seen;
    for (const auto& [target, own] : bindings) {
        if (target.kind != CmbKind::keyboard)
            continue;
        for (const MidiBinding& keys : own) {
            const auto clashes = [&](const MidiBinding& other) {
                return keys.device != other.device &&
                       (keys.channel == other.channel ||
                        std::min(keys.channel, other.channel) == MidiBinding::anyChannel);
            };
            if ((keys.channel == MidiBinding::anyChannel && !keys.device.empty()) ||
                std::ranges::any_of(seen, clashes))
                return true;
        }
        seen.insert(seen.end(), own.begin(), own.end());
    }
    return false;
}

/// An earlier release imported the pistons that browse as pistons that load.
void forgetLoading(BindingsByTarget& all, int loading, int browsing) {
    for (const MidiBinding& each : all[{CmbKind::button, browsing}])
        std::erase_if(all[{CmbKind::button, loading}], [&](const MidiBinding& old) {
            return std::tie(old.sender, old.channel, old.number, old.device) ==
                   std::tie(each.sender, each.channel, each.number, each.device);
        });
}

void addDialSections(std::vector<std::pair<std::string, MidiTarget>>& all) {
    const auto add = [&](const std::string& name, Dials::Dial dial, int steps) {
        all.emplace_back(name, MidiTarget{CmbKind::dialButton, Dials::buttonFor(dial, steps)});
    };
    for (const int steps : {-100, -10, -1, 1, 10, 100}) {
        const std::string size = (steps < 0 ? "M" : "P") + std::to_string(std::abs(steps));
        add("SetterPitch" + size, Dials::pitch, steps);
        if (std::abs(steps) <= 10)
            add("MetronomeBPM" + size, Dials::tempo, steps);
        for (const char* stem : {"MetronomeM", "MetronomeMeasure"}) // its section, and its type
            if (std::abs(steps) == 1)
                add(stem + size, Dials::beats, steps);
    }
    add("SetterTemperamentPrev", Dials::temperament, -1);
    add("SetterTemperamentNext", Dials::temperament, 1);
    add("SetterTransposeDown", Dials::transposer, -1);
    add("SetterTransposeUp", Dials::transposer, 1);
    add("MetronomeOn", Dials::metronome, 1);
    for (const auto& [name, dial] : {std::pair("SetterMasterPitch", Dials::pitch),
                                     {"SetterMasterTemperament", Dials::temperament},
                                     {"SetterTranspose", Dials::transposer},
                                     {"MetronomeBPM", Dials::tempo},
                                     {"MetronomeMeasure", Dials::beats}})
        all.emplace_back(name, MidiTarget{CmbKind::dialLabel, dial});
    all.emplace_back("SetterMasterVolume", MidiTarget{CmbKind::dial, Dials::volume});
    for (const char* name : {"SetterPanicButton", "PanicButton"})
        all.emplace_back(name, MidiTarget{CmbKind::panic});
}

} // namespace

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
    for (const auto& [name, button] :
         std::initializer_list<std::pair<std::string, int>>{{"Prev", Setter::previous},
                                                            {"Next", Setter::next},
                                                            {"Current", Setter::current},
                                                            {"Home", Setter::home},
                                                            {"M1", Setter::back1},
                                                            {"P1", Setter::on1},
                                                            {"M10", Setter::back10},
                                                            {"P10", Setter::on10},
                                                            {"M100", Setter::back100},
                                                            {"P100", Setter::on100},
                                                            {"Insert", Setter::insert},
                                                            {"Delete", Setter::erase},
                                                            {"GeneralPrev", Setter::previousBank},
                                                            {"GeneralNext", Setter::nextBank},
                                                            {"Tutti", Setter::tutti},
                                                            {"Undo", Setter::undo},
                                                            {"Regular", Setter::regular},
                                                            {"Scope", Setter::scope},
                                                            {"Scoped", Setter::scoped},
                                                            {"Full", Setter::full},
                                                            {"CrescendoPrev", Setter::previousStep},
                                                            {"CrescendoNext", Setter::nextStep},
                                                            {"CrescendoCurrent", Setter::currentStep},
                                                            {"CrescendoOverride", Setter::crescendoAdds},
                                                            {"PrevFile", Setter::browsePrevious},
                                                            {"NextFile", Setter::browseNext},
                                                            {"LoadFile", Setter::loadFile},
                                                            {"SaveFile", Setter::saveFile}})
        all.emplace_back("Setter" + name, MidiTarget{CmbKind::button, button});
    addEach(CmbKind::button, Setter::programmeA, Slots::programmes,
            [](int n) { return std::string("SetterCrescendo") + static_cast<char>('A' + n); });
    addEach(CmbKind::button, Setter::digit0, 10, [](int n) { return "SetterL" + std::to_string(n); });
    addEach(CmbKind::general, 0, Slots::generals, [](int n) { return "SetterGeneral" + std::to_string(n); });
    addEach(CmbKind::control, 0, countOf(organ.controls), [&](int n) { return organ.controls[n].section; });
    addEach(CmbKind::piston, 0, countOf(organ.pistons), [&](int n) { return organ.pistons[n].section; });
    addEach(CmbKind::swell, 0, countOf(organ.enclosures),
            [](int n) { return "Enclosure" + threeDigits(n + 1); });
    for (int number = 0; number <= countOf(organ.manuals); ++number)
        if (const int manual = organ.manualIndex(number); manual != none) {
            all.emplace_back("Manual" + threeDigits(number), MidiTarget{CmbKind::keyboard, manual});
            for (const TheirCoupler& coupler : theirCouplers(organ, manual))
                all.emplace_back(coupler.section, MidiTarget{CmbKind::control, coupler.control});
            addEach(CmbKind::divisional, manual * Setter::divisionalButtons, Setter::divisionalButtons,
                    [&](int n) {
                        return "Setter" + threeDigits(number) + "Divisional" +
                               (n < Slots::divisionals                ? threeDigits(n)
                                : n == Setter::previousDivisionalBank ? "PrevBank"
                                                                      : "NextBank");
                    });
        }
    addDialSections(all);
    return all;
}

std::optional<MidiBindings> bindingsFor(const TheirEvent& event, MidiTarget target, MidiMap::Way way,
                                        const Organ& organ) {
    using Field = TheirEvent::Field;
    constexpr int widest = (1 << 21) - 1;
    const bool comesIn = way == MidiMap::in;
    const int channel = event.number(Field::channel, -widest, widest, comesIn ? -1 : 1),
              key = event.number(Field::key, -widest, widest + 1, 0);
    MidiBinding written{.channel =
                            channel < 1 ? MidiBinding::anyChannel : std::min(channel, midiChannels) - 1,
                        .number = std::max(key, 0) & widest,
                        .low = event.number(Field::low, 0, widest, comesIn ? 1 : 0),
                        .high = event.number(Field::high, 0, widest, 127),
                        .device = portOf(event.device),
                        .first = event.number(Field::first, 0, comesIn ? 127 : 31, 0)};
    if (comesIn) {
        written.debounceMs = event.number(Field::debounce, 0, 3000, 0);
        written.last = event.number(Field::last, 0, 127, 127);
        written.shift = event.number(Field::shift, -35, 35, 0);
    } else {
        written.last = written.first + event.number(Field::length, 1, 32, 32) - 1;
    }
    const EventType type(event.type, written);
    const bool computed = target.kind == CmbKind::control && !organ.controls[target.index].isInput();
    if (event.type.empty() || (comesIn && (computed || !type.canMatch(target, channel, key))))
        return MidiBindings();
    MidiBindings own = type.bindings(target, way);
    if (own.empty())
        return std::nullopt;
    std::erase_if(own, [](const MidiBinding& each) { return each.number == none; });
    for (MidiBinding& each : own) {
        each.debounceMs = type.debounces(each) ? each.debounceMs : 0;
        each.latches = comesIn && Handles::canLatch(target);
        if (target == MidiTarget{CmbKind::button, Setter::crescendoAdds} && !turnRound(each) && comesIn)
            return std::nullopt; // their button is Override, the opposite
    }
    return own;
}

void bindTheirs(Console& console, const BindingsByTarget& theirs, MidiMap::Way way, bool forSongs) {
    const bool dropsDevices = forSongs && !onlyDevicesTellApart(theirs);
    BindingsByTarget all = console.midi.bindings(way);
    for (auto [target, own] : theirs) {
        if (own.empty())
            continue;
        for (MidiBinding& each : own)
            if (dropsDevices && target.kind == CmbKind::keyboard)
                each.device.clear();
        if (target.kind == CmbKind::keyboard && own.front().device.empty())
            console.midi.setChannels(target.index, 0);
        all[target] = std::move(own);
    }
    if (way == MidiMap::in) {
        forgetLoading(all, Setter::previousFile, Setter::browsePrevious);
        forgetLoading(all, Setter::nextFile, Setter::browseNext);
    }
    console.midi.bindAll(std::move(all), way);
}

} // namespace pallet
