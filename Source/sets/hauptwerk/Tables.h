#pragma once

#include "base/Error.h"

#include <functional>
#include <memory>
#include <optional>
#include <utility>

namespace pallet::hauptwerk {

/// A field by both its names: "b RankID" is `b` in the compact form.
struct Field {
    consteval Field(const char* both) // NOLINT(google-explicit-constructor)
        : letter(hash(std::string_view(both).substr(0, std::string_view(both).find(' ')))),
          name(hash(std::string_view(both).substr(std::string_view(both).find(' ') + 1))) {}

    static constexpr std::uint64_t hash(std::string_view text) {
        std::uint64_t sum = 0xcbf29ce484222325;
        for (const char c : text)
            sum = (sum ^ static_cast<unsigned char>(c)) * 0x100000001b3;
        return sum;
    }

    std::uint64_t letter, name;
};

/// What is absent, empty or senseless has its usual value, and a number is held to its range.
class Row {
public:
    [[nodiscard]] std::string_view raw(Field field) const;
    /// On one line, and trimmed.
    [[nodiscard]] std::string text(Field field) const;
    [[nodiscard]] double number(Field field, double low, double high, double usual) const;
    [[nodiscard]] int integer(Field field, int low, int high, int usual) const {
        return static_cast<int>(number(field, low, high, usual));
    }
    /// 0 for none.
    [[nodiscard]] int id(Field field) const { return integer(field, 0, INT32_MAX, 0); }
    /// An upper bound, of which a negative one is no bound.
    [[nodiscard]] int ceiling(Field field, int highest) const {
        const int stated = integer(field, -1, highest, highest);
        return stated < 0 ? highest : stated;
    }
    [[nodiscard]] bool flag(Field field, bool usual = false) const;
    /// Whether a field with one of these letters, or with that in its name, is a number other than 0.
    [[nodiscard]] bool statesAny(std::string_view letters, std::string_view partOfName) const;

private:
    friend class Tables;
    struct Stated {
        std::uint64_t key;
        const char *name, *value;
    };
    std::vector<Stated> fields;
};

/// A definition's tables, in the long or the compact form. No entity but XML's own is resolved, and nothing
/// outside the text is read.
class Tables {
public:
    /// Throws an Error unless the text is an organ's definition.
    Tables(std::string fileName, std::string text, Warnings& sink);
    ~Tables();
    Tables(const Tables&) = delete;
    Tables& operator=(const Tables&) = delete;

    void forEach(std::string_view table, const std::function<void(const Row&)>& visit) const;

    void warn(const std::string& cause) const { warnings.add(name + ": " + cause); }
    /// Notes something that Pallet does not play, and that a player could miss.
    void leaveOut(std::string_view what) const;
    /// Names all of that in one warning.
    void warnOfLeftOut() const;
    [[nodiscard]] bool hasRows(std::string_view table) const;
    [[noreturn]] void refuse(const std::string& cause) const { throw Error(name, cause); }
    void insistWithin(std::size_t count, std::size_t limit, const char* what) const;

    const std::string name;

private:
    struct Parsed;
    std::unique_ptr<Parsed> parsed;
    Warnings& warnings;
};

/// The first few in quotes, and how many more there are.
std::string listSome(const std::vector<std::string>& names);

/// The rows of one table, by their IDs.
template <class Item>
class Indexed {
public:
    Indexed(const Tables& source, const char* what) : tables(source), kind(what) {}

    /// A row without an ID, or with one that is taken, is dropped.
    void add(int id, Item item) {
        if (id != 0 && places.try_emplace(id, static_cast<int>(items.size())).second)
            items.push_back(std::move(item));
        else
            tables.warn(std::string("a row of ") + kind + " has no ID of its own (" + std::to_string(id) +
                        "), and is dropped");
    }

    /// Its place in `items`; -1 for 0, and with a warning for an ID that dangles.
    [[nodiscard]] int find(int id) const {
        const auto found = places.find(id);
        if (found == places.end() && id != 0)
            tables.warn("refers to " + std::string(kind) + " " + std::to_string(id) +
                        ", which it does not have");
        return found != places.end() ? found->second : -1;
    }

    Item& operator[](int place) { return items[place]; }
    const Item& operator[](int place) const { return items[place]; }
    [[nodiscard]] int size() const { return static_cast<int>(items.size()); }

    std::vector<Item> items;

private:
    const Tables& tables;
    const char* kind;
    std::unordered_map<int, int> places;
};

} // namespace pallet::hauptwerk
