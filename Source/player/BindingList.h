#pragma once

#include "player/LearnMenu.h"

namespace pallet {

/// "channel 1", "channels 1, 3", "any channel" or "no channel".
std::string describeChannels(std::uint16_t channels);

/// A line of the table of all that MIDI works, and all that is sent.
struct BindingRow {
    MidiTarget target;
    MidiMap::Way way = MidiMap::in;
    /// None for what a manual or a shoe answers without having been learnt.
    std::optional<MidiBinding> binding;
    std::string control, direction, device, message;

    bool operator==(const BindingRow&) const = default;
};

/// A number of a binding that can be typed in.
struct BindingNumber {
    std::string label;
    int MidiBinding::*member = nullptr;
    int least = 0, most = 127; ///< as shown
    int offset = 0;            ///< what is shown less what is stored
    bool zeroIsAny = false;

    bool operator==(const BindingNumber&) const = default;
};

/// Those that mean something for this row.
std::vector<BindingNumber> numbersOf(const BindingRow& row);

/// Only the rows that hold all the words. These calls are for any thread but the audio thread.
std::vector<BindingRow> listBindings(const Console& console, const std::string& words = {});
/// With none it is forgotten. Nothing happens if the row is out of date.
void changeBinding(Console& console, const BindingRow& row, const std::optional<MidiBinding>& wanted);
/// All else that can be done to that row.
std::vector<MenuItem> rowMenu(const std::shared_ptr<Console>& console, const BindingRow& row);
/// Everything that can be learnt, by kind and division. Choosing one starts its lesson.
std::vector<MenuItem> learnableControls(const std::shared_ptr<Console>& console);

} // namespace pallet
