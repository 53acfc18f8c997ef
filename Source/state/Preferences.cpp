#include "state/Preferences.h"

#include "state/Document.h"

namespace pallet {

Preferences Preferences::fromJson(const nlohmann::json& json) {
    Preferences preferences{.keyboards = keyboardsFromJson(json),
                            .audioDevice = stored::text(stored::field(json, "audioDevice")),
                            .bindings = bindingsFromJson(json, "bindings"),
                            .outputs = bindingsFromJson(json, "outputs"),
                            .setUpOffered = stored::flag(stored::field(json, "setUpOffered"), false)};
    for (const auto& device : stored::array(json, "swappedDevices"))
        preferences.swappedDevices.insert(stored::text(device));
    for (const auto& location : stored::array(json, "recent"))
        preferences.recent.push_back(stored::text(location));
    return preferences;
}

nlohmann::json Preferences::toJson() const {
    auto locations = nlohmann::json::array();
    std::ranges::transform(recent, std::back_inserter(locations), stored::fromText);
    return {{"recent", locations},
            {"keyboards", keyboardsToJson(keyboards)},
            {"audioDevice", audioDevice},
            {"bindings", bindingsToJson(bindings)},
            {"outputs", bindingsToJson(outputs)},
            {"swappedDevices", swappedDevices},
            {"setUpOffered", setUpOffered}};
}

void Preferences::shareWith(const Console& console, ConsoleState& state) const {
    const PartNames& names = console.names();
    if (state.keyboards.empty() && console.organ.manuals.size() > 1)
        state.keyboards = keyboards;
    for (const MidiTarget target : console.handles.all())
        for (const auto& [from, to] :
             {std::pair(&bindings, &state.bindings), std::pair(&outputs, &state.outputs)})
            if (const auto found = from->find(names.shared(target));
                found != from->end() && !found->first.empty())
                to->try_emplace(names.of(target), found->second);
}

} // namespace pallet
