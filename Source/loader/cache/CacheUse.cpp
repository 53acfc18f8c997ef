#include "loader/cache/CacheUse.h"

namespace pallet {
namespace {

constexpr std::size_t keyBytes = CacheFile::Record::keyBytes, witnesses = 9;

/// Another release has other keys for its records, so its lists keep nothing.
std::string listPrefix() {
    return ("use" + fingerprint(PALLET_VERSION)).substr(0, keyBytes / 2);
}

/// Empty if it is damaged.
std::string readList(const CacheFile& cache, const CacheFile::Record& record) {
    try {
        return cache.front(record);
    } catch (const Error&) {
        return {};
    }
}

} // namespace

CacheUse::CacheUse(const LoadOptions& options, const Organ& organ, const SampleSource& samples) {
    std::string way = std::to_string(static_cast<int>(options.joins));
    for (const auto& rank : options.unloadedRanks)
        way += '\n' + rank;
    ownKey = (listPrefix() + fingerprint(way)).substr(0, keyBytes);
    for (std::size_t witness = 0; witness < witnesses && !organ.files.empty(); ++witness) {
        const std::string& file = organ.files[witness * organ.files.size() / witnesses];
        keys += fingerprint(file + '\n' + samples.stamp(file));
    }
}

/// Most must agree, so that a new edition outdates a list and one mended sample does not.
bool CacheUse::isOfTheseSamples(const std::string& list) const {
    std::size_t alike = 0;
    for (std::size_t at = 0; at < std::min({witnesses * keyBytes, list.size(), keys.size()}); at += keyBytes)
        alike += list.compare(at, keyBytes, keys, at, keyBytes) == 0 ? 1 : 0;
    return alike > witnesses / 2;
}

std::uint64_t CacheUse::liveBytes(const CacheFile& cache) const {
    std::string all = keys;
    for (const auto& [key, record] : cache.findAll(listPrefix()))
        if (const auto list = readList(cache, record); key != ownKey && isOfTheseSamples(list))
            all += list;
    std::set<std::uint64_t> counted;
    std::uint64_t bytes = 0;
    for (std::size_t at = 0; at < all.size(); at += keyBytes)
        if (const auto record = cache.find(all.substr(at, keyBytes));
            record && counted.insert(record->offset).second)
            bytes += record->end() - record->offset;
    return bytes;
}

bool CacheUse::sharesWithOthers(const CacheFile& cache) const {
    const auto lists = cache.findAll(listPrefix());
    return lists.size() > lists.count(ownKey);
}

void CacheUse::leaveIn(CacheFile& cache) const {
    if (const auto earlier = cache.find(ownKey); !earlier || readList(cache, *earlier) != keys)
        cache.add(ownKey, {keys});
}

} // namespace pallet
