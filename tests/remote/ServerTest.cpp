#include "remote/http/Server.h"

#include "remote/Client.h"
#include "remote/http/Gate.h"
#include "support/Test.h"

#include <future>

namespace pallet::test {

namespace most = remote::most;

/// A server that echoes bodies, and whose news the test writes.
class Serving : public testing::Test, public remote::Site {
protected:
    void SetUp() override { own.emplace(remote::Address{"127.0.0.1", 0}, token, *this); }
    void TearDown() override { own.reset(); }

    Plan plan(const remote::Request& request) override {
        if (request.path == "/api/stream")
            return {[] { return remote::Response{.type = "text/event-stream", .isStream = true}; }};
        if (request.path == "/api/large")
            return {[] { return remote::Response{200, "text/plain", std::string(largeBytes, 'x')}; }};
        const bool isSlow = request.path == "/api/slow";
        return {[this, isSlow, body = request.body] {
                    if (isSlow)
                        disk.wait();
                    return remote::Response{200, "text/plain", body};
                },
                isSlow};
    }
    std::string takeNews(double /*nowSeconds*/, bool /*hasReaders*/) override {
        const std::size_t bytes = newsBytes.exchange(0);
        return bytes == 0 ? "" : "event: news\ndata: \"" + std::string(bytes, 'x') + "\"\n\n";
    }
    std::string opening(double /*nowSeconds*/) override { return "event: first\ndata: 1\n\n"; }

    [[nodiscard]] int port() const { return own->address().port; }
    [[nodiscard]] int statusOf(const std::string& line, const std::string& headers,
                               const std::string& body = {}) const {
        return Client(port()).ask(line, headers, body).status;
    }
    Client& follow() {
        Client& client = crowd.emplace_back(port());
        EXPECT_EQ(client.ask("GET /api/stream", paired).status, 200);
        EXPECT_EQ(client.nextEvent().first, "first");
        return client;
    }

    static inline const std::size_t largeBytes = 20'000'000; // more than a socket holds
    const std::string token = remote::randomToken(), paired = bearing(token);
    std::atomic<std::size_t> newsBytes = 0;
    std::promise<void> diskComes;
    const std::shared_future<void> disk = diskComes.get_future();
    std::deque<Client> crowd;
    std::optional<remote::Server> own;
};

TEST(Addresses, AreReadInNumbersAndNeverLookedUp) {
    for (const char* text : {"127.0.0.1:0", "0.0.0.0:65535", "[::1]:80"})
        EXPECT_EQ(remote::Address::parse(text).text(), text);
    EXPECT_EQ(remote::Address::parse("localhost:8").host, "127.0.0.1");
    for (const char* text : {"", "80", ":80", "127.0.0.1", "127.0.0.1:", "127.0.0.1:65536", "127.0.0.1:-1",
                             "127.1:80", "127.0.0.256:80", "organ:80", "[]:80", "::1:80"})
        EXPECT_THROW(remote::Address::parse(text), Error) << text;
}

TEST(Gates, AllowABurstThenASteadyRateAndCountStrangersApart) {
    remote::Gate gate("secret");
    const auto admitted = [&](const remote::Request& request, double seconds) {
        int count = 0;
        try {
            for (; count < 5000; ++count)
                gate.admit(request, seconds);
        } catch (const remote::Refusal& refusal) {
            EXPECT_EQ(refusal.status, 429);
        }
        return count;
    };
    EXPECT_EQ(admitted({.path = "/", .peer = "a"}, 100), 1000);
    EXPECT_EQ(admitted({.path = "/", .peer = "a"}, 101), 500);
    EXPECT_EQ(admitted({.path = "/", .peer = "b"}, 101), 1000);
    EXPECT_EQ(admitted({.path = "/api/x", .peer = "a", .authorization = "Bearer secret"}, 101), 1000);
}

TEST_F(Serving, TheInterfaceNeedsTheTokenAndRefusesAForeignOrigin) {
    EXPECT_EQ(statusOf("GET /", ""), 200);
    EXPECT_EQ(statusOf("GET /api/x", paired), 200);
    for (const std::string& wrong :
         {std::string(), bearing(""), bearing(token.substr(1)), bearing(token + "0"),
          bearing(remote::randomToken()), "Authorization: " + token + "\r\n"})
        EXPECT_EQ(statusOf("GET /api/x", wrong), 401) << wrong;
    for (const std::string& path : {"/api/x?token=" + token, std::string("/x/../api/x"),
                                    std::string("//api/x"), std::string("/%61pi/x")})
        EXPECT_EQ(statusOf("GET " + path, ""), 401) << path;
    EXPECT_EQ(statusOf("POST /api/x", paired + "Origin: http://127.0.0.1:" + std::to_string(port()) + "\r\n"),
              200);
    for (const char* origin : {"null", "http://other.invalid", "http://127.0.0.1:1"})
        for (const char* line : {"GET /api/x", "POST /api/x", "OPTIONS /api/x", "GET /"})
            EXPECT_EQ(statusOf(line, paired + "Origin: " + origin + "\r\n"), 403) << origin << line;
}

TEST_F(Serving, ABodyMayComeInPiecesOrOnlyWhenItIsAskedFor) {
    for (const std::string& body : {std::string(), std::string(most::bodyBytes, 'x')})
        EXPECT_EQ(Client(port()).ask("POST /api/x", paired, body).body, body);
    Client client(port()), bare(port());
    client.send("POST /api/x HTTP/1.1\r\nContent-Length: 4\r\nExpect: 100-continue\r\n" + paired + "\r\n");
    EXPECT_EQ(client.reply().status, 100);
    client.send("ab");
    bare.send("POST /api/x HTTP/1.1\r\n" + paired + "\r\n");
    EXPECT_EQ(bare.reply().status, 200);
    client.send("cd");
    shutdown(client.socket, SHUT_WR);
    EXPECT_EQ(client.reply().body, "abcd");
}

TEST_F(Serving, ARequestThatIsSentBeforeItsTurnIsLeftAndAnUpgradeIsRefused) {
    const std::string post = "POST /x HTTP/1.1\r\nContent-Length: 2\r\n\r\n{}";
    for (const std::string& first : {std::string("GET / HTTP/1.1\r\n\r\n"), post}) {
        Client client(port());
        client.send(first + post);
        EXPECT_THAT(client.reply().head, AllOf(HasSubstr("200 OK"), HasSubstr("Connection: close")));
        EXPECT_TRUE(client.isClosedSoon());
    }
    EXPECT_EQ(statusOf("GET /", "Connection: Upgrade\r\nUpgrade: h2c\r\n"), 400);
}

TEST_F(Serving, WhatIsTooLargeIsRefusedBeforeItHasCome) {
    for (const auto& [header, status] : {std::pair("Content-Length: 65537", 413),
                                         {"Content-Length: 99999999999999999999", 413},
                                         {"Transfer-Encoding: chunked", 411}}) {
        Client client(port());
        client.send("POST /api/x HTTP/1.1\r\n" + paired + header + "\r\n\r\n");
        EXPECT_EQ(client.reply().status, status) << header;
        EXPECT_TRUE(client.isClosedSoon());
    }
    EXPECT_EQ(statusOf("POST /api/x", paired, std::string(3'000'000, 'x')), 413);
    EXPECT_NE(statusOf("GET /api/x", paired + "Cookie: " + std::string(most::headerBytes, 'x') + "\r\n"),
              200);
    EXPECT_EQ(statusOf("GET /api/x", paired), 200);
}

TEST_F(Serving, ClientsThatStallHoldUpNoOther) {
    Client& tablet = follow();
    Client reader(port()), waiter(port());
    reader.begin("GET /api/large", paired);
    waiter.begin("POST /api/slow", paired, "late");
    for (std::size_t count = 0; count < 3 * most::connections; ++count)
        crowd.emplace_back(port()).send(count % 2 == 0 ? "" : "GET /api/x HTTP/1.1\r\nHo");
    EXPECT_EQ(Client(port()).ask("POST /api/x", paired, "now").body, "now");
    newsBytes = 1;
    EXPECT_EQ(tablet.nextEvent().second, "x");
    diskComes.set_value();
    EXPECT_EQ(waiter.reply().body, "late");
    EXPECT_EQ(reader.reply().body.size(), largeBytes);
    EXPECT_TRUE(crowd.back().isClosedSoon());
}

TEST_F(Serving, StreamsAreLimitedAndOneThatIsNotReadIsDropped) {
    while (crowd.size() < most::streams)
        follow();
    EXPECT_EQ(statusOf("GET /api/stream", paired), 503);
    while (crowd.size() > 2)
        crowd.pop_back();
    waitUntil("the streams to end", [&] {
        newsBytes = 1; // only writing shows that a reader has gone
        return own->followers() == 2;
    });
    for (int round = 0; round < 200 && own->followers() == 2; ++round) {
        newsBytes = 200'000;
        while (crowd[0].nextEvent().second.get<std::string>().size() == 1) {
        }
    }
    EXPECT_EQ(own->followers(), 1);
    EXPECT_TRUE(crowd[1].isClosedSoon());
}

TEST_F(Serving, APortThatIsTakenIsNamed) {
    EXPECT_THAT([&] { const remote::Server second(own->address(), token, *this); },
                testing::ThrowsMessage<Error>(HasSubstr(own->address().text())));
}

} // namespace pallet::test
