#include "base/SystemTables.h"

#include <algorithm>
#include <fstream>
#include <iterator>
#include <sstream>
#include <vector>

namespace pallet {
namespace {

bool listsMemory(const std::string& controllers) {
    return ("," + controllers + ",").find(",memory,") != std::string::npos;
}

/// From lines such as "4:cpu,memory:/a/b"; version 2 names no controller.
std::optional<fs::path> ownGroup(const fs::path& root, bool version2) {
    std::ifstream table(root / "proc/self/cgroup");
    for (std::string number, controllers, group; std::getline(table, number, ':') &&
                                                 std::getline(table, controllers, ':') &&
                                                 std::getline(table, group);)
        if (version2 ? controllers.empty() : listsMemory(controllers))
            return group;
    return std::nullopt;
}

/// Files that the group has cached do not count, since the kernel would drop them first.
std::optional<std::uint64_t> groupRoom(const fs::path& folder, bool version2) {
    const auto hard = systemFigure(folder / (version2 ? "memory.max" : "memory.limit_in_bytes")),
               soft = systemFigure(folder / "memory.high");
    if (!hard && !soft)
        return std::nullopt;
    const std::uint64_t limit = std::min(hard.value_or(UINT64_MAX), soft.value_or(UINT64_MAX)),
                        taken =
                            systemFigure(folder / "memory.stat", version2 ? "anon" : "total_rss").value_or(0);
    return limit - std::min(limit, taken);
}

} // namespace

std::optional<std::uint64_t> systemFigure(const fs::path& file, std::string_view label) {
    std::ifstream stream(file);
    for (std::string word; !label.empty() && stream >> word && word != label;) {
    }
    std::uint64_t value = 0;
    return stream >> value ? std::optional(value) : std::nullopt;
}

std::optional<std::uint64_t> controlGroupRoomBytes(const fs::path& root) {
    constexpr std::size_t shownGroupField = 3, mountPointField = 4, fewestFields = 10;
    std::optional<std::uint64_t> least;
    std::ifstream mounts(root / "proc/self/mountinfo");
    for (std::string line; std::getline(mounts, line);) {
        std::istringstream words(line);
        const std::vector<std::string> fields(std::istream_iterator<std::string>(words), {});
        if (fields.size() < fewestFields)
            continue;
        const std::string& type = fields[fields.size() - 3];
        const bool version2 = type == "cgroup2", ofMemory = type == "cgroup" && listsMemory(fields.back());
        const auto group = version2 || ofMemory ? ownGroup(root, version2) : std::nullopt;
        if (!group)
            continue;
        // A container is shown only its own branch.
        fs::path folder = root / fs::path(fields[mountPointField]).relative_path();
        for (const fs::path& step : "." / group->lexically_relative(fields[shownGroupField])) {
            if (step == "..")
                break;
            folder /= step;
            if (const auto room = groupRoom(folder, version2))
                least = std::min(*room, least.value_or(*room));
        }
    }
    return least;
}

} // namespace pallet
