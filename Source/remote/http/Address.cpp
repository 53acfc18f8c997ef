#include "remote/http/Address.h"

#include "base/Error.h"
#include "base/Text.h"
#include "remote/http/Message.h"

namespace pallet::remote {
namespace {

bool isDottedQuad(std::string_view host) {
    const auto numbers = split(host, '.');
    return numbers.size() == 4 && std::ranges::all_of(numbers, [](std::string_view number) {
               return wholeNumber(number).value_or(256) < 256;
           });
}

} // namespace

Address Address::parse(std::string_view text) {
    const std::size_t colon = text.rfind(':');
    const auto port = colon == std::string_view::npos ? std::nullopt : wholeNumber(text.substr(colon + 1));
    if (port.value_or(INT_MAX) > UINT16_MAX)
        throw Error(printable(text), "needs an address and a port up to 65535, as in " + Address().text());
    const std::string host(text.substr(0, colon));
    if (host == "localhost" || isDottedQuad(host))
        return {host == "localhost" ? "127.0.0.1" : host, *port};
    if (host.starts_with('[') && host.find(':') != std::string::npos &&
        host.find_first_not_of("0123456789abcdefABCDEF:", 1) == host.size() - 1 && host.ends_with(']'))
        return {host.substr(1, host.size() - 2), *port};
    throw Error(printable(text), "needs its address in numbers, as in " + Address().text());
}

std::string Address::text() const {
    return (isIpv6() ? "[" + host + "]" : host) + ":" + std::to_string(port);
}

} // namespace pallet::remote
