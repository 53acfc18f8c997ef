#pragma once

#include "player/PlayerTest.h"
#include "remote/Client.h"
#include "remote/Remote.h"

namespace pallet::test {

/// A player that stands alone, with its remote on loopback.
class WithRemote : public WithPlayer {
protected:
    using Json = remote::Json;

    WithRemote() {
        point("HOME", scratch.folder);
        start(alone);
    }

    void listen(const std::optional<remote::Address>& address = remote::Address{"127.0.0.1", 0}) {
        tablets.emplace(*player, address, [] { return std::vector<std::string>(); });
    }
    [[nodiscard]] std::string link() const { return tablets->status().links.at(0); }

    Client::Reply ask(const std::string& method, const std::string& route, const std::string& body = {}) {
        if (!tablets)
            listen();
        return Client(portIn(link())).ask(method + " /api/v1/" + route, bearing(tokenIn(link())), body);
    }
    Json get(const std::string& route) { return ask("GET", route).json(); }
    /// Returns the status.
    int post(const std::string& route, const Json& body = Json::object()) {
        return ask("POST", route, body.dump()).status;
    }

    std::optional<remote::Remote> tablets;
};

} // namespace pallet::test
