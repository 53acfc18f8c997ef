#pragma once

#include "organ/SwitchLogic.h"

#include <bitset>
#include <utility>

namespace pallet {

/// A velocity for each key of a manual's compass; 0 is up.
using KeyVelocities = std::array<std::uint8_t, Manual::mostKeys>;

/// Turns the keys that are played into the keys that sound. It works everything out afresh from what is held,
/// so no order of keys and couplers can leave a note stuck, and a ring of couplers ends when it adds nothing
/// new. An added coupler's notes go on through a set's wiring, as a finger's would, but through no coupler.
class Couplers {
public:
    explicit Couplers(const Organ& description);

    /// Fit for the audio thread.
    void couple(const std::vector<KeyVelocities>& played, const ControlStates& states, double nowSeconds);
    [[nodiscard]] const KeyVelocities& sounding(int manual) const { return sounds[manual]; }

private:
    /// A bit for each Coupler::Way, and above those the same for wiring.
    using Ways = std::uint16_t;
    struct Key {
        std::uint8_t velocity = 0;
        bool queued = false;
        Ways ways = 0; ///< the kinds of coupler that it may enter
    };
    /// A bass or melody coupler remembers, so that it does not jump to an inner voice during a rest.
    struct Extreme {
        std::bitset<Manual::mostKeys> held;
        std::array<double, Manual::mostKeys> pressedAt{};
        int coupled = none, latest = none;
        double leaderPressedAt = 0; ///< of the key that was last coupled
    };

    [[nodiscard]] bool admits(const Coupler& coupler, int key) const;
    void engage(const ControlStates& states);
    void deliver(const Coupler& coupler, int key, std::uint8_t passesInto);
    void arrive(int manual, int key, std::uint8_t velocity, Ways ways);
    void passOn();
    void coupleExtreme(const Coupler& coupler, Extreme& state, double nowSeconds);

    const Organ& organ;
    std::vector<std::array<Key, Manual::mostKeys>> keys;
    std::vector<KeyVelocities> sounds;
    std::vector<std::vector<const Coupler*>> engaged; // for each manual
    std::vector<std::pair<const Coupler*, Extreme>> extremes;
    std::vector<std::pair<int, int>> queue;
    // A bit for each manual: whose own keys are silent, are so by an added coupler, or reach its stops only
    // by wiring.
    std::uint32_t unisonsOff = 0, addedUnisonsOff = 0, rewired = 0;
};

} // namespace pallet
