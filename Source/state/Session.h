#pragma once

#include "settings/Setting.h"
#include "state/ConsoleState.h"

namespace pallet {

/// A sample set, how it is to be loaded, and what the player has done to it.
struct OrganChoice {
    std::string location{builtinName};
    LoadOptions options;
    ConsoleState console;

    static OrganChoice fromJson(const nlohmann::json& json);
    [[nodiscard]] nlohmann::json toJson() const;
    bool operator==(const OrganChoice&) const = default;
};

/// A host's view of the console, which it expects back at once, long before the set has loaded.
struct HostSlots {
    static constexpr int stopCount = 256, swellCount = 8;

    std::set<int> drawn;
    std::array<double, swellCount> swells{1, 1, 1, 1, 1, 1, 1, 1};

    bool operator==(const HostSlots&) const = default;
};

/// All that a DAW's project, or the app between two starts, keeps of Pallet.
struct Session {
    static constexpr std::string_view format = "pallet-session";

    OrganChoice organ;
    Settings settings;
    HostSlots slots;

    static Session fromJson(const nlohmann::json& json);
    [[nodiscard]] nlohmann::json toJson() const;
    bool operator==(const Session&) const = default;
};

} // namespace pallet
