#pragma once

#include <nlohmann/json_fwd.hpp>

namespace pallet {

/// How the player has the main window, in the desktop's pixels.
struct WindowState {
    /// Every page fits in this at a scale of 1.
    static constexpr int leastWidth = 1024, leastHeight = 600;

    int x = 0, y = 0, width = 0,
        height = 0; ///< while it is neither of the next two; no width until it has been moved
    bool maximised = false, wholeScreen = false;
    int scalePercent = 0; ///< 0 goes by the window's size

    /// For a window of that size. It is never so large that a page would not fit.
    [[nodiscard]] double scaleFor(int widthPixels, int heightPixels) const;

    static WindowState fromJson(const nlohmann::json& json);
    [[nodiscard]] nlohmann::json toJson() const;
    bool operator==(const WindowState&) const = default;
};

} // namespace pallet
