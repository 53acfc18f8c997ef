#include "sets/InstalledSets.h"

#include "base/Files.h"
#include "base/Text.h"

#include <algorithm>

namespace pallet {

std::string shortName(const std::string& location) {
    constexpr std::size_t idDigits = 40;
    const fs::path file = pathFromUtf8(location).filename();
    const std::string stem = utf8(file.stem());
    const std::size_t nameEnd = stem.find_last_not_of("0123456789ABCDEFabcdef");
    const bool hasId = nameEnd != std::string::npos && nameEnd > 0 && stem.size() == nameEnd + 1 + idDigits;
    return hasId ? stem.substr(0, nameEnd) + utf8(file.extension()) : utf8(file);
}

std::vector<std::string> installedSets() {
    std::vector<fs::path> folders{"/usr/share/GrandOrgue/packages", "/usr/local/share/GrandOrgue/packages"};
    for (const char* variable : {"HOME", "USERPROFILE"})
        if (const char* home = std::getenv(variable))
            for (const char* below : {"GrandOrgue", "Documents/GrandOrgue"})
                for (const char* kind : {"Organ packages", "Organs"})
                    folders.push_back(fs::path(home) / below / kind);
    std::vector<std::string> sets;
    for (const auto& folder : folders) {
        std::error_code fault;
        for (fs::recursive_directory_iterator entry(folder, fault), end; !fault && entry != end;
             entry.increment(fault)) {
            if (entry.depth() > 0) // below a set's own folder lie thousands of samples
                entry.disable_recursion_pending();
            if (const auto extension = lowerAscii(utf8(entry->path().extension()));
                extension == ".orgue" || extension == ".organ")
                sets.push_back(utf8(entry->path()));
        }
    }
    std::ranges::sort(sets);
    return sets;
}

} // namespace pallet
