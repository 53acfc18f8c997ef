#pragma once

#include <nlohmann/json.hpp>

#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace pallet::remote {

using Json = nlohmann::json;

/// What clients may ask of the server.
namespace most {
inline constexpr std::size_t headerBytes = 8192, bodyBytes = 65536, connections = 128, streams = 32,
                             waitingJobs = 64, unsentBytes = 2'000'000;
inline constexpr double requestsASecond = 500, requestsAtOnce = 1000;
inline constexpr double requestSeconds = 5, stalledSeconds = 10;
} // namespace most

struct Request {
    std::string method, path, body;
    std::string peer, host, origin, authorization; ///< empty where the header is absent
    std::optional<std::size_t> bodyBytes = 0;      ///< as announced; none for a body of unknown length
};

struct Response {
    int status = 200;
    std::string type, body;
    bool isStream = false; ///< it stays open, and is sent all news

    static Response of(const Json& json, int status = 200);
    /// The status line and the headers, which are the same for all but for the type and the length.
    [[nodiscard]] std::string head() const;
};

/// Thrown to answer with that status and cause.
struct Refusal : std::runtime_error {
    Refusal(int code, const std::string& cause) : runtime_error(cause), status(code) {}
    [[nodiscard]] Response response() const { return Response::of({{"error", what()}}, status); }

    int status;
};

/// On one line. Bytes of a name that are not UTF-8 are replaced.
std::string textOf(const Json& json);

std::vector<std::string_view> split(std::string_view text, char separator);
/// None unless the text is digits alone, with no needless zero in front, and fits.
std::optional<int> wholeNumber(std::string_view text);

} // namespace pallet::remote
