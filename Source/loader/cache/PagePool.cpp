#include "loader/cache/PagePool.h"

#include <algorithm>
#include <utility>

namespace pallet {

char* PagePool::take(const std::function<bool(const Page&)>& mayDrop, bool overdraw) {
    char* place = nullptr;
    if (!vacant.empty()) {
        place = vacant.back();
        vacant.pop_back();
        return place;
    }
    if ((places + 1) * StoredAudio::pageBytes <= std::min(limitBytes, frugalBytes.value_or(limitBytes))) {
        ++places;
        return takeForGood(StoredAudio::pageBytes);
    }
    place = evict(mayDrop);
    if (place != nullptr || !overdraw)
        return place;
    auto block = std::make_unique<MappedBlock>(StoredAudio::pageBytes);
    place = block->start;
    overdrawn.emplace(place, std::move(block));
    overdrawnBytes += StoredAudio::pageBytes;
    return place;
}

void PagePool::giveBack(char* place) {
    if (overdrawn.erase(place) > 0)
        overdrawnBytes -= StoredAudio::pageBytes;
    else
        vacant.push_back(place);
}

void PagePool::repay() {
    for (std::size_t tenant = tenants.size(); tenant-- > 0 && !overdrawn.empty();)
        if (char* place = overdrawn.contains(tenants[tenant]->data) ? drop(tenant) : nullptr)
            giveBack(place);
}

std::vector<Page*> PagePool::giveUpTenants() {
    places -= static_cast<std::size_t>(
        std::ranges::count_if(tenants, [this](const Page* page) { return !overdrawn.contains(page->data); }));
    return std::exchange(tenants, {});
}

/// The hand goes round, and passes once over a page that has been claimed since it last came by.
char* PagePool::evict(const std::function<bool(const Page&)>& mayDrop) {
    for (std::size_t tries = 0; tries < 2 * tenants.size(); ++tries) {
        hand = (hand + 1) % tenants.size();
        if (char* place = mayDrop(*tenants[hand]) ? drop(hand) : nullptr)
            return place;
    }
    return nullptr;
}

char* PagePool::drop(std::size_t tenant) {
    Page& page = *tenants[tenant];
    std::uint32_t idle = Page::presentBit;
    if (page.used.exchange(false, std::memory_order_relaxed) || !page.state.compare_exchange_strong(idle, 0))
        return nullptr;
    tenants[tenant] = tenants.back();
    tenants.pop_back();
    return std::exchange(page.data, nullptr);
}

} // namespace pallet
