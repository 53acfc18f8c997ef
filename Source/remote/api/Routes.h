#pragma once

#include "remote/api/Call.h"

namespace pallet::remote {

struct Route {
    /// What may wait for a file is slow, and is done where it holds up no press.
    enum Pace : bool { quick, slow };

    std::string_view method, path; ///< after /api/v1, as in openapi.json
    Response (*answer)(const Call&);
    Pace pace = quick;
};

/// Those about the open organ. A stamped press of one of them is refused once another organ is open.
std::span<const Route> consoleRoutes();
std::span<const Route> playerRoutes();

/// Where the library's organ with the path's ID lies. If it has none, the refusal speaks of that noun.
std::string organNamedBy(const Call& call, const char* noun);

/// The answer to an act that has nothing to tell.
inline Response done() {
    return Response::of(Json::object());
}

} // namespace pallet::remote
