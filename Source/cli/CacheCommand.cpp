#include "base/Text.h"
#include "cli/Commands.h"
#include "cli/Terminal.h"
#include "loader/cache/CacheFolder.h"

#include <nlohmann/json.hpp>

namespace pallet::cli {

void listCache(bool json) {
    const CacheFolder cache;
    auto entries = nlohmann::ordered_json::array();
    std::vector<std::vector<std::string>> rows;
    std::uint64_t totalBytes = 0;
    for (const auto& entry : cache.list()) {
        const std::string mode = !entry.label                            ? "damaged"
                                 : entry.label->mode == MemoryMode::full ? "full"
                                                                         : "compact";
        const std::string instrument = entry.label ? entry.label->location : "";
        entries.push_back({{"instrument", instrument},
                           {"memory", mode},
                           {"bytes", entry.bytes},
                           {"file", utf8(entry.file)}});
        rows.push_back({formatBytes(entry.bytes), mode, instrument});
        totalBytes += entry.bytes;
    }
    if (json)
        return printJson({{"folder", utf8(cache.folder)},
                          {"bytes", totalBytes},
                          {"limitBytes", cache.limitBytes},
                          {"entries", entries}});
    printTable(rows);
    printLine(formatBytes(totalBytes) + " of at most " + formatBytes(cache.limitBytes) + " in " +
              utf8(cache.folder));
}

void clearCache() {
    const CacheFolder cache;
    cache.clear();
    if (!cache.list().empty())
        throw Error(utf8(cache.folder), "could not be emptied");
    printLine("Emptied " + utf8(cache.folder));
}

} // namespace pallet::cli
