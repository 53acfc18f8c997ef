#include "song/TrackDamage.h"

#include "base/Bytes.h"

#include <algorithm>
#include <bitset>

namespace pallet {
namespace {

constexpr std::string_view tempoHead = "\xff\x51\x03";

unsigned byteAt(std::string_view bytes, std::size_t at) {
    return static_cast<std::uint8_t>(bytes[at]);
}

/// The end of a time, a note's status and its data.
bool noteStandsAt(std::string_view bytes, std::size_t at) {
    return (bigEndian(bytes, at, 4) & 0x80e08080) == 0x00800000;
}

/// Windows-1252 has its quotes where notes have their status, so it takes a key that comes up again to tell.
bool holdsAWholeNote(std::string_view bytes) {
    std::bitset<std::size_t{16} * 128> down;
    for (std::size_t at = 0; at + 4 <= bytes.size(); ++at) {
        if (!noteStandsAt(bytes, at))
            continue;
        const unsigned status = byteAt(bytes, at + 1), key = (status & 15) * 128 + byteAt(bytes, at + 2);
        if (status >= 0x90)
            down.set(key);
        else if (down[key])
            return true;
    }
    return false;
}

/// `words` runs up to the next event, and so ends in its time.
bool isWriting(std::string_view words, bool endsInATime) {
    if (endsInATime && !words.empty())
        words.remove_suffix(1);
    words = words.substr(0, words.find_last_not_of('\0') + 1);
    return std::ranges::none_of(words, [](char letter) {
        const auto code = static_cast<std::uint8_t>(letter);
        return code == 0x7f || (code < ' ' && letter != '\t' && letter != '\n' && letter != '\r');
    });
}

} // namespace

bool mayHoldMusic(std::string_view bytes) {
    for (std::size_t at = 0; at + 4 <= bytes.size(); ++at)
        if (noteStandsAt(bytes, at))
            return true;
    return bytes.find(tempoHead) != std::string_view::npos;
}

bool isOnlyText(std::string_view bytes) {
    if (bytes.find(tempoHead) != std::string_view::npos || holdsAWholeNote(bytes))
        return false;
    while (bytes.size() > 2) {
        constexpr unsigned lastKindOfText = 0x0f;
        const bool isText = byteAt(bytes, 1) <= lastKindOfText;
        std::size_t start = 2;
        while (start + 1 < bytes.size() && byteAt(bytes, start) > 127)
            ++start;
        const std::size_t lengthBytes = byteAt(bytes, start++);
        if (!isText) // a signature, say, which is short
            start = std::min(start + lengthBytes, bytes.size());
        const std::size_t next = std::min(bytes.find('\xff', start), bytes.size());
        if (!isWriting(bytes.substr(start, next - start), next < bytes.size()))
            return false;
        bytes.remove_prefix(next);
    }
    return true;
}

} // namespace pallet
