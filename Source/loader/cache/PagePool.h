#pragma once

#include "base/MappedBlock.h"
#include "sample/StoredAudio.h"

#include <functional>
#include <map>

namespace pallet {

/// The memory that streamed pages take turns in. It has no lock of its own.
class PagePool {
public:
    /// Room for a page, or null. It grows up to its limit, and then drops a page that nobody claims, that has
    /// not been used of late and that `mayDrop`. Failing that, it may `overdraw` until it can `repay`.
    char* take(const std::function<bool(const Page&)>& mayDrop, bool overdraw);
    void occupy(Page& page) { tenants.push_back(&page); }
    void giveBack(char* place);
    /// Frees what is overdrawn, as far as those pages may be dropped.
    void repay();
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
    /// For any thread.
    [[nodiscard]] std::uint64_t usedBytes() const { return arena.usedBytes() + overdrawnBytes; }

    std::uint64_t limitBytes = 0;

private:
    char* evict(const std::function<bool(const Page&)>& mayDrop);
    /// The place of that tenant, or null if it is in use.
    char* drop(std::size_t tenant);

    Arena arena;
    std::map<const char*, std::unique_ptr<MappedBlock>> overdrawn;
    std::atomic<std::uint64_t> overdrawnBytes = 0;
    std::optional<std::uint64_t> frugalBytes;
    std::size_t places = 0; // in the arena
    std::size_t hand = 0;
    std::vector<Page*> tenants;
    std::vector<char*> vacant;
};

} // namespace pallet
