#pragma once

#include <string>
#include <string_view>

namespace pallet::remote {

/// Where a server listens.
struct Address {
    std::string host = "0.0.0.0"; ///< in numbers
    int port = 7255;              ///< 0 takes a free one

    /// From "127.0.0.1:8000", "localhost:0" or "[::1]:8000". Throws an Error. No name is looked up.
    static Address parse(std::string_view text);

    [[nodiscard]] bool isIpv6() const { return host.find(':') != std::string::npos; }
    /// Whether it stands for all of the computer's addresses.
    [[nodiscard]] bool isAny() const { return host == "0.0.0.0" || host == "::"; }
    [[nodiscard]] std::string text() const;
    bool operator==(const Address&) const = default;
};

} // namespace pallet::remote
