#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

/// All text inside Pallet is UTF-8, and nothing here depends on the locale.
namespace pallet {

/// Reads UTF-8 or UTF-16, with or without a mark, and otherwise Windows-1252 (which covers ISO-8859-1).
std::string decodeText(std::string_view bytes);

/// Whether the bytes are ASCII, UTF-8 or UTF-16, and so need no code page.
bool isUnicode(std::string_view bytes);
/// Whether they are UTF-16, or begin with UTF-8's mark.
bool declaresUnicode(std::string_view bytes);

/// The characters of UTF-8 text.
std::u32string characters(std::string_view text);

/// A form in which names that differ only in letter case or Unicode composition are equal.
std::string foldName(std::string_view name);

/// Names as people type them: any case, and without the blanks and hyphens that break a label over two lines.
std::string spokenForm(std::string_view name);

/// Whether a name holds one of these folded words, or parts of words.
bool mentions(std::string_view name, std::initializer_list<std::string_view> words);

/// Whether a name holds each of the words that a player has typed, in any case.
bool holdsAllWords(std::string_view name, std::string_view words);

std::string lowerAscii(std::string_view text);
/// Only those of ASCII, in small letters.
std::string lettersAndDigits(std::string_view name);
std::string_view trim(std::string_view text);

/// Valid UTF-8 on one line, with control characters replaced, so that it cannot steer a terminal.
std::string printable(std::string_view text);

/// Printable, and safe in XML content and attributes.
std::string escapeXml(std::string_view text);

std::size_t editDistance(std::string_view a, std::string_view b);

/// Takes a decimal number from the front of the text, with a point or a comma, and any exponent.
std::optional<double> takeNumber(std::string_view& text);

std::string formatFixed(double value, int decimals);
std::string formatBytes(std::uint64_t bytes);

/// "1 pipe", "2 pipes".
std::string counted(std::uint64_t count, std::string_view noun);
/// "C4" for 60.
std::string noteName(int note);

/// "007" for 7.
std::string threeDigits(int number);

} // namespace pallet
