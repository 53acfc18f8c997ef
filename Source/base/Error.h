#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>

namespace pallet {

/// A fault in the user's input. The message is one line that names the file and the cause.
class Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
    Error(const std::string& file, const std::string& cause) : std::runtime_error(file + ": " + cause) {}
};

/// Thrown through long work when the user gives up on it.
class Cancelled : public std::runtime_error {
public:
    Cancelled() : std::runtime_error("cancelled") {}
};

/// Faults that did not stop the work. Repeats are dropped, and many of one kind become one line with a count.
class Warnings {
public:
    /// Messages are of one kind if, after their last colon, they differ only in numbers and quoted text.
    void add(const std::string& message) { add(message, kindOf(message)); }
    void add(const std::string& message, const std::string& kind);
    [[nodiscard]] std::vector<std::string> lines() const;

    static std::string kindOf(std::string_view message);

private:
    struct Kind {
        std::vector<std::string> first;
        std::size_t count = 0;
    };

    std::vector<Kind> kinds;
    std::unordered_map<std::string, std::size_t> kindIndex;
    std::unordered_set<std::size_t> seen;
    std::size_t dropped = 0;
};

} // namespace pallet
