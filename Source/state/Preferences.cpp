#include "state/Preferences.h"

#include "state/Document.h"

namespace pallet {
namespace {

constexpr std::array<std::string_view, 3> mediumNames{"audio", "midi", "both"};

std::vector<std::string> locationsIn(const nlohmann::json& json, const char* key) {
    std::vector<std::string> locations;
    for (const auto& location : stored::array(json, key))
        locations.push_back(stored::text(location));
    return locations;
}

nlohmann::json locationsToJson(const std::vector<std::string>& locations) {
    auto json = nlohmann::json::array();
    std::ranges::transform(locations, std::back_inserter(json), stored::fromText);
    return json;
}

/// A file that never met these keeps its bytes.
nlohmann::json optionalPartsOf(const Preferences& preferences) {
    return {{"organFolders", locationsToJson(preferences.organFolders)},
            {"recentSongs", locationsToJson(preferences.recentSongs)},
            {"numberedOrgans", locationsToJson(preferences.numberedOrgans)},
            {"recordingsFolder", stored::fromText(preferences.recordingsFolder)},
            {"recordsAs", mediumNames[static_cast<std::size_t>(preferences.recordsAs)]},
            {"appWindow", preferences.appWindow.toJson()},
            {"pluginWindow", preferences.pluginWindow.toJson()}};
}

} // namespace

Preferences Preferences::fromJson(const nlohmann::json& json) {
    Preferences preferences{.recent = locationsIn(json, "recent"),
                            .keyboards = keyboardsFromJson(json),
                            .audioDevice = stored::text(stored::field(json, "audioDevice")),
                            .bindings = bindingsFromJson(json, "bindings"),
                            .outputs = bindingsFromJson(json, "outputs"),
                            .setUpOffered = stored::flag(stored::field(json, "setUpOffered"), false),
                            .organFolders = locationsIn(json, "organFolders"),
                            .recentSongs = locationsIn(json, "recentSongs"),
                            .numberedOrgans = locationsIn(json, "numberedOrgans"),
                            .recordingsFolder = stored::text(stored::field(json, "recordingsFolder")),
                            .appWindow = WindowState::fromJson(stored::object(json, "appWindow")),
                            .pluginWindow = WindowState::fromJson(stored::object(json, "pluginWindow"))};
    for (const auto& device : stored::array(json, "swappedDevices"))
        preferences.swappedDevices.insert(stored::text(device));
    for (std::size_t medium = 0; medium < mediumNames.size(); ++medium)
        if (stored::text(stored::field(json, "recordsAs")) == mediumNames[medium])
            preferences.recordsAs = static_cast<RecordingMedium>(medium);
    return preferences;
}

nlohmann::json Preferences::toJson() const {
    nlohmann::json json{{"recent", locationsToJson(recent)},  {"keyboards", keyboardsToJson(keyboards)},
                        {"audioDevice", audioDevice},         {"bindings", bindingsToJson(bindings)},
                        {"outputs", bindingsToJson(outputs)}, {"swappedDevices", swappedDevices},
                        {"setUpOffered", setUpOffered}};
    const nlohmann::json optional = optionalPartsOf(*this), usual = optionalPartsOf({});
    for (const auto& [key, value] : optional.items())
        if (value != usual.at(key))
            json[key] = value;
    return json;
}

void Preferences::putFirst(std::vector<std::string>& list, const std::string& location) {
    std::erase(list, location);
    list.insert(list.begin(), location);
    list.resize(std::min(list.size(), mostRecent));
}

void Preferences::shareWith(const Console& console, ConsoleState& state) const {
    const PartNames& names = console.names();
    if (state.keyboards.empty() && console.organ.manuals.size() > 1)
        state.keyboards = keyboards;
    for (const MidiTarget target : console.handles.all())
        for (const auto& [from, to] :
             {std::pair(&bindings, &state.bindings), std::pair(&outputs, &state.outputs)}) {
            if (target.kind == MidiTarget::Kind::organ)
                to->erase(names.of(target));
            if (const auto found = from->find(names.shared(target));
                found != from->end() && !found->first.empty())
                to->try_emplace(names.of(target), found->second);
        }
}

} // namespace pallet
