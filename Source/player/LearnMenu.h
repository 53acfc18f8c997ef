#pragma once

#include "console/Console.h"

#include <functional>
#include <memory>

namespace pallet {

/// One line of a menu. It does something, or else it opens further lines.
struct MenuItem {
    std::string label;
    std::function<void()> act;
    bool ticked = false, enabled = true;
    std::vector<MenuItem> items;
};

/// All that can be learnt, changed or forgotten about one control's MIDI. Its acts are for any thread but the
/// audio thread.
std::vector<MenuItem> learnMenu(const std::shared_ptr<Console>& console, MidiTarget target);
/// What can be changed about one of its bindings.
std::vector<MenuItem> bindingMenu(const std::shared_ptr<Console>& console, MidiTarget target,
                                  MidiMap::Way way, const MidiBindings& all, std::size_t index);

} // namespace pallet
