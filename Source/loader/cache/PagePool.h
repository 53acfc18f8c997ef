#pragma once

#include "sample/StoredAudio.h"

#include <functional>

namespace pallet {

/// The memory that streamed pages take turns in. It has no lock of its own.
class PagePool {
public:
    /// Room for a page, or null. It grows up to its limit, and then drops a page that nobody claims, that has
    /// not been used of late and that `mayDrop`. Failing that, it may `overdraw`.
    char* take(const std::function<bool(const Page&)>& mayDrop, bool overdraw);
    void occupy(Page& page) { tenants.push_back(&page); }
    void giveBack(char* place) { vacant.push_back(place); }
    /// Room for good, which counts against no limit.
    char* takeForGood(std::size_t bytes) { return arena.allocateUnset(bytes).data(); }

    /// Until `growAgain`, it makes do with what it has, or with `leastBytes`.
    void stopGrowing(std::uint64_t leastBytes) {
        frugalBytes = std::max<std::uint64_t>(places * StoredAudio::pageBytes, leastBytes);
    }
    void growAgain() { frugalBytes.reset(); }
    [[nodiscard]] bool frugal() const { return frugalBytes.has_value(); }
    /// The pages that it holds keep their places, and it drops them no more.
    std::vector<Page*> giveUpTenants();

    [[nodiscard]] const Arena& memory() const { return arena; }

    std::uint64_t limitBytes = 0;

private:
    char* evict(const std::function<bool(const Page&)>& mayDrop);

    Arena arena;
    std::optional<std::uint64_t> frugalBytes;
    std::size_t places = 0, hand = 0;
    std::vector<Page*> tenants;
    std::vector<char*> vacant;
};

} // namespace pallet
