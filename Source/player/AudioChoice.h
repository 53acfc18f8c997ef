#pragma once

#include "base/ThreadChecks.h"

#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace pallet {

/// Where the front end that has the sound cards meets one that only shows them. Any thread but the audio
/// thread.
class AudioChoice {
public:
    struct Cards {
        std::vector<std::string> names;
        std::string present; ///< empty while none plays
        std::vector<int> blockChoices;
        int blockFrames = 0;
        double rateHz = 0;

        bool operator==(const Cards&) const = default;
    };
    struct Wish {
        std::string name;
        int blockFrames = 0;
    };

    void show(Cards now) {
        const std::scoped_lock lock(mutex);
        shown = std::move(now);
    }
    [[nodiscard]] Cards cards() const {
        const std::scoped_lock lock(mutex);
        return shown;
    }

    void ask(Wish wanted) {
        const std::scoped_lock lock(mutex);
        wish = std::move(wanted);
    }
    std::optional<Wish> takeWish() {
        const std::scoped_lock lock(mutex);
        return std::exchange(wish, std::nullopt);
    }

private:
    mutable Mutex mutex;
    Cards shown;
    std::optional<Wish> wish;
};

} // namespace pallet
