#include "loader/CacheFolder.h"

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <fstream>

namespace pallet {
namespace {

std::uint64_t usualCacheLimit() {
    const char* chosen = std::getenv("PALLET_CACHE_LIMIT_MB");
    return chosen != nullptr ? std::strtoull(chosen, nullptr, 10) * 1'000'000 : 32'000'000'000;
}

bool isDraft(const fs::path& file) {
    return file.extension() == ".part";
}

} // namespace

CacheFolder::CacheFolder() : CacheFolder(userCacheFolder(), usualCacheLimit()) {}

fs::path CacheFolder::fileFor(const CacheLabel& label) const {
    return folder /
           (fingerprint(label.location) + (label.mode == MemoryMode::full ? "-full.bank" : "-compact.bank"));
}

std::shared_ptr<SoundBank> CacheFolder::fetch(const CacheLabel& label, std::uint64_t roomBytes,
                                              const Progress& progress) const {
    const auto file = fileFor(label);
    try {
        auto bank = readCache(
            [&] {
                auto bytes = openFile(file);
                if (bytes->size() > roomBytes || readCacheLabel(*bytes).key != label.key)
                    throw Error("the cache does not suit");
                return bytes;
            },
            progress);
        std::error_code ignored;
        last_write_time(file, fs::file_time_type::clock::now(), ignored);
        return bank;
    } catch (const Error&) {
        return nullptr;
    }
}

void CacheFolder::store(const CacheLabel& label, const SoundBank& bank) const {
    const auto bytes = bank.memoryBytes();
    const auto target = fileFor(label);
    std::error_code ignored;
    remove(target, ignored);
    if (bytes > limitBytes)
        return;
    create_directories(folder, ignored);
    shrinkTo(limitBytes - bytes);
    if (space(folder, ignored).available / 2 < bytes)
        return;
    AtomicFile file(target);
    std::ofstream out(file.draft(), std::ios::binary);
    writeCache(out, label, bank);
    out.close();
    if (!out)
        throw Error(utf8(target), "could not be written");
    file.commit(AtomicFile::Sync::no); // after a power cut the checksums tell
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
        try {
            if (!isDraft(entry.file))
                entry.label = readCacheLabel(*openFile(entry.file));
        } catch (const Error&) {
            entry.label.reset();
        }
        entries.push_back(std::move(entry));
    }
    std::ranges::sort(entries, std::greater(), &Entry::used);
    return entries;
}

void CacheFolder::shrinkTo(std::uint64_t bytes) const {
    const auto abandonedBefore = fs::file_time_type::clock::now() - std::chrono::minutes(10);
    std::uint64_t kept = 0;
    for (const auto& entry : list()) {
        kept += isDraft(entry.file) ? 0 : entry.bytes;
        if (std::error_code ignored; isDraft(entry.file) ? entry.used < abandonedBefore : kept > bytes)
            remove(entry.file, ignored);
    }
}

void CacheFolder::clear() const {
    for (const auto& entry : list())
        if (std::error_code fault; !remove(entry.file, fault) && fault)
            throw Error(utf8(entry.file), fault.message());
}

} // namespace pallet
