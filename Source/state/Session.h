#pragma once

#include "engine/Engine.h"
#include "loader/LoadOptions.h"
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

/// All that a DAW's project, or the app between two starts, keeps of Pallet.
struct Session {
    static constexpr std::string_view format = "pallet-session";
    static constexpr int stopSlots = 256, swellSlots = 8, mostTranspose = 12;
    static constexpr double lowestGainDb = -60, highestGainDb = 12, lowestPitchHz = 380, highestPitchHz = 500;

    OrganChoice organ;
    Performance performance;
    double reverb = 0;   ///< from 0, off, to 1
    std::string impulse; ///< the room's file, or empty for the built-in room
    int voiceLimit = EngineSetup().voiceLimit, threads = 1;
    bool divisionOutputs = false;
    /// The host's view of the console, which it expects back at once, long before the set has loaded.
    std::set<int> drawnSlots;
    std::array<double, swellSlots> swellPositions{1, 1, 1, 1, 1, 1, 1, 1};

    static Session fromJson(const nlohmann::json& json);
    [[nodiscard]] nlohmann::json toJson() const;
    bool operator==(const Session&) const = default;
};

} // namespace pallet
