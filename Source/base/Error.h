#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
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

/// Faults that did not stop the work. Repeats are dropped, and past a cap they are only counted.
class Warnings {
public:
    static constexpr std::size_t cap = 500;

    void add(const std::string& message) {
        if (kept.size() == cap)
            ++dropped;
        else if (seen.insert(message).second)
            kept.push_back(message);
    }

    [[nodiscard]] std::vector<std::string> lines() const {
        auto result = kept;
        if (dropped > 0)
            result.push_back("and " + std::to_string(dropped) + " more warnings");
        return result;
    }

private:
    std::vector<std::string> kept;
    std::unordered_set<std::string> seen;
    std::size_t dropped = 0;
};

} // namespace pallet
