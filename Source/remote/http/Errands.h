#pragma once

#include "remote/http/Message.h"

#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>
#include <thread>

namespace pallet::remote {

using Job = std::function<Response()>;

/// What it throws becomes a response too.
Response outcomeOf(const Job& job);

/// Does the jobs that may wait for a disk, in order, on a thread of its own.
class Errands {
public:
    using Ticket = std::uint64_t;

    /// `whenDone` is called on that thread.
    explicit Errands(std::function<void()> whenDone) : tell(std::move(whenDone)) {}
    /// Those that have not begun are dropped.
    ~Errands();
    Errands(const Errands&) = delete;
    Errands& operator=(const Errands&) = delete;

    /// Throws a Refusal if too many are waiting. No ticket is 0.
    Ticket add(Job job);
    std::vector<std::pair<Ticket, Response>> takeDone();

private:
    void work();

    const std::function<void()> tell;
    std::mutex mutex; // guards the rest
    std::condition_variable woken;
    std::deque<std::pair<Ticket, Job>> waiting;
    std::vector<std::pair<Ticket, Response>> done;
    Ticket tickets = 0;
    bool stopping = false;
    std::thread worker{[this] { work(); }};
};

} // namespace pallet::remote
