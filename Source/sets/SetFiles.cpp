#include "sets/SetFiles.h"

#include "base/Text.h"

#include <algorithm>

namespace pallet {

std::string tidyPath(std::string_view written) {
    std::string path(trim(written));
    std::ranges::replace(path, '\\', '/');
    return portableUtf8(pathFromUtf8(path).lexically_normal());
}

const DiskFiles::Listing& DiskFiles::listingOf(const fs::path& folder) {
    const auto [entry, isNew] = listings.try_emplace(folder);
    if (isNew) {
        std::error_code fault;
        for (fs::directory_iterator file(root / folder, fault), end; !fault && file != end;
             file.increment(fault)) {
            const auto name = utf8(file->path().filename());
            entry->second[foldName(name)].push_back(name);
        }
        for (auto& [folded, names] : entry->second)
            std::ranges::sort(names);
    }
    return entry->second;
}

std::optional<fs::path> DiskFiles::search(const fs::path& found, fs::path::iterator part,
                                          fs::path::iterator end) {
    if (part == end)
        return found;
    if (*part == ".." || part->has_root_path())
        return search(found / *part, std::next(part), end);
    const auto wanted = utf8(*part);
    const auto& listing = listingOf(found);
    const auto alike = listing.find(foldName(wanted));
    if (alike == listing.end())
        return std::nullopt;
    auto names = alike->second;
    std::ranges::stable_partition(names, [&](const std::string& name) { return name == wanted; });
    for (const auto& name : names)
        if (auto result = search(found / pathFromUtf8(name), std::next(part), end))
            return result;
    return std::nullopt;
}

std::string DiskFiles::resolve(std::string_view written) {
    constexpr std::size_t longestPath = 4096;
    auto tidy = tidyPath(written.substr(0, longestPath));
    if (has(tidy))
        return tidy;
    const auto path = pathFromUtf8(tidy);
    const auto found = search({}, path.begin(), path.end());
    return found ? portableUtf8(*found) : tidy;
}

bool DiskFiles::has(const std::string& file) const {
    std::error_code ignored;
    return exists(root / pathFromUtf8(file), ignored);
}

std::unique_ptr<ByteSource> DiskFiles::open(const std::string& file) const {
    if (!has(file))
        throw Error(file, "not found");
    return openFile(root / pathFromUtf8(file));
}

std::string DiskFiles::stamp(const std::string& file) const {
    return fileStamp(root / pathFromUtf8(file));
}

} // namespace pallet
