#include "loader/cache/CacheFolder.h"

#include "base/Text.h"

#include <algorithm>
#include <cstdlib>

namespace pallet {
namespace {

std::uint64_t usualCacheLimit() {
    const char* chosen = std::getenv("PALLET_CACHE_LIMIT_MB");
    return chosen != nullptr ? std::strtoull(chosen, nullptr, 10) * 1'000'000 : 100'000'000'000;
}

std::uint64_t mostOf(std::uint64_t freeBytes, bool indispensable) {
    return indispensable ? freeBytes / 20 * 19 : freeBytes / 2;
}

/// The first release could leave these behind.
bool isDraft(const fs::path& file) {
    return file.extension() == ".part";
}

} // namespace

CacheFolder::CacheFolder() : CacheFolder(userCacheFolder(), usualCacheLimit()) {}

fs::path CacheFolder::fileFor(const CacheLabel& label) const {
    return folder /
           (fingerprint(label.location) + (label.mode == MemoryMode::full ? "-full.bank" : "-compact.bank"));
}

std::shared_ptr<CacheFile> CacheFolder::find(const CacheLabel& label) const {
    try {
        auto found = std::make_shared<CacheFile>(fileFor(label), label, SharedFile::Opening::find);
        std::error_code ignored;
        last_write_time(found->path, fs::file_time_type::clock::now(), ignored);
        return found;
    } catch (const Error&) {
        return nullptr;
    }
}

void CacheFolder::remove(const CacheLabel& label) const {
    std::error_code ignored;
    fs::remove(fileFor(label), ignored);
}

std::shared_ptr<CacheFile> CacheFolder::extend(const CacheLabel& label, std::uint64_t moreBytes,
                                               bool indispensable) const {
    const fs::path own = fileFor(label);
    std::error_code fault;
    if (create_directories(folder, fault); fault)
        throw Error(utf8(folder), fault.message());
    const std::uint64_t present = file_size(own, fault);
    std::uint64_t kept = moreBytes + (fault ? 0 : present);
    if (kept > limitBytes)
        throw Error(utf8(folder), "would need " + formatBytes(kept) + ", and PALLET_CACHE_LIMIT_MB allows " +
                                      formatBytes(limitBytes));
    for (const auto& entry : list()) {
        kept += entry.file == own || isDraft(entry.file) ? 0 : entry.bytes;
        if (entry.file != own && (isDraft(entry.file) || kept > limitBytes))
            fs::remove(entry.file, fault);
    }
    const std::uint64_t free = space(folder, fault).available;
    if (moreBytes > mostOf(free, indispensable))
        throw Error(utf8(folder), "would need " + formatBytes(moreBytes) + " of the " + formatBytes(free) +
                                      " free on its disk");
    return std::make_shared<CacheFile>(own, label, SharedFile::Opening::create);
}

bool CacheFolder::couldHold(const CacheLabel& label, std::uint64_t bytes) const {
    std::error_code noFile, noDisk;
    const std::uint64_t present = file_size(fileFor(label), noFile), free = space(folder, noDisk).available;
    return !noFile && !noDisk && bytes <= std::min(limitBytes, mostOf(free + present, true));
}

std::vector<CacheFolder::Entry> CacheFolder::list() const {
    std::vector<Entry> entries;
    std::error_code fault;
    for (fs::directory_iterator at(folder, fault); !fault && at != fs::directory_iterator();
         at.increment(fault)) {
        std::error_code vanished;
        Entry entry{at->path(), at->file_size(vanished)};
        if (vanished || (entry.file.extension() != ".bank" && !isDraft(entry.file)))
            continue;
        entry.used = at->last_write_time(vanished);
        entry.label = CacheFile::labelOf(entry.file);
        entries.push_back(std::move(entry));
    }
    std::ranges::sort(entries, std::greater(), &Entry::used);
    return entries;
}

void CacheFolder::clear() const {
    for (const auto& entry : list())
        if (std::error_code fault; !fs::remove(entry.file, fault) && fault)
            throw Error(utf8(entry.file), fault.message());
    if (std::error_code fault; fs::remove_all(cards(), fault), fault)
        throw Error(utf8(cards()), fault.message());
}

} // namespace pallet
