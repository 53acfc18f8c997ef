#include "engine/voices/Backlog.h"

#include <algorithm>

namespace pallet {

Backlog::Backlog(const Instrument& played) : instrument(played) {
    waiting.reserve(mostChanges(played.organ));
    taken.reserve(waiting.capacity());
    places.reserve(waiting.capacity());
}

std::span<const PipeChange> Backlog::admit(std::span<const PipeChange> changes, std::size_t allowed) {
    if (waiting.empty() && changes.size() <= allowed)
        return changes;
    waiting.insert(waiting.end(), changes.begin(), changes.end());
    taken.clear();
    if (waiting.size() <= allowed ||
        waiting.size() > waiting.capacity() / 4 * 3) { // the next batch must fit too
        std::swap(waiting, taken);
        return taken;
    }
    if (allowed == 0)
        return taken;
    places.clear();
    for (const PipeChange& change : waiting)
        places.push_back(instrument.placeByLoudness(change.pipe));
    std::ranges::nth_element(places, places.begin() + static_cast<std::ptrdiff_t>(allowed));
    const std::uint32_t firstToWait = std::max(places[allowed], std::ranges::min(places) + 1);
    std::erase_if(waiting, [&](const PipeChange& change) {
        const bool goes = instrument.placeByLoudness(change.pipe) < firstToWait;
        if (goes)
            taken.push_back(change);
        return goes;
    });
    return taken;
}

} // namespace pallet
