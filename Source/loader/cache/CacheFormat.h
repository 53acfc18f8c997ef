#pragma once

#include "loader/Sounds.h"
#include "loader/Survey.h"

namespace pallet {

/// Raise this when the layout changes, or what the analyser or the tail coder make of a recording.
inline constexpr std::uint32_t cacheVersion = 5;

struct CacheLabel {
    std::string location;
    MemoryMode mode = MemoryMode::full; ///< or compact
};

/// What a survey found, so that the next load need not open every sample.
struct Outline {
    MemoryNeeds needs;
    std::vector<std::vector<int>> batches; ///< the jobs of each
};

/// A record's content. The front is all that it takes to begin playing; the body is the rest of the audio.
struct Packed {
    std::string front;
    std::vector<std::span<const char>> body;
};

/// The pages of one recording that lie in a record's body.
struct Remainder {
    std::uint64_t offset = 0; ///< in the body
    std::size_t firstPage = 0, bytes = 0;
    std::vector<std::uint64_t> checksums;

    [[nodiscard]] std::size_t bytesOf(std::size_t page) const {
        return std::min(StoredAudio::pageBytes, bytes - page * StoredAudio::pageBytes);
    }
    /// Whether these are all its bytes, as they were written.
    [[nodiscard]] bool matches(std::span<const char> audio) const;
};

struct Unpacked {
    Sounds sounds;
    std::vector<Remainder> remainders; ///< for each attack, and then each release
};

/// The fields of what is cached; docs/reference/memory.md has the layout. The readers throw an Error for what
/// is amiss.
std::string pack(const CacheLabel& label);
std::string pack(const Outline& outline);
Packed pack(const Sounds& sounds, MemoryMode mode);
CacheLabel unpackLabel(std::string_view bytes);
Outline unpackOutline(std::string_view bytes);

using BodyReader = std::function<bool(std::uint64_t offset, std::span<char> into)>;
/// With `readBody` the audio is whole, and has no spare loops. Without, it is only the heads until a Pager
/// has the remainders.
Unpacked unpackSounds(std::string_view front, std::uint64_t bodyBytes, Arena& arena,
                      const BodyReader& readBody);

} // namespace pallet
