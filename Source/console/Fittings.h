#pragma once

#include <atomic>
#include <cstdint>
#include <vector>

namespace pallet {

/// What the player has chosen to have on an organ's console. Any thread, without a lock.
class Fittings {
public:
    explicit Fittings(std::size_t controls) : shown(controls) {}

    /// Whether an added coupler stands among the stops.
    [[nodiscard]] bool shows(int control) const { return shown[control]; }
    void show(int control, bool wanted) { put(shown[control], wanted); }

    /// Whether a general or a frame also stores which division each keyboard plays.
    [[nodiscard]] bool storesTransfers() const { return transfers; }
    void storeTransfers(bool wanted) { put(transfers, wanted); }

    [[nodiscard]] std::uint32_t revision() const { return changes; }

private:
    void put(std::atomic<bool>& choice, bool wanted) { changes += choice.exchange(wanted) != wanted ? 1 : 0; }

    std::vector<std::atomic<bool>> shown;
    std::atomic<bool> transfers = false;
    std::atomic<std::uint32_t> changes = 0;
};

} // namespace pallet
