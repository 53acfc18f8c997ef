#include "sets/grandorgue/IniFile.h"

#include "base/Limits.h"
#include "base/Text.h"

#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <memory>
#include <span>

namespace pallet {
namespace {

std::string inflateGzip(const std::string& name, std::string_view packed) {
    constexpr int gzipWindow = 16 + MAX_WBITS;
    z_stream stream{.next_in = reinterpret_cast<const Bytef*>(packed.data()),
                    .avail_in = static_cast<uInt>(packed.size())};
    if (inflateInit2(&stream, gzipWindow) != Z_OK)
        throw std::bad_alloc();
    const std::unique_ptr<z_stream, int (*)(z_stream*)> closer(&stream, inflateEnd);
    std::string text;
    std::array<Bytef, 1 << 16> chunk{};
    for (int status = Z_OK; status != Z_STREAM_END;) {
        stream.next_out = chunk.data();
        stream.avail_out = chunk.size();
        status = inflate(&stream, Z_NO_FLUSH);
        if (status != Z_OK && status != Z_STREAM_END)
            throw Error(name, "truncated or damaged gzip data");
        if (stream.total_out > limits::definitionBytes)
            throw Error(name, "inflates past the limit of " + std::to_string(limits::definitionBytes >> 20) +
                                  " MiB");
        text.append(reinterpret_cast<const char*>(chunk.data()), chunk.size() - stream.avail_out);
    }
    return text;
}

std::uint64_t hashIgnoringCase(std::string_view key) {
    std::uint64_t hash = 0xcbf29ce484222325; // FNV-1a
    for (const char c : key)
        hash = (hash ^ static_cast<unsigned char>(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c)) * 0x100000001b3;
    return hash;
}

std::string quoteValue(std::string_view value) {
    constexpr std::size_t longest = 60;
    return '"' + printable(value.substr(0, longest)) + (value.size() > longest ? "...\"" : "\"");
}

} // namespace

bool isGzip(std::string_view bytes) {
    return bytes.starts_with("\x1f\x8b");
}

std::string unpacked(const std::string& name, std::string_view bytes) {
    return isGzip(bytes) ? inflateGzip(name, bytes) : std::string(bytes);
}

const IniSection::Entry* IniSection::entryFor(std::string_view key) const {
    const auto alike = std::equal_range(entries.begin(), entries.end(), Entry{.hash = hashIgnoringCase(key)},
                                        [](const Entry& a, const Entry& b) { return a.hash < b.hash; });
    const Entry* best = nullptr;
    for (const Entry& entry : std::span(alike.first, alike.second)) {
        used = entry.read = true;
        if (entry.key == key || best == nullptr || best->key != key)
            best = &entry;
    }
    return best;
}

std::optional<std::string_view> IniSection::find(std::string_view key) const {
    const Entry* entry = entryFor(key);
    return entry != nullptr && !entry->value.empty() ? std::optional(entry->value) : std::nullopt;
}

std::string IniSection::text(std::string_view key, std::string_view fallback) const {
    constexpr std::size_t longest = 1024;
    return printable(find(key).value_or(fallback).substr(0, longest));
}

std::optional<double> IniSection::parse(std::string_view key) const {
    const auto written = find(key).value_or("");
    auto rest = written;
    const auto value = takeNumber(rest);
    if (value && !rest.empty())
        warn(key, quoteValue(written) + " has text after its number, which is ignored");
    return value;
}

int IniSection::integer(std::string_view key, int low, int high, std::optional<int> fallback) const {
    const auto written = find(key);
    if (!written && fallback)
        return *fallback;
    if (!written)
        fail(key, "is missing");
    const auto value = parse(key);
    if (!value)
        fail(key, quoteValue(*written) + " is not a number");
    if (*value < low || *value >= high + 1.0)
        fail(key,
             quoteValue(*written) + " is outside " + std::to_string(low) + " to " + std::to_string(high));
    return static_cast<int>(*value);
}

double IniSection::number(std::string_view key, double low, double high, double fallback) const {
    const auto written = find(key);
    if (!written)
        return fallback;
    const auto value = parse(key);
    if (!value) {
        warn(key, quoteValue(*written) + " is not a number; ignored");
        return fallback;
    }
    const double allowed = std::clamp(*value, low, high);
    if (*value < low || *value > high)
        warn(key, quoteValue(*written) + " is out of range; " + formatFixed(allowed, 0) + " is used");
    return allowed;
}

bool IniSection::flag(std::string_view key, bool fallback) const {
    const auto written = find(key);
    if (!written)
        return fallback;
    const auto word = lowerAscii(*written);
    if (word[0] == 'y' || word[0] == 'n')
        return word[0] == 'y';
    const bool yes = word == "1" || word == "true" || word == "on";
    if (!yes && word != "0" && word != "false" && word != "off")
        fail(key, quoteValue(*written) + " is neither Y nor N");
    warn(key, quoteValue(*written) + (yes ? " is read as Y" : " is read as N"));
    return yes;
}

std::size_t IniSection::choice(std::string_view key, std::initializer_list<std::string_view> words) const {
    const auto written = find(key).value_or(*words.begin());
    std::string known;
    for (const auto& word : words) {
        if (lowerAscii(word) == lowerAscii(written))
            return &word - words.begin();
        known += (known.empty() ? "" : ", ") + std::string(word);
    }
    fail(key, quoteValue(written) + " is not one of " + known);
}

void IniSection::expect(std::initializer_list<std::string_view> keys) const {
    for (const auto key : keys)
        if (entryFor(key) == nullptr)
            warn(key, "is missing; its usual value is assumed");
}

std::string IniSection::place(std::string_view key) const {
    const Entry* entry = entryFor(key);
    return *fileName + ":" + std::to_string(entry != nullptr ? entry->line : line) + ": [" + printable(name) +
           "] " + printable(key);
}

void IniSection::fail(std::string_view key, const std::string& cause) const {
    throw Error(place(key), cause);
}

void IniSection::warn(std::string_view key, const std::string& cause, const std::string& kind) const {
    warnings->add(place(key) + ": " + cause,
                  kind.empty() ? Warnings::kindOf(lowerAscii(key) + " " + cause) : kind);
}

int IniSection::displayNumber(std::string_view key, int fallback) const {
    auto written = find(key).value_or("");
    return static_cast<int>(std::clamp(takeNumber(written).value_or(fallback), -1e6, 1e6));
}

IniFile::IniFile(std::string fileName, std::string_view bytes, Warnings& sink)
    : file(std::move(fileName)),
      content(isGzip(bytes) ? decodeText(inflateGzip(file, bytes)) : decodeText(bytes)), warnings(sink) {
    std::string_view rest = content;
    for (int number = 1; !rest.empty(); ++number) {
        const auto end =
            std::ranges::find_if(rest, [](char c) { return c == '\n' || c == '\r'; }) - rest.begin();
        const auto line = rest.substr(0, end);
        if (const auto meant = trim(line.substr(0, line.find(';'))); !meant.empty())
            readLine(meant, number);
        rest.remove_prefix(end);
        rest.remove_prefix(rest.starts_with("\r\n") ? 2 : rest.empty() ? 0 : 1);
    }
    for (auto& section : sections)
        std::ranges::stable_sort(section.entries, {}, &IniSection::Entry::hash);
}

void IniFile::readLine(std::string_view line, int number) {
    const auto equals = line.find('='), bracket = line.find(']');
    if (line.front() == '[' && bracket != std::string_view::npos) {
        const auto title = trim(line.substr(1, bracket - 1));
        const auto [known, isNew] = sectionIndex.try_emplace(lowerAscii(title), sections.size());
        if (isNew)
            sections.emplace_back(file, title, number, warnings);
        current = known->second;
        if (sections.size() > limits::sections)
            throw Error(file, "more sections than the limit of " + std::to_string(limits::sections));
        return;
    }
    if (++keyCount > limits::definitionKeys)
        throw Error(file, "more lines than the limit of " + std::to_string(limits::definitionKeys));
    if (line.starts_with('#') || line.starts_with("//")) // remarks, as other formats write them
        return;
    if (equals == std::string_view::npos || sections.empty()) {
        const char* cause =
            sections.empty() ? " comes before any section; skipped" : " is not a key and a value; skipped";
        warnings.add(file + ":" + std::to_string(number) + ": " + quoteValue(line) + cause, cause);
        return;
    }
    const auto key = trim(line.substr(0, equals));
    auto value = trim(line.substr(equals + 1));
    if (value.starts_with('"') && value.find('"', 1) == value.size() - 1) // as Windows copies a path
        value = value.substr(1, value.size() - 2);
    sections[current].entries.push_back({hashIgnoringCase(key), key, value, number});
}

const IniSection* IniFile::find(std::string_view section) const {
    const auto found = sectionIndex.find(lowerAscii(section));
    return found == sectionIndex.end() ? nullptr : &sections[found->second];
}

const IniSection& IniFile::require(const std::string& section, const IniSection& referrer,
                                   std::string_view key) const {
    const auto* found = find(section);
    if (found == nullptr)
        referrer.fail(key, "calls for a section [" + section + "], which is missing");
    return *found;
}

void IniFile::forEachUnread(
    const std::function<void(const IniSection&, std::string_view, std::string_view)>& visit) const {
    for (const auto& section : sections) {
        std::vector<const IniSection::Entry*> unread;
        for (const auto& entry : section.entries)
            if (!entry.read)
                unread.push_back(&entry);
        std::ranges::sort(unread, {}, &IniSection::Entry::line);
        for (const auto* entry : unread)
            visit(section, entry->key, entry->value);
    }
}

} // namespace pallet
