#include "base/Text.h"
#include "import/Readers.h"
#include "sets/grandorgue/Combinations.h"

namespace pallet {
namespace {

void importPositions(const IniFile& file, Console& console) {
    const Organ& organ = console.organ;
    ControlStates states(organ.controls.size());
    for (int control = 0; control < countOf(states); ++control) {
        const auto* section = file.find(organ.controls[control].section);
        const bool now = console.registration.isOn(control);
        const bool follows = section != nullptr && !console.registration.staysOn(control);
        states[control] = (follows ? section->flag("DefaultToEngaged", now) : now) ? 1 : 0;
    }
    console.registration.setAll(states);
    for (int enclosure = 0; enclosure < countOf(organ.enclosures); ++enclosure)
        if (const auto* section = file.find("Enclosure" + threeDigits(enclosure + 1));
            section != nullptr && section->has("Value"))
            console.registration.setSwell(enclosure,
                                          static_cast<float>(section->number("Value", 0, 127, 127)) / 127);
}

} // namespace

void importCmbCombinations(const IniFile& file, Console& console) {
    const Organ& organ = console.organ;
    const Slots& slots = console.registration.slots;
    const CombinationReader reader(organ);
    const auto take = [&](const std::string& name, int slot, int manual) {
        const auto* section = file.find(name);
        if (section == nullptr || !section->has("NumberOfStops"))
            return;
        // GrandOrgue also writes the two thousand that were never set.
        if (const auto settings = reader.read(*section, manual); settings.empty() && slot >= slots.frame(0))
            console.registration.resetCombination(slot);
        else
            console.registration.setCombination(slot, settings);
    };
    for (int slot = 0; slot < countOf(organ.pistons); ++slot)
        if (const Piston& piston = organ.pistons[slot];
            !piston.locked && !piston.section.empty() && piston.kind != Piston::Kind::reversible)
            take(piston.section, slot, piston.manual);
    const auto counting = [](int index) { return index < 999 ? threeDigits(index + 1) : "1000"; };
    for (int index = 0; index < Slots::frames; ++index) {
        take("FrameGeneral" + counting(index), slots.frame(index), none);
        take("SetterGeneral" + counting(index), slots.general(0, index), none);
    }
    for (int number = 0; number <= countOf(organ.manuals); ++number)
        for (int index = 0, manual = organ.manualIndex(number);
             manual != none && index < Slots::banks * Slots::divisionals; ++index)
            take("Setter" + threeDigits(number) + "Divisional" + threeDigits(index),
                 slots.divisional(manual, 0, index), manual);
    for (int programme = 0; programme < Slots::programmes; ++programme) {
        for (int step = 0; step < Slots::steps; ++step)
            take("SetterCrescendo" + std::to_string(programme + 1) + "_" + counting(step),
                 slots.step(programme, step), none);
        if (const auto* section = file.find("SetterCrescendo" + std::to_string(programme)))
            console.setter.adds[programme] = !section->flag("OverrideMode", true);
    }
    importPositions(file, console);
}

} // namespace pallet
