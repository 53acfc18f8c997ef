#include "sets/SetFiles.h"

#include "base/Text.h"

#include <algorithm>

namespace pallet {

std::string tidyPath(std::string_view written) {
    std::string path(trim(written));
    std::ranges::replace(path, '\\', '/');
    const bool tidy = !path.starts_with('.') && path.find("/.") == std::string::npos &&
                      path.find("//") == std::string::npos;
    return tidy ? path : portableUtf8(pathFromUtf8(path).lexically_normal());
}

const DiskFiles::Listing& DiskFiles::listingOf(const std::string& folder) {
    const auto [entry, isNew] = listings.try_emplace(folder);
    if (isNew) {
        std::error_code fault;
        for (fs::directory_iterator file(root / pathFromUtf8(folder), fault), end; !fault && file != end;
             file.increment(fault)) {
            const auto name = utf8(file->path().filename());
            entry->second[foldName(name)].push_back(name);
        }
        for (auto& [folded, names] : entry->second)
            std::ranges::sort(names);
    }
    return entry->second;
}

std::vector<std::string> DiskFiles::matchesOf(const std::string& path) {
    const std::size_t nameAt = path.rfind('/') + 1;
    const std::string name = path.substr(nameAt), parent = path.substr(0, nameAt);
    if (name.empty() || name == ".." || (parent.empty() && name.ends_with(':')))
        return {path}; // a root, or the way up, which only the start of a tidy path has
    if (!folders.contains(parent)) {
        auto found = matchesOf(parent.substr(0, nameAt - 1));
        for (auto& folder : found)
            folder += '/';
        folders[parent] = std::move(found);
    }
    std::vector<std::string> matches;
    for (const auto& folder : folders[parent]) {
        const Listing& listing = listingOf(folder);
        if (const auto alike = listing.empty() ? listing.end() : listing.find(foldName(name));
            alike != listing.end())
            for (const bool exact : {true, false})
                for (const auto& own : alike->second)
                    if ((own == name) == exact)
                        matches.push_back(folder + own);
    }
    return matches;
}

std::string DiskFiles::resolve(std::string_view written) {
    constexpr std::size_t longestPath = 4096;
    auto tidy = tidyPath(written.substr(0, longestPath));
    auto matches = matchesOf(tidy);
    return std::move(matches.empty() ? tidy : matches.front());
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
