#include "remote/api/Feed.h"

#include "remote/api/PlayerView.h"

namespace pallet::remote {
namespace {

std::string event(const char* name, const Json& data) {
    return std::string("event: ") + name + "\ndata: " + textOf(data) + "\n\n";
}

std::string clockEvent(double nowSeconds) {
    return event("clock", {{"clockMs", std::llround(1000 * nowSeconds)}});
}

} // namespace

std::shared_ptr<const ConsoleView> Feed::view() {
    if (auto console = player.console(); !viewed || viewed->console != console)
        viewed = std::make_shared<ConsoleView>(player, std::move(console));
    return viewed;
}

void Feed::look(bool atEverything) {
    const auto console = view();
    const bool isAnother = known.value("edition", "") != console->edition;
    if (std::exchange(seen, console->revision()) == seen && !isAnother && !atEverything)
        return;
    Json now = console->sections(), patch = Json::array();
    if (atEverything || isAnother)
        now.update(playerSections(player));
    for (const auto& [name, section] : now.items()) {
        if (!isAnother && known[name] != section)
            for (Json& step : Json::diff(known[name], section, "/" + name))
                patch.push_back(std::move(step));
        known[name] = std::move(section);
    }
    if (isAnother)
        news = event("state", known);
    else if (!patch.empty())
        news += event("patch", patch);
}

const Json& Feed::state() {
    look(true);
    return known;
}

std::string Feed::opening(double nowSeconds) const {
    return event("state", known) + clockEvent(nowSeconds);
}

std::string Feed::takeNews(double nowSeconds, bool hasReaders) {
    if (!hasReaders) {
        if (viewed && viewed->console != player.console()) // or its samples would stay in memory
            viewed.reset();
        return std::exchange(news, {});
    }
    constexpr double allSeconds = 0.1, clockSeconds = 0.2, restForWork = 4;
    if (nowSeconds >=
        restedAtSeconds) { // so a large organ on a small computer takes at most a fifth of a core
        const bool isAllDue = isHurried.exchange(false) || nowSeconds >= allDueSeconds;
        const double beganSeconds = steadySeconds();
        look(isAllDue);
        restedAtSeconds =
            nowSeconds + std::min(allSeconds, (1 + restForWork) * (steadySeconds() - beganSeconds));
        allDueSeconds = isAllDue ? nowSeconds + allSeconds : allDueSeconds;
    }
    if (nowSeconds >= clockDueSeconds) {
        news += clockEvent(nowSeconds);
        clockDueSeconds = nowSeconds + clockSeconds;
    }
    return std::exchange(news, {});
}

} // namespace pallet::remote
