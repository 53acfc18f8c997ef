#include "remote/http/Gate.h"

#include "base/Text.h"

#include <random>

namespace pallet::remote {

std::string randomToken() {
    std::random_device entropy;
    std::string token(32, '0');
    for (char& digit : token)
        digit = "0123456789abcdef"[entropy() % 16];
    return token;
}

/// It takes as long however much of the token is right.
bool Gate::hasToken(const Request& request) const {
    const std::string_view scheme = "bearer ", given = request.authorization;
    if (given.size() != scheme.size() + token.size() || lowerAscii(given.substr(0, scheme.size())) != scheme)
        return false;
    int difference = 0;
    for (std::size_t at = 0; at < token.size(); ++at)
        difference |= given[scheme.size() + at] ^ token[at];
    return difference == 0;
}

bool Gate::isWithinRate(const std::string& client, double nowSeconds) {
    std::erase_if(restedAtSeconds, [&](const auto& each) { return each.second <= nowSeconds; });
    double& rested = restedAtSeconds.try_emplace(client, nowSeconds).first->second;
    if ((rested - nowSeconds) * most::requestsASecond > most::requestsAtOnce - 0.5)
        return false;
    rested += 1 / most::requestsASecond;
    return true;
}

bool Gate::admit(const Request& request, double nowSeconds) {
    if (!request.origin.empty() && lowerAscii(request.origin) != "http://" + lowerAscii(request.host))
        throw Refusal(403, "A page from another origin may not work the organ.");
    // Strangers have an allowance of their own, so they cannot use up a player's at the same address.
    const bool isPaired = hasToken(request);
    if (!isWithinRate(request.peer + (isPaired ? " paired" : ""), nowSeconds))
        throw Refusal(429, "There are more than " + formatFixed(most::requestsASecond, 0) +
                               " requests a second from this address.");
    if (!isPaired && (request.path == "/api" || request.path.starts_with("/api/")))
        throw Refusal(401, "This needs the token from Pallet's link, as a bearer token.");
    if (!request.bodyBytes)
        throw Refusal(411, "A body needs a Content-Length.");
    if (*request.bodyBytes > most::bodyBytes)
        throw Refusal(413, "The body is larger than " + counted(most::bodyBytes, "byte") + ".");
    return isPaired;
}

} // namespace pallet::remote
