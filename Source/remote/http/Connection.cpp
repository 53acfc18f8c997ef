#include "remote/http/Connection.h"

#include "base/Text.h"

#include <libwebsockets.h>

namespace pallet::remote {
namespace {

constexpr double never = std::numeric_limits<double>::infinity();

std::string headerOf(lws* socket, lws_token_indexes name) {
    std::string value(lws_hdr_total_length(socket, name) + 2, '\0');
    value.resize(std::max(0, lws_hdr_copy(socket, value.data(), static_cast<int>(value.size()), name)));
    return value;
}

Request requestOn(lws* socket) {
    Request request{.method = "other",
                    .host = headerOf(socket, WSI_TOKEN_HOST),
                    .origin = headerOf(socket, WSI_TOKEN_ORIGIN),
                    .authorization = headerOf(socket, WSI_TOKEN_HTTP_AUTHORIZATION)};
    char* path = nullptr;
    int pathBytes = 0;
    const int method = lws_http_get_uri_and_method(socket, &path, &pathBytes);
    if (method == LWSHUMETH_GET || method == LWSHUMETH_POST || method == LWSHUMETH_HEAD)
        request.method = method == LWSHUMETH_GET ? "GET" : method == LWSHUMETH_POST ? "POST" : "HEAD";
    if (method >= 0)
        request.path.assign(path, pathBytes);
    std::array<char, 64> peer{};
    lws_get_peer_simple(socket, peer.data(), peer.size());
    request.peer = peer.data();
    if (!headerOf(socket, WSI_TOKEN_HTTP_TRANSFER_ENCODING).empty())
        request.bodyBytes.reset();
    else if (const std::string length = headerOf(socket, WSI_TOKEN_HTTP_CONTENT_LENGTH); !length.empty())
        request.bodyBytes = wholeNumber(trim(length)).value_or(INT_MAX);
    return request;
}

} // namespace

void Connection::begin(double nowSeconds) {
    request = requestOn(socket);
    stage = Stage::reading;
    bodyLeft = request.bodyBytes.value_or(0);
    dueSeconds = nowSeconds + most::requestSeconds;
}

void Connection::inviteBody() {
    if (bodyLeft > 0 && !headerOf(socket, WSI_TOKEN_HTTP_EXPECT).empty())
        put("HTTP/1.1 100 Continue\r\n\r\n");
}

void Connection::take(std::string_view bytes) {
    bytes = bytes.substr(0, bodyLeft);
    bodyLeft -= bytes.size();
    if (stage == Stage::reading)
        request.body += bytes;
    else if (bodyLeft == 0)
        lws_callback_on_writable(socket);
}

void Connection::await(Errands::Ticket its) {
    stage = Stage::working;
    errand = its;
    dueSeconds = never;
    lws_set_timeout(socket, NO_PENDING_TIMEOUT, 0);
}

void Connection::answer(const Response& response, double nowSeconds) {
    if (isDropped())
        return;
    const bool hasBody = request.method != "HEAD";
    stage = response.isStream && hasBody ? Stage::streaming : Stage::answering;
    outgoing = response.head() + (hasBody ? response.body : "");
    errand = 0;
    dueSeconds = nowSeconds + most::stalledSeconds;
    lws_set_timeout(socket, NO_PENDING_TIMEOUT, 0);
    if (!write(nowSeconds)) // at once, as the library closes on a client that has shut its own side
        drop();
}

void Connection::send(std::string_view bytes, double nowSeconds) {
    if (outgoing.size() - sentBytes > most::unsentBytes)
        return drop();
    dueSeconds = std::min(dueSeconds, nowSeconds + most::stalledSeconds);
    outgoing.erase(0, std::exchange(sentBytes, 0));
    outgoing += bytes;
    lws_callback_on_writable(socket);
}

bool Connection::put(std::string_view bytes) {
    std::vector<unsigned char> piece(LWS_PRE); // room that the library asks for
    piece.insert(piece.end(), bytes.begin(), bytes.end());
    return lws_write(socket, &piece[LWS_PRE], bytes.size(), LWS_WRITE_HTTP) >= 0;
}

bool Connection::write(double nowSeconds) {
    if (stage != Stage::answering && !isStream())
        return !isDropped();
    if (sentBytes < outgoing.size()) {
        constexpr std::size_t pieceBytes = 32768;
        const std::string_view bytes = std::string_view(outgoing).substr(sentBytes, pieceBytes);
        sentBytes += bytes.size();
        dueSeconds = nowSeconds + most::stalledSeconds;
        lws_callback_on_writable(socket); // which is once that has really gone
        return put(bytes);
    }
    outgoing = std::string();
    sentBytes = 0;
    // To close on a client that is still sending could cost it the answer, so it has a second to finish.
    dueSeconds = isStream() ? never : nowSeconds + 1;
    return isStream() || bodyLeft > 0;
}

void Connection::drop() {
    stage = Stage::dropped;
    dueSeconds = never;
    lws_set_timeout(socket, PENDING_TIMEOUT_USER_OK, LWS_TO_KILL_ASYNC);
}

} // namespace pallet::remote
