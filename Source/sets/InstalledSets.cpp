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

bool namesASet(const fs::path& file) {
    const auto extension = lowerAscii(utf8(file.extension()));
    return extension == ".orgue" || extension == ".organ" || extension == ".organ_hauptwerk_xml" ||
           extension == ".organ_hauptwerk" ||
           lowerAscii(utf8(file.filename())).ends_with(".organ.hauptwerk.xml");
}

std::vector<fs::path> setsIn(const fs::path& folder, int depth) {
    std::vector<fs::path> sets;
    std::error_code fault, unreadable;
    for (fs::recursive_directory_iterator entry(folder, fs::directory_options::skip_permission_denied, fault),
         end;
         !fault && entry != end; entry.increment(fault)) {
        const bool hidden = utf8(entry->path().filename()).starts_with('.');
        if (hidden || entry.depth() >= depth)
            entry.disable_recursion_pending();
        if (!hidden && namesASet(entry->path()) && entry->is_regular_file(unreadable))
            sets.push_back(entry->path());
    }
    std::ranges::sort(sets);
    return sets;
}

std::vector<fs::path> grandOrgueFolders() {
    std::vector<fs::path> folders;
    for (const char* variable : {"HOME", "USERPROFILE"})
        if (const auto home = folderFromEnvironment(variable); !home.empty())
            for (const char* below : {"GrandOrgue", "Documents/GrandOrgue"})
                folders.push_back(home / below);
    return folders;
}

std::vector<std::string> installedSets() {
    std::vector<fs::path> folders{"/usr/share/GrandOrgue/packages", "/usr/local/share/GrandOrgue/packages"};
    for (const fs::path& own : grandOrgueFolders())
        for (const char* kind : {"Organ packages", "Organs"})
            folders.push_back(own / kind);
    std::vector<std::string> sets;
    for (const auto& folder : folders) // below a set's own folder lie thousands of samples
        std::ranges::transform(setsIn(folder, 1), std::back_inserter(sets), utf8);
    std::ranges::sort(sets);
    return sets;
}

} // namespace pallet
