#include "player/BindingList.h"

#include "base/Text.h"

#include <bit>

namespace pallet {
namespace {

/// A stop's name is its own only with its division.
std::string fullTitle(const Console& console, MidiTarget target) {
    const auto& stops = console.organ.drawstops;
    const auto stop = std::ranges::find(stops, target.index, &Drawstop::control);
    return target.kind == MidiTarget::Kind::control && stop != stops.end()
               ? stop->label
               : console.handles.title(target) + (target.kind == MidiTarget::Kind::keyboard ? " keyboard"
                                                  : target.kind == MidiTarget::Kind::dial   ? " knob"
                                                  : target.kind == MidiTarget::Kind::swell  ? " shoe"
                                                                                            : "");
}

bool isOffered(const Organ& organ, int keyboard, int division) {
    return std::ranges::count(offeredKeyboards(organ), keyboard) > 0 &&
           std::ranges::count(offeredDivisions(organ), division) > 0;
}

/// Empty for what cannot be learnt.
std::string headingOf(const Console& console, MidiTarget target) {
    using Kind = MidiTarget::Kind;
    const Organ& organ = console.organ;
    switch (target.kind) {
    case Kind::keyboard:
    case Kind::swell:
    case Kind::crescendo: return "Keyboards and shoes";
    case Kind::control: {
        if (organ.controls[target.index].origin == Control::Origin::addedCoupler) {
            const AddedCoupler coupler = addedCouplerAt(organ, target.index);
            return isOffered(organ, coupler.keyboard, coupler.division)
                       ? "Added couplers of " + organ.manuals[coupler.keyboard].name
                       : "";
        }
        const auto stop = std::ranges::find(organ.drawstops, target.index, &Drawstop::control);
        return stop == organ.drawstops.end() || stop->hidden
                   ? ""
                   : "Stops of " +
                         (stop->manual == none ? "the whole organ" : organ.manuals[stop->manual].name);
    }
    case Kind::piston: return organ.pistons[target.index].hidden ? "" : "The set's pistons";
    case Kind::general: return "Banked generals";
    case Kind::divisional:
        return "Banked pistons of " + organ.manuals[target.index / Setter::divisionalButtons].name;
    case Kind::organ: return target.index < OrganCall::firstNumbered ? "Changing the organ" : "";
    case Kind::transfer: {
        const auto [keyboard, division] = console.handles.transferOf(target);
        return isOffered(organ, keyboard, division != none ? division : keyboard)
                   ? "Which keyboard plays what"
                   : "";
    }
    case Kind::dial: return "Knobs for the gain, tuning and metronome";
    case Kind::dialButton:
    case Kind::panic: return "Pistons for the gain, tuning, metronome and Panic";
    case Kind::dialLabel:
    case Kind::label: return "";
    default: return "Set, Cancel and the stepper";
    }
}

} // namespace

std::string describeChannels(std::uint16_t channels) {
    if (channels == 0 || channels == 0xffff)
        return channels == 0 ? "no channel" : "any channel";
    std::string list;
    for (unsigned rest = channels; rest != 0; rest &= rest - 1)
        list += (list.empty() ? "" : ", ") + std::to_string(std::countr_zero(rest) + 1);
    return (std::has_single_bit(channels) ? "channel " : "channels ") + list;
}

std::vector<BindingNumber> numbersOf(const BindingRow& row) {
    std::vector<BindingNumber> numbers;
    if (!row.binding)
        return numbers;
    const auto [sender, rule] = std::pair(row.binding->sender, row.binding->rule);
    const bool hears = row.way == MidiMap::in, isProgram = sender == Sender::program;
    const int most = sender <= Sender::controller ? 127 : MidiBinding::highestValue;
    if (sender <= Sender::nrpn)
        numbers.push_back({"Channel", &MidiBinding::channel, hears ? 0 : 1, midiChannels, 1, true});
    if (rule >= Rule::keys && rule <= Rule::shortOctave) {
        numbers.push_back({"Lowest note", &MidiBinding::first});
        numbers.push_back({"Highest note", &MidiBinding::last});
        numbers.push_back({"Shift", &MidiBinding::shift, -127});
        return numbers;
    }
    numbers.push_back({"Number", &MidiBinding::number, isProgram ? 1 : 0,
                       isProgram ? 128 : std::max(most, row.binding->number), isProgram ? 1 : 0});
    if (rule == Rule::bit)
        numbers.push_back({"Bit", &MidiBinding::low, 0, 6});
    if (rule != Rule::bit && rule < Rule::text) {
        const int widest = std::max({most, row.binding->low, row.binding->high});
        numbers.push_back({rule == Rule::sweep ? "Shut at" : "Low value", &MidiBinding::low, 0, widest});
        numbers.push_back({rule == Rule::sweep ? "Open at" : "High value", &MidiBinding::high, 0, widest});
    }
    return numbers;
}

std::vector<BindingRow> listBindings(const Console& console, const std::string& words) {
    std::vector<BindingRow> rows;
    for (int manual = 0; manual < countOf(console.organ.manuals); ++manual) {
        const MidiTarget keys{MidiTarget::Kind::keyboard, manual};
        rows.push_back({keys,
                        MidiMap::in,
                        {},
                        fullTitle(console, keys),
                        "Hears",
                        "Songs, hosts and others",
                        "keys on " + describeChannels(console.midi.channelsOf(manual))});
    }
    for (int enclosure = 0; enclosure < countOf(console.organ.enclosures); ++enclosure)
        if (const MidiTarget shoe{MidiTarget::Kind::swell, enclosure};
            console.midi.isSwellBox(enclosure) && console.midi.bindingsOf(shoe).empty())
            rows.push_back({shoe,
                            MidiMap::in,
                            {},
                            fullTitle(console, shoe),
                            "Hears",
                            "Any device",
                            "controller 11, from a manual that has stops in it"});
    for (const auto way : {MidiMap::in, MidiMap::out})
        for (const auto& [target, bindings] : console.midi.bindings(way))
            for (const MidiBinding& binding : bindings) {
                MidiBinding bare = binding;
                bare.device.clear();
                rows.push_back({target, way, binding, fullTitle(console, target),
                                way == MidiMap::in ? "Hears" : "Sends",
                                binding.device.empty() ? "Any device" : binding.device, bare.description()});
            }
    std::ranges::stable_sort(rows, {}, &BindingRow::target);
    std::erase_if(rows, [&](const BindingRow& row) {
        return !holdsAllWords(row.control + " " + row.direction + " " + row.device + " " + row.message,
                              words);
    });
    return rows;
}

void changeBinding(Console& console, const BindingRow& row, const std::optional<MidiBinding>& wanted) {
    MidiBindings all = console.midi.bindingsOf(row.target, row.way);
    const auto place = row.binding ? std::ranges::find(all, *row.binding) : all.end();
    if (place == all.end())
        return;
    if (wanted)
        *place = *wanted;
    else
        all.erase(place);
    console.midi.bind(row.target, all, row.way);
}

std::vector<MenuItem> rowMenu(const std::shared_ptr<Console>& console, const BindingRow& row) {
    const MidiBindings all = console->midi.bindingsOf(row.target, row.way);
    const auto place = row.binding ? std::ranges::find(all, *row.binding) : all.end();
    return place != all.end() ? bindingMenu(console, row.target, row.way, all, place - all.begin())
                              : learnMenu(console, row.target);
}

std::vector<MenuItem> learnableControls(const std::shared_ptr<Console>& console) {
    std::vector<MenuItem> menu;
    for (const MidiTarget target : console->handles.all()) {
        const std::string heading = headingOf(*console, target);
        if (heading.empty())
            continue;
        auto group = std::ranges::find(menu, heading, &MenuItem::label);
        group = group != menu.end() ? group : menu.insert(group, {heading});
        group->items.push_back({fullTitle(*console, target), [=] { console->midi.learn(target, true); }});
    }
    return menu;
}

} // namespace pallet
