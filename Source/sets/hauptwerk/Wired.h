#pragma once

#include "console/midi/Binding.h"
#include "sets/hauptwerk/Levels.h"
#include "sets/hauptwerk/Names.h"

namespace pallet::hauptwerk {

/// What the definition's switches and levers have become in the organ.
struct Wired {
    /// Nothing for a switch that works nothing that is offered, and for a lamp that never changes.
    [[nodiscard]] MidiTarget targetOfSwitch(int index) const;
    /// Likewise.
    [[nodiscard]] MidiTarget targetOfLever(int lever) const;
    /// Notes the wired controls that a hand could move, and that do nothing here.
    void noteIdle(const Tables& tables) const;

    const Network& network;
    const Keyboards& keyboards;
    Logic& logic;
    Levels& levels;
    const Names& names;
    const std::map<int, MidiTarget>& buttons;
    const std::map<int, std::string>& captions;
    std::map<int, int> gauges; ///< a chest for each lever
    std::set<int> emptyCrescendos;
    const Organ& organ;
};

} // namespace pallet::hauptwerk
