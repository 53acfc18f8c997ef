#pragma once

#include "remote/http/Message.h"

#include <map>

namespace pallet::remote {

/// 128 random bits, in hexadecimal.
std::string randomToken();

/// Decides by a request's headers whether it is heard at all. For one thread at a time.
class Gate {
public:
    explicit Gate(std::string itsToken) : token(std::move(itsToken)) {}

    /// Throws a Refusal, or says whether the request has the token. Only the page's own files need none.
    bool admit(const Request& request, double nowSeconds);

private:
    [[nodiscard]] bool hasToken(const Request& request) const;
    bool isWithinRate(const std::string& client, double nowSeconds);

    const std::string token;
    std::map<std::string, double> restedAtSeconds; // when each client has its whole allowance again
};

} // namespace pallet::remote
