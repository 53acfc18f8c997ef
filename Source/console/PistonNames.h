#pragma once

#include "base/ThreadChecks.h"

#include <algorithm>
#include <atomic>
#include <string>
#include <vector>

namespace pallet {

/// What the player calls each of the Slots. A slot holds only the number of its text, so that the audio
/// thread can move names along with their frames.
class PistonNames {
public:
    explicit PistonNames(int slots) : numbers(slots) {}

    /// These two are not for the audio thread. Empty is no name.
    [[nodiscard]] std::string of(int slot) const {
        const std::scoped_lock lock(mutex);
        return texts[numbers[slot]];
    }
    void give(int slot, const std::string& name) {
        const std::scoped_lock lock(mutex);
        const auto known = std::ranges::find(texts, name);
        numbers[slot] = static_cast<std::uint32_t>(known - texts.begin());
        if (known == texts.end())
            texts.push_back(name);
    }

    void copy(int from, int to) { numbers[to] = numbers[from].load(); }
    void clear(int slot) { numbers[slot] = 0; }

private:
    std::vector<std::atomic<std::uint32_t>> numbers;
    mutable Mutex mutex;
    std::vector<std::string> texts{""};
};

} // namespace pallet
