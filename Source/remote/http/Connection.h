#pragma once

#include "remote/http/Errands.h"

struct lws;

namespace pallet::remote {

/// One client's socket: its one request, and the bytes that are going out. It is not kept for another, since
/// libwebsockets 4.1 loops without end on a request with a body that was sent before its turn.
class Connection {
public:
    Connection(lws* itsSocket, double nowSeconds)
        : socket(itsSocket), dueSeconds(nowSeconds + most::requestSeconds) {}

    /// Reads the headers that have just come.
    void begin(double nowSeconds);
    /// For a client that waits to be asked for it.
    void inviteBody();
    /// A piece of the body.
    void take(std::string_view bytes);
    /// Whether the request is whole, and still needs its answer.
    [[nodiscard]] bool isComplete() const { return stage == Stage::reading && bodyLeft == 0; }

    void await(Errands::Ticket its);
    [[nodiscard]] bool awaits(Errands::Ticket ticket) const { return errand == ticket; }
    /// It need not wait for the body.
    void answer(const Response& response, double nowSeconds);
    /// For a stream. One that has fallen too far behind is dropped.
    void send(std::string_view bytes, double nowSeconds);

    /// When the socket can take more. Returns whether it is to stay open.
    bool write(double nowSeconds);
    /// At once, and for a few bytes. Returns whether it could.
    bool put(std::string_view bytes);
    void drop();

    [[nodiscard]] bool isStream() const { return stage == Stage::streaming; }
    [[nodiscard]] bool isDropped() const { return stage == Stage::dropped; }
    [[nodiscard]] bool isOverdue(double nowSeconds) const { return nowSeconds > dueSeconds; }
    /// The least is the first to make room for a newcomer.
    [[nodiscard]] std::pair<bool, double> worth() const { return {isPaired, dueSeconds}; }

    Request request;
    bool isPaired = false, isNew = true;

private:
    enum class Stage : std::uint8_t { awaited, reading, working, answering, streaming, dropped };

    lws* socket;
    Stage stage = Stage::awaited;
    double dueSeconds;
    std::size_t bodyLeft = 0, sentBytes = 0;
    std::string outgoing;
    Errands::Ticket errand = 0;
};

} // namespace pallet::remote
