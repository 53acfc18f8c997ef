#include "remote/http/Server.h"

#include "base/Error.h"
#include "base/Ticker.h"
#include "remote/http/Connection.h"
#include "remote/http/Gate.h"

#include <libwebsockets.h>

#include <atomic>

namespace pallet::remote {

class Server::Loop {
public:
    Loop(Address wanted, const std::string& token, Site& served)
        : address(std::move(wanted)), site(served), gate(token) {
        listen();
        errands.emplace([this] { lws_cancel_service(context.get()); });
        thread = std::thread([this] { run(); });
    }
    ~Loop() {
        stopping = true;
        lws_cancel_service(context.get());
        thread.join();
        errands.reset();
        lws_sul_cancel(&timer.entry);
        context.reset();
    }
    Loop(const Loop&) = delete;
    Loop& operator=(const Loop&) = delete;

    Address address;
    std::atomic<int> followers = 0;

private:
    static constexpr int quickMs = 10, slowMs = 250;

    void listen();
    void run();
    static int callBack(lws* socket, lws_callback_reasons reason, void* own, void* bytes, std::size_t count);
    /// Returns whether the connection is to stay open.
    bool serve(Connection& connection, lws_callback_reasons reason, std::string_view bytes);
    void welcome(lws* socket);
    void carryOut(Connection& connection);
    void deliverErrands();
    void spreadNews();
    void thinOut();
    void tick();
    void tickAfter(int ms);

    Site& site;
    Gate gate;
    std::map<lws*, Connection> connections;
    bool isCrowded = false;
    int idlePasses = 0;
    std::array<lws_protocols, 2> protocols{};
    struct Timer {
        lws_sorted_usec_list_t entry;
        Loop* loop;
    } timer{{}, this};
    std::unique_ptr<lws_context, void (*)(lws_context*)> context{nullptr, lws_context_destroy};
    std::optional<Errands> errands;
    std::atomic<bool> stopping = false;
    std::thread thread;
};

void Server::Loop::listen() {
    lws_set_log_level(0, nullptr);
    protocols[0].name = "http";
    protocols[0].callback = callBack;
    lws_context_creation_info wanted{};
    wanted.protocols = protocols.data();
    wanted.user = this;
    wanted.gid = wanted.uid = -1;
    wanted.iface = address.isAny() ? nullptr : address.host.c_str();
    wanted.port = address.port;
    wanted.options = LWS_SERVER_OPTION_EXPLICIT_VHOSTS | LWS_SERVER_OPTION_FAIL_UPON_UNABLE_TO_BIND |
                     (address.isIpv6() ? 0 : LWS_SERVER_OPTION_DISABLE_IPV6);
    wanted.max_http_header_data = most::headerBytes;
    wanted.fd_limit_per_thread = wanted.max_http_header_pool = 2 * most::connections; // some are closing
    // So that a tablet that has left the network gives up its stream.
    wanted.ka_time = wanted.ka_interval = 5;
    wanted.ka_probes = 2;
    context.reset(lws_create_context(&wanted));
    lws_vhost* host = context ? lws_create_vhost(context.get(), &wanted) : nullptr;
    if (host == nullptr)
        throw Error(address.text(), "Pallet cannot listen there. Another program may have that port, or the "
                                    "address is not this computer's.");
    address.port = lws_get_vhost_listen_port(host);
}

/// The library polls without a pause while a client that is being answered has sent more, or has shut its
/// side.
void Server::Loop::run() {
    constexpr int mostIdlePasses = 2;
    tick();
    while (!stopping && lws_service(context.get(), 0) >= 0)
        if (idlePasses < mostIdlePasses)
            ++idlePasses;
        else
            std::this_thread::sleep_for(std::chrono::milliseconds(1));
}

int Server::Loop::callBack(lws* socket, lws_callback_reasons reason, void* /*own*/, void* bytes,
                           std::size_t count) {
    if (reason == LWS_CALLBACK_RAW_ADOPT)
        return -1;
    if (reason != LWS_CALLBACK_SERVER_NEW_CLIENT_INSTANTIATED && reason != LWS_CALLBACK_WSI_DESTROY &&
        reason != LWS_CALLBACK_EVENT_WAIT_CANCELLED && reason != LWS_CALLBACK_HTTP &&
        reason != LWS_CALLBACK_HTTP_BODY && reason != LWS_CALLBACK_HTTP_WRITEABLE &&
        reason != LWS_CALLBACK_HTTP_CONFIRM_UPGRADE)
        return 0;
    Loop& loop = *static_cast<Loop*>(lws_context_user(lws_get_context(socket)));
    loop.idlePasses = 0;
    const std::string_view body(static_cast<char*>(bytes), reason == LWS_CALLBACK_HTTP_BODY ? count : 0);
    try {
        if (reason == LWS_CALLBACK_SERVER_NEW_CLIENT_INSTANTIATED)
            loop.welcome(socket);
        else if (reason == LWS_CALLBACK_WSI_DESTROY)
            loop.connections.erase(socket);
        else if (reason == LWS_CALLBACK_EVENT_WAIT_CANCELLED)
            loop.deliverErrands();
        else
            return loop.serve(loop.connections.at(socket), reason, body) ? 0 : -1;
        return 0;
    } catch (const std::exception&) { // it must not pass through the library
        return -1;
    }
}

void Server::Loop::welcome(lws* socket) {
    connections.insert_or_assign(socket, Connection(socket, steadySeconds()));
    if (connections.size() > most::connections && !std::exchange(isCrowded, true))
        tickAfter(quickMs);
}

void Server::Loop::thinOut() {
    std::vector<Connection*> open;
    for (auto& [socket, connection] : connections)
        if (connection.isOverdue(steadySeconds()))
            connection.drop();
        else if (!connection.isDropped())
            open.push_back(&connection);
    std::ranges::sort(open, std::greater(), &Connection::worth);
    // A newcomer is spared for one round, since its request, which may show its token, has not been read yet.
    for (; open.size() > most::connections && !open.back()->isNew; open.pop_back())
        open.back()->drop();
    for (Connection* connection : open)
        connection->isNew = false;
    isCrowded = open.size() > most::connections;
}

bool Server::Loop::serve(Connection& connection, lws_callback_reasons reason, std::string_view bytes) {
    const double nowSeconds = steadySeconds();
    if (reason == LWS_CALLBACK_HTTP_WRITEABLE || connection.isDropped())
        return connection.write(nowSeconds);
    if (reason == LWS_CALLBACK_HTTP_CONFIRM_UPGRADE) {
        const Response refusal =
            Refusal(400, "Pallet speaks HTTP/1.1 only, so leave out the Upgrade header.").response();
        connection.put(refusal.head() + refusal.body);
        return false;
    }
    try {
        if (reason == LWS_CALLBACK_HTTP) {
            connection.begin(nowSeconds);
            connection.isPaired = gate.admit(connection.request, nowSeconds);
            connection.inviteBody();
        }
        connection.take(bytes);
        if (connection.isComplete())
            carryOut(connection);
    } catch (const Refusal& refusal) {
        connection.answer(refusal.response(), nowSeconds);
    }
    return true;
}

void Server::Loop::carryOut(Connection& connection) {
    Site::Plan plan = site.plan(connection.request);
    if (plan.isSlow)
        return connection.await(errands->add(std::move(plan.job)));
    Response response = outcomeOf(plan.job);
    spreadNews();
    if (response.isStream && followers >= static_cast<int>(most::streams))
        throw Refusal(503, "There are already " + std::to_string(most::streams) + " streams of events.");
    if (response.isStream)
        response.body = site.opening(steadySeconds());
    connection.answer(response, steadySeconds());
    if (response.isStream && followers++ == 0)
        tickAfter(quickMs);
}

void Server::Loop::deliverErrands() {
    if (!errands)
        return;
    for (const auto& [ticket, response] : errands->takeDone())
        for (auto& [socket, connection] : connections)
            if (connection.awaits(ticket))
                connection.answer(response, steadySeconds());
}

void Server::Loop::spreadNews() {
    followers = static_cast<int>(
        std::ranges::count_if(connections, [](const auto& each) { return each.second.isStream(); }));
    const double nowSeconds = steadySeconds();
    if (const std::string news = site.takeNews(nowSeconds, followers > 0); !news.empty())
        for (auto& [socket, connection] : connections)
            if (connection.isStream())
                connection.send(news, nowSeconds);
}

void Server::Loop::tick() {
    thinOut();
    spreadNews();
    tickAfter(followers > 0 || isCrowded ? quickMs : slowMs);
}

void Server::Loop::tickAfter(int ms) {
    lws_sul_schedule(
        context.get(), 0, &timer.entry,
        [](lws_sorted_usec_list_t* entry) { reinterpret_cast<Timer*>(entry)->loop->tick(); },
        ms * LWS_US_PER_MS);
}

Server::Server(const Address& address, const std::string& token, Site& site)
    : loop(std::make_unique<Loop>(address, token, site)) {}

Server::~Server() = default;

const Address& Server::address() const {
    return loop->address;
}

int Server::followers() const {
    return loop->followers;
}

} // namespace pallet::remote
