#include "state/StoredVoicing.h"

#include "state/StoredSettings.h"

namespace pallet {
namespace {

struct TrimField {
    const char* key;
    double Trim::*amount;
    double low, high;
};

constexpr std::array<TrimField, 5> trimFields{
    {{"levelDb", &Trim::levelDb, -Trim::mostDb, Trim::mostDb},
     {"cents", &Trim::cents, -Trim::mostCents, Trim::mostCents},
     {"brightnessDb", &Trim::brightnessDb, -Trim::mostBrightnessDb, Trim::mostBrightnessDb},
     {"releaseMs", &Trim::releaseMs, 0, Trim::longestReleaseMs},
     {"toneBalance", &Trim::toneBalance, -100, 100}}};
constexpr std::array<std::string_view, 3> sideNames{"both", "C", "C sharp"};

} // namespace

Voicing voicingFromJson(const nlohmann::json& json) {
    using namespace stored;
    Voicing voicing;
    readSettings(json, voicing);
    for (const auto& [scope, own] : object(json, "trims").items()) {
        Trim& trim = voicing.trims[scope] = {.group = text(field(own, "group"))};
        for (const auto& [key, amount, low, high] : trimFields)
            trim.*amount = number(field(own, key), low, high, 0);
    }
    for (const auto& own : array(json, "routes")) {
        const auto sides = std::ranges::find(sideNames, text(field(own, "sides"))) - sideNames.begin();
        voicing.routes.push_back({text(field(own, "text")), integer(field(own, "pair"), 1, mostPairs, 1),
                                  number(field(own, "levelDb"), Voicing::silentDb, Trim::mostDb, 0),
                                  static_cast<Route::Sides>(sides % std::ssize(sideNames)),
                                  flag(field(own, "groupOnly"), false)});
    }
    for (const auto& [name, db] : object(json, "perspectivesDb").items())
        voicing.perspectivesDb[name] = number(db, Voicing::silentDb, Trim::mostDb, 0);
    return voicing;
}

nlohmann::json voicingToJson(const Voicing& voicing) {
    using Json = nlohmann::json;
    Json json{
        {"trims", Json::object()}, {"routes", Json::array()}, {"perspectivesDb", voicing.perspectivesDb}};
    writeSettings(voicing, json);
    for (const auto& [scope, trim] : voicing.trims) {
        Json& own = json["trims"][scope] = Json::object();
        for (const TrimField& field : trimFields)
            if (trim.*field.amount != 0)
                own[field.key] = trim.*field.amount;
        if (!trim.group.empty())
            own["group"] = trim.group;
    }
    for (const Route& route : voicing.routes)
        json["routes"].push_back({{"text", route.text},
                                  {"pair", route.pair},
                                  {"levelDb", route.levelDb},
                                  {"sides", sideNames[static_cast<std::size_t>(route.sides)]},
                                  {"groupOnly", route.groupOnly}});
    return json;
}

} // namespace pallet
