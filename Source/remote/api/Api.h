#pragma once

#include "remote/api/Routes.h"
#include "remote/api/Stamps.h"
#include "remote/http/Server.h"

namespace pallet::remote {

/// The page and the interface of a player that stands alone.
class Api final : public Site {
public:
    static constexpr std::string_view root = "/api/v1";

    explicit Api(Player& played) : player(played), feed(played) {}

    Plan plan(const Request& request) override;
    std::string takeNews(double nowSeconds, bool hasReaders) override {
        return feed.takeNews(nowSeconds, hasReaders);
    }
    std::string opening(double nowSeconds) override { return feed.opening(nowSeconds); }

private:
    Response carryOut(const Route& route, const Call& call, bool isOfConsole);

    Player& player;
    Feed feed;
    Stamps stamps;
};

} // namespace pallet::remote
