#pragma once

#include "base/Files.h"
#include "remote/http/Address.h"

#include <nlohmann/json_fwd.hpp>

#include <functional>

namespace pallet::remote {

/// Whether the remote is on, and who may use it. Its file is for its owner's eyes alone, and is in no backup.
struct Pairing {
    static constexpr std::string_view format = "pallet-remote";

    bool isOn = false;
    Address address;
    std::string token;      ///< empty until one is needed
    int timesTurnedOff = 0; ///< so that an app that listens for one run hears of it too

    void turn(bool on) {
        isOn = on;
        timesTurnedOff += on ? 0 : 1;
    }

    static fs::path file() { return userSettingsFolder() / "remote.json"; }
    /// Off while there is no file. Throws an Error for a damaged one.
    static Pairing read();
    /// Writes it at once, with a token if it had none. A damaged file is replaced. Throws an Error.
    static Pairing change(const std::function<void(Pairing&)>& edit);

    static Pairing fromJson(const nlohmann::json& json);
    [[nodiscard]] nlohmann::json toJson() const;
    bool operator==(const Pairing&) const = default;
};

/// What a tablet opens: one for each of the computer's addresses at which it would be heard.
std::vector<std::string> linksTo(const Address& address, const std::string& token,
                                 const std::vector<std::string>& ownHosts);

} // namespace pallet::remote
