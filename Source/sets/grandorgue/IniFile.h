#pragma once

#include "base/Error.h"

#include <functional>
#include <optional>
#include <unordered_map>

namespace pallet {

bool isGzip(std::string_view bytes);
/// The bytes as they are, or inflated if they are gzipped.
std::string unpacked(const std::string& name, std::string_view bytes);

/// One `[Section]` of a definition. Keys match exactly first and then in any case; the last duplicate wins.
/// A value whose meaning is plain is taken, with a warning if it was irregular. Anything else is an Error
/// that gives the file, line, section and key.
class IniSection {
public:
    IniSection(const std::string& file, std::string_view title, int firstLine, Warnings& sink)
        : fileName(&file), name(title), line(firstLine), warnings(&sink) {}

    [[nodiscard]] std::optional<std::string_view> find(std::string_view key) const;
    [[nodiscard]] bool has(std::string_view key) const { return find(key).has_value(); }
    [[nodiscard]] std::string text(std::string_view key, std::string_view fallback = {}) const;

    /// For counts and references, where a wrong number has no plain meaning. Without a fallback it is
    /// required.
    [[nodiscard]] int integer(std::string_view key, int low, int high,
                              std::optional<int> fallback = {}) const;
    /// For amounts, which are clamped to their range.
    [[nodiscard]] double number(std::string_view key, double low, double high, double fallback) const;
    [[nodiscard]] int wholeNumber(std::string_view key, int low, int high, int fallback) const {
        return static_cast<int>(number(key, low, high, fallback));
    }
    [[nodiscard]] bool flag(std::string_view key, bool fallback) const;
    /// The index of the value among `words`; the first where the key is absent.
    [[nodiscard]] std::size_t choice(std::string_view key,
                                     std::initializer_list<std::string_view> words) const;

    /// Warns about each key that GrandOrgue would insist on and that is absent.
    void expect(std::initializer_list<std::string_view> keys) const;

    [[noreturn]] void fail(std::string_view key, const std::string& cause) const;
    /// Warnings of one `kind` are counted together. It is the key's and the cause's, unless given.
    void warn(std::string_view key, const std::string& cause, const std::string& kind = {}) const;
    /// Whether anything has been asked of it that it has.
    [[nodiscard]] bool inUse() const { return used; }
    [[nodiscard]] std::string_view title() const { return name; }
    /// For what only concerns the display: never a warning, and the fallback for anything but a number.
    [[nodiscard]] int displayNumber(std::string_view key, int fallback = -1) const;
    /// Even without a value.
    [[nodiscard]] bool lists(std::string_view key) const { return entryFor(key) != nullptr; }

private:
    friend class IniFile;
    struct Entry {
        std::uint64_t hash;
        std::string_view key, value;
        int line;
        mutable bool read = false;
    };

    [[nodiscard]] const Entry* entryFor(std::string_view key) const;
    [[nodiscard]] std::optional<double> parse(std::string_view key) const;
    [[nodiscard]] std::string place(std::string_view key) const;

    const std::string* fileName;
    std::string_view name;
    int line;
    mutable bool used = false;
    Warnings* warnings;
    std::vector<Entry> entries; // sorted by hash, and otherwise in the file's order
};

/// The syntax of definitions, package indexes and shipped settings: plain or gzipped, in any usual encoding.
class IniFile {
public:
    IniFile(std::string fileName, std::string_view bytes, Warnings& sink);
    IniFile(const IniFile&) = delete;
    IniFile& operator=(const IniFile&) = delete;

    [[nodiscard]] const std::string& name() const { return file; }
    [[nodiscard]] const IniSection* find(std::string_view section) const;
    /// Blames `key` of `referrer` if the section is missing.
    [[nodiscard]] const IniSection& require(const std::string& section, const IniSection& referrer,
                                            std::string_view key) const;

    /// Calls `visit(section, key, value)` for each key that nothing has asked for, in the file's order.
    void forEachUnread(
        const std::function<void(const IniSection&, std::string_view, std::string_view)>& visit) const;

private:
    void readLine(std::string_view line, int number);

    std::string file, content;
    Warnings& warnings;
    std::vector<IniSection> sections;
    std::unordered_map<std::string, std::size_t> sectionIndex;
    std::size_t current = 0, keyCount = 0;
};

} // namespace pallet
