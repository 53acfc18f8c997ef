#pragma once

#include "console/Slots.h"
#include "console/midi/Binding.h"

namespace pallet {

/// The stored name of each part of an organ, each different, and as the first release gave it.
class PartNames {
public:
    explicit PartNames(const Organ& organ);

    /// Empty for a computed control.
    [[nodiscard]] std::string of(MidiTarget target) const;
    /// The name under which its bindings hold for every organ; empty for what is this organ's alone.
    [[nodiscard]] std::string shared(MidiTarget target) const;

    /// Whether a control's name is that of one that Pallet has added, and so says nothing of the set.
    [[nodiscard]] static bool isAdded(std::string_view control) { return control.starts_with(addedMark); }

    std::vector<std::string> manuals, controls, swells;
    std::vector<std::string> pistons; ///< for all Slots

private:
    static constexpr const char* addedMark = "(added) ";

    [[nodiscard]] std::string ofAdded(const Organ& organ, int control) const;
    std::string distinct(const char* kind, const std::string& name);
    void nameSetter(const Slots& slots);

    std::map<std::string, int> uses;
    std::vector<std::string> shoes;
};

} // namespace pallet
