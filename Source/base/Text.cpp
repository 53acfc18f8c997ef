#include "base/Text.h"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <iomanip>
#include <memory>
#include <numeric>
#include <optional>
#include <sstream>
#include <vector>

namespace pallet {
namespace {

constexpr std::int32_t replacementCharacter = 0xfffd;

const utf8proc_uint8_t* unsignedBytes(std::string_view text) {
    return reinterpret_cast<const utf8proc_uint8_t*>(text.data());
}

void appendCharacter(std::string& text, std::int32_t character) {
    std::array<utf8proc_uint8_t, 4> bytes{};
    text.append(bytes.begin(), bytes.begin() + utf8proc_encode_char(character, bytes.data()));
}

/// Takes one character off the front. A byte that is not UTF-8 is read as Windows-1252.
std::int32_t takeCharacter(std::string_view& text) {
    static constexpr std::u16string_view windowsRow = u"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
    std::int32_t character = 0;
    auto length = utf8proc_iterate(unsignedBytes(text), std::ssize(text), &character);
    if (length < 1) {
        const auto byte = static_cast<unsigned char>(text.front());
        character = byte < 0xa0 ? windowsRow[byte - 0x80] : byte;
        length = 1;
    }
    text.remove_prefix(length);
    return character;
}

std::string decodeUtf16(std::string_view bytes, bool bigEndian) {
    const auto unit = [&](std::size_t at) {
        const auto* pair = unsignedBytes(bytes) + at;
        return bigEndian ? pair[0] << 8 | pair[1] : pair[1] << 8 | pair[0];
    };
    std::string text;
    for (std::size_t at = 0; at + 1 < bytes.size(); at += 2) {
        std::int32_t character = unit(at);
        if ((character & 0xfc00) == 0xd800 && at + 3 < bytes.size() && (unit(at + 2) & 0xfc00) == 0xdc00) {
            at += 2;
            character = 0x10000 + ((character & 0x3ff) << 10) + (unit(at) & 0x3ff);
        }
        if (character != 0xfeff)
            appendCharacter(text, (character & ~0x7ff) == 0xd800 ? replacementCharacter : character);
    }
    return text;
}

bool isAscii(std::string_view text) {
    return std::ranges::all_of(text, [](char c) { return (c & 0x80) == 0; });
}

/// Character by character, so that a file that was edited in two encodings still reads.
std::string toUtf8(std::string_view bytes) {
    if (isAscii(bytes))
        return std::string(bytes);
    std::string text;
    text.reserve(bytes.size());
    while (!bytes.empty())
        if (const auto character = takeCharacter(bytes); character != 0xfeff)
            appendCharacter(text, character);
    return text;
}

/// Whether UTF-16 is big-endian; nothing for other text. Without a mark it shows by the zero half of its
/// Latin letters.
std::optional<bool> utf16Order(std::string_view bytes) {
    const std::size_t probed = std::min<std::size_t>(bytes.size(), 512);
    std::array<std::size_t, 2> zeros{};
    for (std::size_t at = 0; at < probed; ++at)
        zeros[at % 2] += bytes[at] == 0 ? 1 : 0;
    if (bytes.starts_with("\xff\xfe") || (zeros[1] > probed / 4 && zeros[0] < zeros[1] / 2))
        return false;
    if (bytes.starts_with("\xfe\xff") || (zeros[0] > probed / 4 && zeros[1] < zeros[0] / 2))
        return true;
    return std::nullopt;
}

} // namespace

std::string decodeText(std::string_view bytes) {
    const auto bigEndian = utf16Order(bytes);
    return bigEndian ? decodeUtf16(bytes, *bigEndian) : toUtf8(bytes);
}

bool declaresUnicode(std::string_view bytes) {
    return bytes.starts_with("\xef\xbb\xbf") || utf16Order(bytes).has_value();
}

bool isUnicode(std::string_view bytes) {
    return declaresUnicode(bytes) || isAscii(bytes) || toUtf8(bytes) == bytes;
}

std::u32string characters(std::string_view text) {
    std::u32string all;
    while (!text.empty())
        all += static_cast<char32_t>(takeCharacter(text));
    return all;
}

std::string foldName(std::string_view name) {
    if (isAscii(name))
        return lowerAscii(name);
    const auto text = toUtf8(name);
    utf8proc_uint8_t* folded = nullptr;
    const auto length = utf8proc_map(unsignedBytes(text), std::ssize(text), &folded,
                                     static_cast<utf8proc_option_t>(UTF8PROC_COMPOSE | UTF8PROC_CASEFOLD));
    const std::unique_ptr<utf8proc_uint8_t, void (*)(void*)> owner(folded, std::free);
    return length < 0 ? lowerAscii(text) : std::string(folded, folded + length);
}

std::string spokenForm(std::string_view name) {
    auto folded = foldName(name);
    std::erase_if(folded, [](char c) { return c == ' ' || c == '-'; });
    return folded;
}

bool mentions(std::string_view name, std::initializer_list<std::string_view> words) {
    const auto folded = " " + foldName(name) + " ";
    return std::ranges::any_of(words, [&](auto word) { return folded.find(word) != std::string::npos; });
}

bool holdsAllWords(std::string_view name, std::string_view words) {
    const std::string folded = foldName(name), wanted = foldName(words) + ' ';
    for (std::size_t start = 0, end = 0; (end = wanted.find(' ', start)) != std::string::npos;
         start = end + 1)
        if (folded.find(wanted.substr(start, end - start)) == std::string::npos)
            return false;
    return true;
}

std::string lowerAscii(std::string_view text) {
    std::string lower(text);
    for (char& c : lower)
        if (c >= 'A' && c <= 'Z')
            c = static_cast<char>(c - 'A' + 'a');
    return lower;
}

std::string lettersAndDigits(std::string_view name) {
    auto kept = lowerAscii(name);
    std::erase_if(kept, [](char c) { return (c < 'a' || c > 'z') && (c < '0' || c > '9'); });
    return kept;
}

std::string_view trim(std::string_view text) {
    static constexpr std::string_view noBreakSpace = "\xc2\xa0";
    const auto blank = [](char c) { return static_cast<unsigned char>(c) <= ' '; };
    while (!text.empty() && (blank(text.front()) || text.starts_with(noBreakSpace)))
        text.remove_prefix(blank(text.front()) ? 1 : 2);
    while (!text.empty() && (blank(text.back()) || text.ends_with(noBreakSpace)))
        text.remove_suffix(blank(text.back()) ? 1 : 2);
    return text;
}

std::string printable(std::string_view text) {
    std::string result;
    while (!text.empty()) {
        const auto c = takeCharacter(text);
        const bool control = c < 0x20 || (c >= 0x7f && c < 0xa0) || c == 0xfffe || c == 0xffff;
        const bool reorders = (c >= 0x2028 && c <= 0x202e) || (c >= 0x2066 && c <= 0x2069);
        if (c == '\t')
            result += ' ';
        else
            appendCharacter(result, control || reorders ? replacementCharacter : c);
    }
    return result;
}

std::string escapeXml(std::string_view text) {
    std::string result;
    for (const char c : printable(text)) {
        switch (c) {
        case '<': result += "&lt;"; break;
        case '>': result += "&gt;"; break;
        case '&': result += "&amp;"; break;
        case '"': result += "&quot;"; break;
        case '\'': result += "&apos;"; break;
        default: result += c;
        }
    }
    return result;
}

std::size_t editDistance(std::string_view a, std::string_view b) {
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : a) {
        std::size_t diagonal = row[0]++;
        for (std::size_t j = 1; j < row.size(); ++j) {
            const auto replaced = diagonal + (letter == b[j - 1] ? 0 : 1);
            diagonal = row[j];
            row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
        }
    }
    return row.back();
}

std::optional<double> takeNumber(std::string_view& text) {
    const auto takes = [&](std::string_view characters) {
        const bool found = !text.empty() && characters.find(text.front()) != std::string_view::npos;
        text.remove_prefix(found ? 1 : 0);
        return found;
    };
    double digits = 0, divisor = 1;
    const auto takeDigits = [&](double base) {
        const auto before = text.size();
        for (; !text.empty() && text.front() >= '0' && text.front() <= '9'; text.remove_prefix(1))
            if (digits < 1e18 && divisor < 1e18) {
                digits = 10 * digits + (text.front() - '0');
                divisor *= base;
            }
        return text.size() < before;
    };
    const bool negative = !takes("+") && takes("-");
    const bool whole = takeDigits(1), fraction = takes(".,") && takeDigits(10);
    if (!whole && !fraction)
        return std::nullopt;
    int exponent = 0;
    if (text.size() > 1 && takes("eE")) {
        takes("+");
        text.remove_prefix(std::from_chars(text.data(), text.data() + text.size(), exponent).ptr -
                           text.data());
    }
    return (negative ? -digits : digits) / divisor *
           (exponent == 0 ? 1 : std::pow(10.0, std::clamp(exponent, -30, 30)));
}

std::string formatFixed(double value, int decimals) {
    std::ostringstream text;
    text.imbue(std::locale::classic());
    text << std::fixed << std::setprecision(decimals) << value;
    return text.str();
}

std::string formatBytes(std::uint64_t bytes) {
    const auto size = static_cast<double>(bytes);
    if (size >= 1e9)
        return formatFixed(size / 1e9, 1) + " GB";
    return size >= 1e6 ? formatFixed(size / 1e6, size < 1e7 ? 1 : 0) + " MB"
                       : formatFixed(size / 1e3, 0) + " kB";
}

std::string counted(std::uint64_t count, std::string_view noun) {
    return std::to_string(count).append(" ").append(noun).append(count == 1 ? "" : "s");
}

std::string noteName(int note) {
    static constexpr std::array names{"C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"};
    const int step = (note % 12 + 12) % 12;
    return names[step] + std::to_string((note - step) / 12 - 1);
}

std::string threeDigits(int number) {
    const auto digits = std::to_string(number);
    return std::string(3 - std::min<std::size_t>(3, digits.size()), '0') + digits;
}

} // namespace pallet
