#include "loader/cache/PagePool.h"

#include <utility>

namespace pallet {

char* PagePool::take(const std::function<bool(const Page&)>& mayDrop, bool overdraw) {
    char* place = nullptr;
    if (!vacant.empty()) {
        place = vacant.back();
        vacant.pop_back();
        return place;
    }
    const bool full =
        (places + 1) * StoredAudio::pageBytes > std::min(limitBytes, frugalBytes.value_or(limitBytes));
    place = full ? evict(mayDrop) : nullptr;
    if (place != nullptr || (full && !overdraw))
        return place;
    ++places;
    return takeForGood(StoredAudio::pageBytes);
}

std::vector<Page*> PagePool::giveUpTenants() {
    places -= tenants.size();
    return std::exchange(tenants, {});
}

/// The hand goes round, and passes once over a page that has been claimed since it last came by.
char* PagePool::evict(const std::function<bool(const Page&)>& mayDrop) {
    for (std::size_t tries = 0; tries < 2 * tenants.size(); ++tries) {
        hand = (hand + 1) % tenants.size();
        Page& page = *tenants[hand];
        std::uint32_t idle = Page::presentBit;
        if (mayDrop(page) && !page.used.exchange(false, std::memory_order_relaxed) &&
            page.state.compare_exchange_strong(idle, 0)) {
            tenants[hand] = tenants.back();
            tenants.pop_back();
            return std::exchange(page.data, nullptr);
        }
    }
    return nullptr;
}

} // namespace pallet
