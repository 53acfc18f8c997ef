#include "state/Screens.h"

#include "state/Document.h"

namespace pallet {

Screens Screens::fromJson(const nlohmann::json& json) {
    using namespace stored;
    constexpr int mostPanels = 1000, furthest = 100'000;
    const Json& own = object(json, "screens");
    Screens screens{.panel = integer(field(own, "panel"), 0, mostPanels, 0)};
    if (const Json& chosen = field(own, "ownConsole"); chosen.is_boolean())
        screens.ownConsole = chosen.get<bool>();
    for (const Json& window : array(own, "windows")) {
        const auto pixels = [&](const char* key, int least) {
            return integer(field(window, key), least, furthest, std::max(least, 0));
        };
        screens.windows[integer(field(window, "panel"), 0, mostPanels, 0)] = {
            pixels("x", -furthest), pixels("y", -furthest), pixels("width", 100), pixels("height", 100),
            flag(field(window, "wholeScreen"), false)};
    }
    for (const auto& [part, away] : object(own, "folded").items())
        screens.folded[part] = flag(away, false);
    return screens;
}

nlohmann::json Screens::toJson() const {
    using Json = nlohmann::json;
    Json own{{"ownConsole", ownConsole ? Json(*ownConsole) : Json()},
             {"panel", panel},
             {"windows", Json::array()},
             {"folded", folded}};
    for (const auto& [index, window] : windows)
        own["windows"].push_back({{"panel", index},
                                  {"x", window.x},
                                  {"y", window.y},
                                  {"width", window.width},
                                  {"height", window.height},
                                  {"wholeScreen", window.wholeScreen}});
    return {{"screens", own}};
}

} // namespace pallet
