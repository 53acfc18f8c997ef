#include "remote/http/Message.h"

#include <charconv>

namespace pallet::remote {
namespace {

const char* reasonFor(int status) {
    switch (status) {
    case 200: return "OK";
    case 400: return "Bad Request";
    case 401: return "Unauthorized";
    case 403: return "Forbidden";
    case 404: return "Not Found";
    case 405: return "Method Not Allowed";
    case 409: return "Conflict";
    case 411: return "Length Required";
    case 413: return "Content Too Large";
    case 429: return "Too Many Requests";
    case 503: return "Service Unavailable";
    default: return "Internal Server Error";
    }
}

} // namespace

Response Response::of(const Json& json, int status) {
    return {status, "application/json", textOf(json) + "\n"};
}

std::string Response::head() const {
    std::string lines =
        "HTTP/1.1 " + std::to_string(status) + " " + reasonFor(status) + "\r\nContent-Type: " + type +
        "\r\n"
        "Content-Security-Policy: default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
        "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
        "require-trusted-types-for 'script'\r\n"
        "X-Content-Type-Options: nosniff\r\n"
        "Referrer-Policy: same-origin\r\n"
        "Cache-Control: no-store\r\n";
    if (!isStream)
        lines += "Content-Length: " + std::to_string(body.size()) + "\r\n";
    if (status == 401)
        lines += "WWW-Authenticate: Bearer\r\n";
    if (status == 429 || status == 503)
        lines += "Retry-After: 1\r\n";
    return lines + "Connection: close\r\n\r\n";
}

std::string textOf(const Json& json) {
    return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

std::vector<std::string_view> split(std::string_view text, char separator) {
    std::vector<std::string_view> parts;
    for (std::size_t end = 0; end != std::string_view::npos; text.remove_prefix(end + 1)) {
        end = text.find(separator);
        parts.push_back(text.substr(0, end));
    }
    return parts;
}

std::optional<int> wholeNumber(std::string_view text) {
    int number = -1;
    std::from_chars(text.data(), text.data() + text.size(), number);
    return number >= 0 && std::to_string(number) == text ? std::optional(number) : std::nullopt;
}

} // namespace pallet::remote
