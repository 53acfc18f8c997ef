#pragma once

#include <map>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>

namespace pallet {

/// How the player has an organ's console on screen. It is kept in that organ's file.
struct Screens {
    /// A panel in a window of its own, on the desktop.
    struct Window {
        int x = 0, y = 0, width = 0, height = 0;
        bool wholeScreen = false; ///< the one that the rest lies on

        bool operator==(const Window&) const = default;
    };

    std::optional<bool> ownConsole; ///< Pallet's rather than the set's; none until the player has chosen
    int panel = 0;
    std::map<int, Window> windows;
    /// For "keyboards", "helpers" and "sliders": whether they are folded away, where the player has chosen.
    std::map<std::string, bool> folded;

    static Screens fromJson(const nlohmann::json& json);
    [[nodiscard]] nlohmann::json toJson() const;
    bool operator==(const Screens&) const = default;
};

} // namespace pallet
