#pragma once

#include "base/ThreadChecks.h"
#include "remote/http/Message.h"

#include <map>

namespace pallet::remote {

/// A client may stamp a press with the server's time and an ID. It then acts at most once, and never late.
struct Stamp {
    static constexpr double lateSeconds = 1;

    std::string id, edition;
    double madeAtSeconds = 0;

    /// None if the body has none. Throws a Refusal for one that is malformed.
    static std::optional<Stamp> of(const Json& body);
};

/// The stamps that have acted. Any thread but the audio thread.
class Stamps {
public:
    /// The answer that it had before, if it had one. Throws a Refusal if it is late.
    std::optional<Response> check(const Stamp& stamp, double nowSeconds);
    void keep(const Stamp& stamp, const Response& answer);

private:
    Mutex mutex;
    std::map<std::string, std::pair<double, Response>> answered; // by ID, with the time that it was made
};

} // namespace pallet::remote
