#pragma once

#include "settings/Setting.h"
#include "state/ConsoleState.h"

namespace pallet {

/// A sample set, how it is to be loaded, and what the player has done to it.
struct OrganChoice {
    static constexpr std::string_view format = "pallet-organ";

    std::string location{builtinName};
    LoadOptions options;
    ConsoleState console;
    /// Of these only the organ's count: its tuning and reverb in the app. A project has its own.
    std::optional<Settings> settings;
    /// In the app's session: the organ's file has all of this that is stored, and may have newer.
    bool mirrorsOrganFile = false;

    static OrganChoice fromJson(const nlohmann::json& json);
    [[nodiscard]] nlohmann::json toJson() const;
    bool operator==(const OrganChoice&) const = default;
};

/// `player` with those settings that belong to an organ taken from `organ`.
Settings withOrgansSettings(Settings player, const Settings& organ);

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
