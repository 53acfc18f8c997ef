#pragma once

#include "loader/SoundBank.h"

#include <ostream>

/// One cache file: a header, a catalogue of the bank, and the audio. docs/memory.md has the layout.
namespace pallet {

/// Raise this when the layout changes, or what the analyser or the tail coder make of a recording.
inline constexpr std::uint32_t cacheVersion = 2;

struct CacheLabel {
    std::string key, location;
    MemoryMode mode = MemoryMode::full;
};

void writeCache(std::ostream& out, const CacheLabel& label, const SoundBank& bank);

/// These throw an Error for anything but a whole cache of this version.
CacheLabel readCacheLabel(ByteSource& bytes);
/// `open` gives each thread its own handle.
std::shared_ptr<SoundBank> readCache(const std::function<std::unique_ptr<ByteSource>()>& open,
                                     const Progress& progress = {});

/// The header that belongs before this label and catalogue.
std::string cacheHeader(std::string_view label, std::string_view catalogue);

} // namespace pallet
