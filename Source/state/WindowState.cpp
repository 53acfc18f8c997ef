#include "state/WindowState.h"

#include "state/Document.h"

namespace pallet {

double WindowState::scaleFor(int widthPixels, int heightPixels) const {
    constexpr double roomyWidth = 1280, roomyHeight = 800; // which holds a hundred stops
    const double most = std::min(1.0 * widthPixels / leastWidth, 1.0 * heightPixels / leastHeight);
    const double usual = std::max(1.0, std::min(widthPixels / roomyWidth, heightPixels / roomyHeight));
    return std::min(most, scalePercent > 0 ? scalePercent / 100.0 : usual);
}

WindowState WindowState::fromJson(const nlohmann::json& json) {
    using namespace stored;
    constexpr int furthest = 100'000;
    const auto pixels = [&](const char* key, int least) {
        return integer(field(json, key), least, furthest, 0);
    };
    const int percent = integer(field(json, "scalePercent"), 0, 400, 0);
    return {pixels("x", -furthest),
            pixels("y", -furthest),
            pixels("width", 0),
            pixels("height", 0),
            flag(field(json, "maximised"), false),
            flag(field(json, "wholeScreen"), false),
            percent < 50 ? 0 : percent};
}

nlohmann::json WindowState::toJson() const {
    return {{"x", x},
            {"y", y},
            {"width", width},
            {"height", height},
            {"maximised", maximised},
            {"wholeScreen", wholeScreen},
            {"scalePercent", scalePercent}};
}

} // namespace pallet
