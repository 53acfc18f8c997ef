#pragma once

#include "remote/api/ConsoleView.h"

namespace pallet::remote {

/// The state, and its changes as server-sent events. For one thread at a time.
class Feed {
public:
    explicit Feed(Player& followed) : player(followed) {}

    /// Of the organ that is open now.
    std::shared_ptr<const ConsoleView> view();
    /// As it is now.
    const Json& state();
    /// See Site.
    std::string takeNews(double nowSeconds, bool hasReaders);
    [[nodiscard]] std::string opening(double nowSeconds) const;
    /// Has the next news cover everything, rather than only the console. Any thread.
    void hurry() { isHurried = true; }

private:
    void look(bool atEverything);

    Player& player;
    std::shared_ptr<const ConsoleView> viewed;
    ConsoleView::Revision seen;
    Json known = Json::object();
    std::string news;
    std::atomic<bool> isHurried = false;
    double restedAtSeconds = 0, allDueSeconds = 0, clockDueSeconds = 0;
};

} // namespace pallet::remote
