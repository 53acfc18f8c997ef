#include "state/ConsoleState.h"

#include "base/Numbers.h"
#include "base/Text.h"
#include "state/Document.h"

namespace pallet {
namespace {

/// The stored name of each part of an organ, each different, and as the first release gave it.
struct PartNames {
    explicit PartNames(const Organ& organ) : controls(organ.controls.size()) {
        for (int manual = 0; manual < countOf(organ.manuals); ++manual)
            manuals.push_back(organ.manuals[manual].pedal ? "pedal" : "manual " + std::to_string(manual + 1));
        for (const Drawstop& stop : organ.drawstops)
            if (!stop.formerLabel.empty())
                controls[stop.control] = distinct("stop", stop.formerLabel);
        for (std::size_t control = 0; control < controls.size(); ++control)
            if (controls[control].empty() && organ.controls[control].isInput())
                controls[control] = distinct("stop", "hidden/" + organ.former.controls[control]);
        for (const auto& enclosure : organ.former.enclosures)
            swells.push_back(distinct("swell", enclosure));
        for (const Piston& piston : organ.pistons) {
            const bool general = piston.kind == Piston::Kind::general,
                       divisional = piston.kind == Piston::Kind::divisional;
            pistons.push_back((general      ? "general "
                               : divisional ? manuals[piston.manual] + " divisional "
                                            : "reversible ") +
                              std::to_string(piston.number + 1));
        }
    }

    /// Empty for a computed control.
    [[nodiscard]] std::string of(MidiTarget target) const {
        switch (target.kind) {
        case MidiTarget::Kind::control:
            return controls[target.index].empty() ? "" : "stop " + controls[target.index];
        case MidiTarget::Kind::piston: return pistons[target.index];
        case MidiTarget::Kind::swell: return "swell " + swells[target.index];
        default: return target.kind == MidiTarget::Kind::set ? "set" : "cancel";
        }
    }

    std::vector<std::string> manuals, controls, swells, pistons;

private:
    std::string distinct(const char* kind, const std::string& name) {
        const std::string safe = name.empty() ? "unnamed" : printable(name);
        const int count = ++uses[kind + safe];
        return count == 1 ? safe : safe + " (" + std::to_string(count) + ")";
    }

    std::map<std::string, int> uses;
};

template <class Value>
Value valueOr(const std::map<std::string, Value>& values, const std::string& name, Value fallback) {
    const auto found = values.find(name);
    return found != values.end() ? found->second : fallback;
}

constexpr std::array<std::pair<std::uint8_t, std::string_view>, 3> messageNames{
    {{MidiMessage::noteOn, "note"},
     {MidiMessage::controller, "controller"},
     {MidiMessage::program, "program"}}};

void restoreKeyboards(const KeyboardChannels& keyboards, const PartNames& names, MidiMap& midi) {
    std::uint16_t taken = 0;
    for (const auto& manual : names.manuals)
        taken |= valueOr<std::uint16_t>(keyboards, manual, 0);
    for (int manual = 0; manual < countOf(names.manuals); ++manual)
        midi.setChannels(manual, valueOr(keyboards, names.manuals[manual],
                                         static_cast<std::uint16_t>(midi.usualChannels(manual) & ~taken)));
}

} // namespace

void ConsoleState::capture(const ConsoleParts& console) {
    const PartNames names(console.organ);
    const Registration& registration = console.registration;
    for (int control = 0; control < countOf(names.controls); ++control)
        if (!names.controls[control].empty())
            drawn[names.controls[control]] = registration.isDrawn(control);
    for (int enclosure = 0; enclosure < countOf(names.swells); ++enclosure) {
        swells[names.swells[enclosure]] = std::round(1e4 * registration.swell(enclosure)) / 1e4;
        if (const bool isBox = console.midi.isSwellBox(enclosure);
            isBox != console.organ.enclosures[enclosure].swellBox)
            swellBoxes[names.swells[enclosure]] = isBox;
        else
            swellBoxes.erase(names.swells[enclosure]);
    }
    for (int piston = 0; piston < countOf(names.pistons); ++piston) {
        if (!registration.isPlayersOwn(piston))
            continue;
        Settings& settings = combinations[names.pistons[piston]];
        for (const auto& name : names.controls)
            settings.erase(name);
        for (const auto& [control, on] : registration.combination(piston))
            settings[names.controls[control]] = on != console.organ.controls[control].inverted;
    }
    for (const MidiTarget target : console.midi.targets()) {
        if (const MidiBinding binding = console.midi.bindingOf(target); binding.type != 0)
            bindings[names.of(target)] = binding;
        else
            bindings.erase(names.of(target));
    }
    for (int manual = 0; manual < countOf(names.manuals); ++manual)
        keyboards[names.manuals[manual]] = console.midi.channelsOf(manual);
}

void ConsoleState::restore(ConsoleParts& console) const {
    const Organ& organ = console.organ;
    const PartNames names(organ);
    const auto resolve = [&](const Settings& settings) {
        std::vector<Piston::Setting> known;
        for (int control = 0; control < countOf(names.controls); ++control)
            if (const auto found = settings.find(names.controls[control]); found != settings.end())
                known.push_back({control, found->second != organ.controls[control].inverted});
        return known;
    };
    ControlStates states = defaultStates(organ);
    for (const auto& [control, on] : resolve(drawn))
        states[control] = on ? 1 : 0;
    console.registration.setAll(states);
    for (int enclosure = 0; enclosure < countOf(names.swells); ++enclosure) {
        const auto& [name, usual] = std::tie(names.swells[enclosure], organ.enclosures[enclosure]);
        console.registration.setSwell(enclosure,
                                      static_cast<float>(valueOr(swells, name, usual.startPosition)));
        console.midi.setSwellBox(enclosure, valueOr(swellBoxes, name, usual.swellBox));
    }
    for (int piston = 0; piston < countOf(names.pistons); ++piston) {
        if (const auto own = combinations.find(names.pistons[piston]);
            own != combinations.end() && !organ.pistons[piston].locked)
            console.registration.setCombination(piston, resolve(own->second));
        else
            console.registration.resetCombination(piston);
    }
    for (const MidiTarget target : console.midi.targets())
        console.midi.bind(target,
                          names.of(target).empty() ? MidiBinding{} : valueOr(bindings, names.of(target), {}));
    restoreKeyboards(keyboards, names, console.midi);
}

KeyboardChannels keyboardsFromJson(const nlohmann::json& json) {
    KeyboardChannels keyboards;
    for (const auto& [name, channels] : stored::object(json, "keyboards").items()) {
        auto& bits = keyboards[name];
        for (const auto& channel : channels)
            bits |= static_cast<std::uint16_t>(1U << (stored::integer(channel, 1, midiChannels, 1) - 1));
    }
    return keyboards;
}

nlohmann::json keyboardsToJson(const KeyboardChannels& keyboards) {
    auto json = nlohmann::json::object();
    for (const auto& [name, bits] : keyboards) {
        json[name] = nlohmann::json::array();
        for (int channel = 0; channel < midiChannels; ++channel)
            if ((bits >> channel & 1) != 0)
                json[name].push_back(channel + 1);
    }
    return json;
}

ConsoleState ConsoleState::fromJson(const nlohmann::json& json) {
    using namespace stored;
    ConsoleState state{.keyboards = keyboardsFromJson(json)};
    for (const auto& [name, on] : object(json, "drawn").items())
        state.drawn[name] = flag(on, false);
    for (const auto& [name, position] : object(json, "swells").items())
        state.swells[name] = number(position, 0, 1, 1);
    for (const auto& [name, isBox] : object(json, "swellBoxes").items())
        state.swellBoxes[name] = flag(isBox, true);
    for (const auto& [name, lists] : object(json, "combinations").items()) {
        Settings& settings = state.combinations[name];
        for (const bool on : {false, true})
            for (const auto& stop : array(lists, on ? "on" : "off"))
                if (stop.is_string())
                    settings[stop] = on;
    }
    for (const auto& [name, binding] : object(json, "bindings").items())
        for (const auto& [type, word] : messageNames)
            if (text(field(binding, "message")) == word)
                state.bindings[name] = {
                    type,
                    static_cast<std::uint8_t>(integer(field(binding, "channel"), 1, midiChannels, 1) - 1),
                    static_cast<std::uint8_t>(integer(field(binding, "number"), 0, 127, 0)),
                    flag(field(binding, "momentary"), false)};
    return state;
}

nlohmann::json ConsoleState::toJson() const {
    using Json = nlohmann::json;
    Json json{{"drawn", drawn},
              {"swells", swells},
              {"swellBoxes", swellBoxes},
              {"combinations", Json::object()},
              {"bindings", Json::object()},
              {"keyboards", keyboardsToJson(keyboards)}};
    for (const auto& [name, settings] : combinations) {
        Json& lists = json["combinations"][name] = {{"on", Json::array()}, {"off", Json::array()}};
        for (const auto& [stop, on] : settings)
            lists[on ? "on" : "off"].push_back(stop);
    }
    for (const auto& [name, binding] : bindings)
        for (const auto& [type, word] : messageNames)
            if (binding.type == type)
                json["bindings"][name] = {{"message", word},
                                          {"channel", binding.channel + 1},
                                          {"number", binding.number},
                                          {"momentary", binding.momentary}};
    return json;
}

} // namespace pallet
