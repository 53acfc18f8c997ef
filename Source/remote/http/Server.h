#pragma once

#include "remote/http/Address.h"
#include "remote/http/Errands.h"

#include <memory>

namespace pallet::remote {

/// What a server serves. It is called on the server's thread alone, and must not wait.
class Site {
public:
    struct Plan {
        Job job;
        bool isSlow = false; ///< it is then done on another thread
    };

    virtual ~Site() = default;
    /// It may throw a Refusal.
    virtual Plan plan(const Request& request) = 0;
    /// What every open stream is to be sent now. It is asked after each request, and a hundred times a second
    /// while it has readers, or else four times.
    virtual std::string takeNews(double nowSeconds, bool hasReaders) = 0;
    /// What a stream begins with, to which later news adds.
    virtual std::string opening(double nowSeconds) = 0;
};

/// HTTP/1.1 by libwebsockets, on one thread that waits for no client.
class Server {
public:
    /// Throws an Error if it cannot listen there. The site must outlive it.
    Server(const Address& address, const std::string& token, Site& site);
    ~Server();
    Server(const Server&) = delete;
    Server& operator=(const Server&) = delete;

    /// With the port that it was given.
    [[nodiscard]] const Address& address() const;
    /// How many streams are open.
    [[nodiscard]] int followers() const;

private:
    class Loop;
    std::unique_ptr<Loop> loop;
};

} // namespace pallet::remote
