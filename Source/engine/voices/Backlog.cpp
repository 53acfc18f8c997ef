#include "engine/voices/Backlog.h"

#include <algorithm>

namespace pallet {

Backlog::Backlog(const Instrument& played, double rateHz)
    : instrument(played), patienceFrames(static_cast<std::uint64_t>(rateHz / 10)) {
    waiting.reserve(mostChanges(played.organ));
    taken.reserve(waiting.capacity());
    places.reserve(waiting.capacity());
}

std::uint32_t Backlog::firstToWait(std::size_t allowed) {
    if (waiting.size() <= allowed ||
        waiting.size() > waiting.capacity() / 4 * 3) // the next batch must fit too
        return UINT32_MAX;
    if (allowed == 0)
        return 0;
    places.clear();
    for (const Waiting& each : waiting)
        places.push_back(instrument.placeByLoudness(each.change.pipe));
    std::ranges::nth_element(places, places.begin() + static_cast<std::ptrdiff_t>(allowed));
    return std::max(places[allowed], std::ranges::min(places) + 1);
}

std::span<const PipeChange> Backlog::admit(std::span<const PipeChange> changes, std::size_t allowed,
                                           std::uint64_t now) {
    if (waiting.empty() && changes.size() <= allowed)
        return changes;
    for (const PipeChange& change : changes)
        waiting.push_back({change, now + patienceFrames});
    taken.clear();
    std::erase_if(waiting, [&, first = firstToWait(allowed)](const Waiting& each) {
        const bool goes = each.latestFrame <= now || instrument.placeByLoudness(each.change.pipe) < first;
        if (goes)
            taken.push_back(each.change);
        return goes;
    });
    return taken;
}

} // namespace pallet
