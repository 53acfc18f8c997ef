#pragma once

#include "console/midi/Binding.h"

#include <atomic>
#include <memory>
#include <span>
#include <unordered_map>

namespace pallet {

/// All the bindings, laid out so that a message finds its own at once. It never changes, but for the times of
/// debouncing.
class BindingTable {
public:
    struct Entry {
        MidiTarget target;
        Rule rule;
        std::uint8_t device;
        int channel, low, high, first, last, shift, debounceMs;
        bool latches;
        mutable double lastSeconds = -1e9; ///< the audio thread's
    };

    explicit BindingTable(const BindingsByTarget& bindings);

    /// Those of one target lie together, in their order.
    [[nodiscard]] std::span<const Entry> find(Signal signal) const;

    std::vector<Entry> keyboards;

private:
    std::unordered_map<std::uint64_t, std::vector<Entry>> entries;
};

} // namespace pallet
