#include "state/ConsoleState.h"

#include "base/Numbers.h"
#include "base/Text.h"
#include "state/Document.h"
#include "state/StoredVoicing.h"

namespace pallet {
namespace {

template <class Value>
Value valueOr(const std::map<std::string, Value>& values, const std::string& name, Value fallback) {
    const auto found = values.find(name);
    return found != values.end() ? found->second : fallback;
}

/// Calls `visit(name, place, count)` for each of the setter's places.
template <class AnySetter, class Visit>
void forEachPlace(AnySetter& setter, const PartNames& names, Visit visit) {
    visit("frame", setter.frame, Slots::frames);
    visit("bank", setter.bank, Slots::banks);
    visit("programme", setter.programme, Slots::programmes);
    visit("step", setter.step, Slots::steps);
    for (std::size_t manual = 0; manual < names.manuals.size(); ++manual)
        visit(names.manuals[manual] + " bank", setter.divisionalBanks[manual], Slots::banks);
}

template <class Value>
void keepUnlessEmpty(std::map<std::string, Value>& values, const std::string& name, const Value& value) {
    if (value == Value{})
        values.erase(name);
    else
        values[name] = value;
}

/// What a stored combination's "others" stands for. A part that manuals share is always named in a
/// divisional.
bool isAmongOthers(const Console& console, int piston, int control) {
    const int manual = console.registration.manualOf(piston);
    const Control& own = console.organ.controls[control];
    return own.isInput() && own.isSets() &&
           (manual == none ? own.storedInGenerals : own.storedInDivisionals && own.manual == manual);
}

std::vector<Piston::Setting> resolve(const Console& console, const PartNames& names,
                                     const ConsoleState::Settings& settings, int piston) {
    const bool whole = piston != none && settings.contains("");
    std::vector<Piston::Setting> known;
    for (int index = 0; index < countOf(names.controls); ++index) {
        const Control& control = console.organ.controls[index];
        if (const auto found = settings.find(names.controls[index]);
            found != settings.end() && control.isInput())
            known.push_back({index, found->second != control.inverted});
        else if (whole && isAmongOthers(console, piston, index))
            known.push_back({index, control.inverted});
    }
    return known;
}

void restoreKeyboards(const KeyboardChannels& keyboards, const PartNames& names, MidiMap& midi) {
    std::uint16_t taken = 0;
    for (const auto& manual : names.manuals)
        taken |= valueOr<std::uint16_t>(keyboards, manual, 0);
    for (int manual = 0; manual < countOf(names.manuals); ++manual)
        midi.setChannels(manual, valueOr(keyboards, names.manuals[manual],
                                         static_cast<std::uint16_t>(midi.usualChannels(manual) & ~taken)));
}

constexpr const char* transfersFitting = "pistons store the keyboards";

} // namespace

std::string programmeName(int programme) {
    return {static_cast<char>('A' + programme)};
}

void ConsoleState::capture(const Console& console) {
    const PartNames& names = console.names();
    for (int control = 0; control < countOf(names.controls); ++control)
        if (const Control& own = console.organ.controls[control]; !own.isSets() && !own.defaultOn)
            keepUnlessEmpty(drawn, names.controls[control], console.registration.isDrawn(control));
        else if (!names.controls[control].empty())
            drawn[names.controls[control]] = console.registration.isDrawn(control);
    for (int enclosure = 0; enclosure < countOf(names.swells); ++enclosure)
        swells[names.swells[enclosure]] = std::round(1e4 * console.registration.swell(enclosure)) / 1e4;
    forEachPlace(console.setter, names,
                 [&](const std::string& name, const std::atomic<int>& place, int /*count*/) {
                     keepUnlessEmpty(places, name, place.load());
                 });
    captureCombinations(console);
    captureMidi(console);
    captureVoicing(console);
}

/// A service has hundreds of frames, so the setter's leave out what is off, where nothing is left untouched.
void ConsoleState::captureCombination(const Console& console, int piston,
                                      std::span<const Piston::Setting> held) {
    const PartNames& names = console.names();
    Settings& settings = combinations[names.pistons[piston]];
    const auto& controls = console.organ.controls;
    const auto covered = [&](int control) { return isAmongOthers(console, piston, control); };
    auto untouched = -std::ranges::count_if(held, covered, &Piston::Setting::control);
    for (int control = 0; control < countOf(controls); ++control)
        untouched += covered(control) ? 1 : 0;
    const bool whole = piston >= countOf(console.organ.pistons) && untouched == 0;
    settings.erase("");
    for (const auto& name : names.controls)
        settings.erase(name);
    if (whole)
        settings[""] = false;
    const bool isComplete = console.registration.isComplete(piston, held);
    const auto goesWithoutSaying = [&](int control) {
        return controls[control].origin == Control::Origin::addedCoupler
                   ? isComplete && console.registration.covers(piston, control)
                   : whole && covered(control);
    };
    for (const auto& [control, on] : held)
        if (const bool isDrawn = on != controls[control].inverted; isDrawn || !goesWithoutSaying(control))
            settings[names.controls[control]] = isDrawn;
}

void ConsoleState::captureCombinations(const Console& console) {
    const PartNames& names = console.names();
    for (int piston = 0; piston < countOf(names.pistons); ++piston) {
        if (piston >= countOf(console.organ.pistons))
            keepUnlessEmpty(combinationNames, names.pistons[piston], console.registration.names.of(piston));
        if (console.registration.isPlayersOwn(piston))
            captureCombination(console, piston, console.registration.combination(piston));
        else if (piston >= countOf(console.organ.pistons) || !console.organ.pistons[piston].locked)
            combinations.erase(names.pistons[piston]);
    }
    for (int programme = 0; programme < Slots::programmes; ++programme)
        if (const bool adds = console.setter.adds[programme]; adds || console.organ.crescendoAdds[programme])
            crescendoAdds[programmeName(programme)] = adds;
        else
            crescendoAdds.erase(programmeName(programme));
}

void ConsoleState::captureMidi(const Console& console) {
    const PartNames& names = console.names();
    for (int enclosure = 0; enclosure < countOf(names.swells); ++enclosure)
        if (const bool isBox = console.midi.isSwellBox(enclosure);
            isBox != console.organ.enclosures[enclosure].swellBox)
            swellBoxes[names.swells[enclosure]] = isBox;
        else
            swellBoxes.erase(names.swells[enclosure]);
    for (const MidiTarget target : console.handles.all()) {
        keepUnlessEmpty(bindings, names.of(target), console.midi.bindingsOf(target));
        keepUnlessEmpty(outputs, names.of(target), console.midi.bindingsOf(target, MidiMap::out));
    }
    for (int manual = 0; manual < countOf(names.manuals); ++manual)
        keyboards[names.manuals[manual]] = console.midi.channelsOf(manual);
    const Fittings& chosen = console.registration.fittings;
    for (const int coupler : addedCouplers(console.organ))
        keepUnlessEmpty(fittings, names.controls[coupler], chosen.shows(coupler));
    keepUnlessEmpty(fittings, transfersFitting, chosen.storesTransfers());
}

void ConsoleState::captureVoicing(const Console& console) {
    voicing = console.voicer.get();
    if (voicing == console.organ.voicing)
        voicing.reset();
}

void ConsoleState::restore(Console& console) const {
    const Organ& organ = console.organ;
    const PartNames& names = console.names();
    ControlStates states = defaultStates(organ);
    for (const auto& [control, on] : resolve(console, names, drawn, none))
        if (!console.registration.isFixed(control) && !organ.controls[control].springsBack)
            states[control] = on ? 1 : 0;
    console.registration.setAll(states);
    std::vector<std::optional<float>> positions(names.swells.size());
    for (std::size_t enclosure = 0; enclosure < positions.size(); ++enclosure)
        if (const auto found = swells.find(names.swells[enclosure]); found != swells.end())
            positions[enclosure] = static_cast<float>(found->second);
    console.registration.setAllSwells(positions);
    forEachPlace(console.setter, names, [&](const std::string& name, std::atomic<int>& place, int count) {
        place = std::min(valueOr(places, name, 0), count - 1);
    });
    console.registration.lay(Registration::tuttiLayer, none);
    restoreCombinations(console);
    restoreMidi(console);
    console.voicer.set(voicing.value_or(organ.voicing));
}

void ConsoleState::restoreMidi(Console& console) const {
    const PartNames& names = console.names();
    for (int enclosure = 0; enclosure < countOf(names.swells); ++enclosure)
        console.midi.setSwellBox(enclosure, valueOr(swellBoxes, names.swells[enclosure],
                                                    console.organ.enclosures[enclosure].swellBox));
    for (const auto way : {MidiMap::in, MidiMap::out}) {
        BindingsByTarget all;
        for (const MidiTarget target : console.handles.all())
            if (const auto name = names.of(target); !name.empty())
                all[target] = valueOr(way == MidiMap::in ? bindings : outputs, name, {});
        console.midi.bindAll(std::move(all), way);
    }
    restoreKeyboards(keyboards, names, console.midi);
    for (const int coupler : addedCouplers(console.organ))
        console.registration.fittings.show(coupler, valueOr(fittings, names.controls[coupler], false));
    console.registration.fittings.storeTransfers(valueOr(fittings, transfersFitting, false));
}

void ConsoleState::restoreCombinations(Console& console) const {
    const PartNames& names = console.names();
    for (int piston = 0; piston < countOf(names.pistons); ++piston) {
        const bool locked = piston < countOf(console.organ.pistons) && console.organ.pistons[piston].locked;
        if (const auto own = combinations.find(names.pistons[piston]); own != combinations.end() && !locked) {
            console.registration.names.give(piston, valueOr(combinationNames, own->first, {}));
            console.registration.setCombination(piston, resolve(console, names, own->second, piston));
        } else {
            console.registration.resetCombination(piston);
        }
    }
    for (int programme = 0; programme < Slots::programmes; ++programme)
        console.setter.adds[programme] =
            valueOr(crescendoAdds, programmeName(programme), console.organ.crescendoAdds[programme]);
    console.setter.layCrescendo();
    console.registration.noteChange();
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
    ConsoleState state{.bindings = bindingsFromJson(json, "bindings"),
                       .keyboards = keyboardsFromJson(json),
                       .outputs = bindingsFromJson(json, "outputs"),
                       .combinationFile = text(field(json, "combinationFile"))};
    for (const auto& [name, on] : object(json, "drawn").items())
        state.drawn[name] = flag(on, false);
    for (const auto& [name, position] : object(json, "swells").items())
        state.swells[name] = number(position, 0, 1, 1);
    for (const auto& [name, isBox] : object(json, "swellBoxes").items())
        state.swellBoxes[name] = flag(isBox, true);
    for (const auto& [name, isChosen] : object(json, "fittings").items())
        state.fittings[name] = flag(isChosen, false);
    for (const auto& [name, lists] : object(json, "combinations").items()) {
        Settings& settings = state.combinations[name];
        keepUnlessEmpty(state.combinationNames, name, text(field(lists, "name")));
        if (text(field(lists, "others")) == "off")
            settings[""] = false;
        for (const bool on : {false, true})
            for (const auto& stop : array(lists, on ? "on" : "off"))
                if (stop.is_string())
                    settings[stop] = on;
    }
    for (const auto& [name, adds] : object(json, "crescendoAdds").items())
        state.crescendoAdds[name] = flag(adds, false);
    for (const auto& [name, place] : object(json, "places").items())
        state.places[name] = integer(place, 0, Slots::frames - 1, 0);
    if (field(json, "voicing").is_object())
        state.voicing = voicingFromJson(field(json, "voicing"));
    return state;
}

nlohmann::json ConsoleState::toJson() const {
    using Json = nlohmann::json;
    Json json{{"drawn", drawn},
              {"swells", swells},
              {"swellBoxes", swellBoxes},
              {"combinations", Json::object()},
              {"bindings", bindingsToJson(bindings)},
              {"outputs", bindingsToJson(outputs)},
              {"crescendoAdds", crescendoAdds},
              {"places", places},
              {"keyboards", keyboardsToJson(keyboards)}};
    if (voicing)
        json["voicing"] = voicingToJson(*voicing);
    if (!fittings.empty())
        json["fittings"] = fittings;
    if (!combinationFile.empty())
        json["combinationFile"] = stored::fromText(combinationFile);
    for (const auto& [name, settings] : combinations) {
        Json& lists = json["combinations"][name] = {{"on", Json::array()}, {"off", Json::array()}};
        if (combinationNames.contains(name))
            lists["name"] = stored::fromText(combinationNames.at(name));
        for (const auto& [stop, on] : settings)
            if (stop.empty())
                lists["others"] = "off";
            else
                lists[on ? "on" : "off"].push_back(stop);
    }
    return json;
}

} // namespace pallet
