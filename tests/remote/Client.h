#pragma once

#include "remote/http/Message.h"

#include <arpa/inet.h>
#include <sys/socket.h>
#include <unistd.h>

namespace pallet::test {

/// One connection to a server of the test's own, on loopback.
class Client {
public:
    struct Reply {
        int status = 0; ///< 0 if the server closed without one
        std::string head, body;

        [[nodiscard]] remote::Json json() const { return remote::Json::parse(body); }
    };

    explicit Client(int port)
        : socket(::socket(AF_INET, SOCK_STREAM, 0)), host("127.0.0.1:" + std::to_string(port)) {
        sockaddr_in address{};
        address.sin_family = AF_INET;
        address.sin_port = htons(static_cast<std::uint16_t>(port));
        address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
        const timeval patience{120, 0};
        setsockopt(socket, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
        isConnected = connect(socket, reinterpret_cast<const sockaddr*>(&address), sizeof address) == 0;
    }
    ~Client() { close(socket); }
    Client(const Client&) = delete;
    Client& operator=(const Client&) = delete;

    void send(std::string_view bytes) const {
        for (ssize_t sent = 0; !bytes.empty() && sent >= 0; bytes.remove_prefix(std::max<ssize_t>(sent, 0)))
            sent = write(socket, bytes.data(), bytes.size());
    }

    /// `line` is a method and a path. Each of the further headers ends with its line break.
    void begin(const std::string& line, const std::string& headers, const std::string& body = {}) const {
        const std::string length = line.starts_with("GET") && body.empty()
                                       ? ""
                                       : "Content-Length: " + std::to_string(body.size()) + "\r\n";
        send(line + " HTTP/1.1\r\nHost: " + host + "\r\n" + headers + length + "\r\n" + body);
    }
    Reply ask(const std::string& line, const std::string& headers, const std::string& body = {}) {
        begin(line, headers, body);
        return reply();
    }

    /// Of a stream, only the head.
    Reply reply() {
        Reply got{.head = readUpTo("\r\n\r\n")};
        got.status = got.head.empty() ? 0 : std::stoi(got.head.substr(9));
        const std::size_t at = got.head.find("Content-Length: ");
        const std::size_t length = at == std::string::npos ? 0 : std::stoul(got.head.substr(at + 16));
        while (unread.size() < length && readMore()) {
        }
        got.body = unread.substr(0, length);
        unread.erase(0, length);
        return got;
    }

    /// Its name and its data. The name is empty once the stream has ended.
    std::pair<std::string, remote::Json> nextEvent() {
        const std::string text = readUpTo("\n\n");
        const std::size_t data = text.find("\ndata: ");
        if (data == std::string::npos)
            return {};
        return {text.substr(7, data - 7), remote::Json::parse(text.substr(data + 7))};
    }

    /// Reads to the end, and says whether the server made one.
    bool isClosedSoon() {
        while (readMore())
            unread.clear();
        return !hasTimedOut;
    }

    const int socket;
    const std::string host;
    bool isConnected = false;

private:
    bool readMore() {
        std::array<char, 65536> bytes{};
        const ssize_t count = read(socket, bytes.data(), bytes.size());
        hasTimedOut = count < 0 && errno == EAGAIN;
        unread.append(bytes.data(), std::max<ssize_t>(count, 0));
        return count > 0;
    }

    std::string readUpTo(std::string_view end) {
        while (unread.find(end) == std::string::npos)
            if (!readMore())
                return {};
        std::string text = unread.substr(0, unread.find(end) + end.size());
        unread.erase(0, text.size());
        return text;
    }

    std::string unread;
    bool hasTimedOut = false;
};

inline std::string bearing(const std::string& token) {
    return "Authorization: Bearer " + token + "\r\n";
}

/// Of a link such as the app prints.
inline int portIn(const std::string& link) {
    return std::stoi(link.substr(link.rfind(':') + 1));
}
inline std::string tokenIn(const std::string& link) {
    return link.substr(link.find('#') + 1);
}

} // namespace pallet::test
