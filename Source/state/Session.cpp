#include "state/Session.h"

#include "state/StoredSettings.h"

namespace pallet {

Settings withOrgansSettings(Settings player, const Settings& organ) {
    for (const Setting* setting : settingsIn<Settings>())
        if (setting->owner == Setting::Owner::organ)
            setting->copy(organ, player);
    return player;
}

OrganChoice OrganChoice::fromJson(const nlohmann::json& json) {
    using namespace stored;
    OrganChoice choice{.location = text(field(json, "location"), builtinName),
                       .console = ConsoleState::fromJson(field(json, "console"))};
    readSettings(json, choice.options);
    if (field(json, "settings").is_object())
        readSettings(field(json, "settings"), choice.settings.emplace());
    choice.mirrorsOrganFile = flag(field(json, "mirrorsOrganFile"), false);
    for (const auto& rank : array(json, "unloadedRanks"))
        choice.options.unloadedRanks.insert(text(rank));
    return choice;
}

nlohmann::json OrganChoice::toJson() const {
    auto ranks = nlohmann::json::array();
    std::ranges::transform(options.unloadedRanks, std::back_inserter(ranks), stored::fromText);
    nlohmann::json json{
        {"location", stored::fromText(location)}, {"unloadedRanks", ranks}, {"console", console.toJson()}};
    writeSettings(options, json);
    if (settings) {
        writeSettings(*settings, json["settings"]);
        for (const Setting* setting : settingsIn<Settings>())
            if (setting->owner != Setting::Owner::organ)
                json["settings"].erase(setting->stored.key);
    }
    if (mirrorsOrganFile)
        json["mirrorsOrganFile"] = true;
    return json;
}

Session Session::fromJson(const nlohmann::json& json) {
    using namespace stored;
    Session session{.organ = OrganChoice::fromJson(field(json, "organ"))};
    readSettings(json, session.settings);
    for (const auto& slot : array(json, "drawnSlots"))
        if (const int index = integer(slot, -1, HostSlots::stopCount, -1);
            index >= 0 && index < HostSlots::stopCount)
            session.slots.drawn.insert(index);
    const auto& positions = array(json, "swellSlots");
    for (std::size_t slot = 0; slot < std::min(positions.size(), session.slots.swells.size()); ++slot)
        session.slots.swells[slot] = number(positions[slot], 0, 1, 1);
    return session;
}

nlohmann::json Session::toJson() const {
    nlohmann::json json{{"organ", organ.toJson()}, {"drawnSlots", slots.drawn}, {"swellSlots", slots.swells}};
    writeSettings(settings, json);
    return json;
}

} // namespace pallet
