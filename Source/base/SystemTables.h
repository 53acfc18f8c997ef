#pragma once

#include "base/Files.h"

#include <cstdint>
#include <optional>

/// What Linux tells in /proc and /sys.
namespace pallet {

/// The number after `label` in such a table, or the file's first number for an empty label.
std::optional<std::uint64_t> systemFigure(const fs::path& file, std::string_view label = {});

/// The least that this process's control group, or any above it, has left of its memory limit. It follows
/// both versions of cgroups, wherever they are mounted.
std::optional<std::uint64_t> controlGroupRoomBytes(const fs::path& root = "/");

} // namespace pallet
