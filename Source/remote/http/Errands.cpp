#include "remote/http/Errands.h"

#include <utility>

namespace pallet::remote {

Response outcomeOf(const Job& job) {
    try {
        return job();
    } catch (const Refusal& refusal) {
        return refusal.response();
    } catch (const std::exception& fault) {
        return Refusal(500, fault.what()).response();
    }
}

Errands::~Errands() {
    {
        const std::scoped_lock lock(mutex);
        stopping = true;
    }
    woken.notify_all();
    worker.join();
}

Errands::Ticket Errands::add(Job job) {
    const std::scoped_lock lock(mutex);
    if (waiting.size() >= most::waitingJobs)
        throw Refusal(503, "Too many requests are waiting for the disk.");
    waiting.emplace_back(++tickets, std::move(job));
    woken.notify_all();
    return tickets;
}

std::vector<std::pair<Errands::Ticket, Response>> Errands::takeDone() {
    const std::scoped_lock lock(mutex);
    return std::exchange(done, {});
}

void Errands::work() {
    for (std::unique_lock lock(mutex);;) {
        woken.wait(lock, [this] { return stopping || !waiting.empty(); });
        if (stopping)
            return;
        const auto [ticket, job] = std::move(waiting.front());
        waiting.pop_front();
        lock.unlock();
        Response response = outcomeOf(job);
        lock.lock();
        done.emplace_back(ticket, std::move(response));
        tell();
    }
}

} // namespace pallet::remote
