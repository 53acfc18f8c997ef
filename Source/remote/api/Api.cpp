#include "remote/api/Api.h"

#include "remote/api/PageFiles.h"

namespace pallet::remote {
namespace {

/// What stands for the pattern's names in braces; none if the path is another.
std::optional<std::vector<std::string>> placesIn(std::string_view path, std::string_view pattern) {
    const auto given = split(path, '/'), wanted = split(pattern, '/');
    if (given.size() != wanted.size())
        return std::nullopt;
    std::vector<std::string> places;
    for (std::size_t step = 0; step < given.size(); ++step)
        if (wanted[step].starts_with('{'))
            places.emplace_back(given[step]);
        else if (given[step] != wanted[step])
            return std::nullopt;
    return places;
}

} // namespace

Site::Plan Api::plan(const Request& request) {
    const std::string_view path = request.path;
    const std::string method = request.method == "HEAD" ? "GET" : request.method;
    if (!path.starts_with("/api") && method == "GET")
        return {
            [name = std::string(path.size() > 1 ? path.substr(1) : "index.html")] { return pageFile(name); }};
    std::string allowed;
    for (const bool isOfConsole : {true, false})
        for (const Route& route : isOfConsole ? consoleRoutes() : playerRoutes())
            if (const auto places = placesIn(path, std::string(root).append(route.path))) {
                allowed.append(allowed.empty() ? "" : " or ").append(route.method);
                if (route.method != method)
                    continue;
                const Call call{player, feed, feed.view(), *places, parseBody(request.body)};
                return {[this, &route, call, isOfConsole] { return carryOut(route, call, isOfConsole); },
                        route.pace == Route::slow};
            }
    throw allowed.empty() ? Refusal(404, "There is no such route. /api/v1/openapi.json lists them.")
                          : Refusal(405, "That route takes " + allowed + ".");
}

Response Api::carryOut(const Route& route, const Call& call, bool isOfConsole) {
    const std::optional<Stamp> stamp = Stamp::of(call.body);
    if (const auto before = stamp ? stamps.check(*stamp, steadySeconds()) : std::nullopt)
        return *before;
    if (stamp && isOfConsole && stamp->edition != call.view->edition)
        throw Refusal(409, "That press was meant for an organ that is no longer open.");
    Response response = route.answer(call);
    if (stamp && route.method == "POST")
        stamps.keep(*stamp, response);
    if (route.method == "POST" && !isOfConsole)
        feed.hurry();
    return response;
}

} // namespace pallet::remote
