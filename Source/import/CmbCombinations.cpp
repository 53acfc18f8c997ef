#include "base/Text.h"
#include "import/Readers.h"
#include "sets/grandorgue/Combinations.h"

namespace pallet {
namespace {

void importPositions(const IniFile& file, Console& console) {
    const Organ& organ = console.organ;
    ControlStates states(organ.controls.size());
    const auto read = [&](int control, const std::string& name) {
        const auto* section = file.find(name);
        const bool now = console.registration.isOn(control);
        const bool follows = section != nullptr && !console.registration.isFixed(control);
        states[control] = (follows ? section->flag("DefaultToEngaged", now) : now) ? 1 : 0;
    };
    for (int control = 0; control < countOf(states); ++control)
        read(control, organ.controls[control].section);
    for (int manual = 0; manual < countOf(organ.manuals); ++manual)
        for (const TheirCoupler& coupler : theirCouplers(organ, manual))
            read(coupler.control, coupler.section);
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
    // GrandOrgue also writes the two thousand that were never set.
    const auto take = [&](int slot, const std::vector<Piston::Setting>& settings) {
        console.registration.names.clear(slot);
        settings.empty() ? console.registration.emptyCombination(slot)
                         : console.registration.setCombination(slot, settings);
    };
    for (int slot = 0; slot < countOf(organ.pistons); ++slot)
        if (const Piston& piston = organ.pistons[slot];
            !piston.locked && !piston.section.empty() && piston.kind != Piston::Kind::reversible)
            if (const auto* section = file.find(piston.section);
                section != nullptr && section->has("NumberOfStops"))
                take(slot, reader.read(*section, piston.manual));
    for (const auto& [place, own] : reader.readSetter(file))
        take(slots.frame(0) + place, own.settings);
    for (int programme = 0; auto& adds : console.setter.adds)
        adds = CombinationReader::crescendoAdds(file, programme++).value_or(adds);
    importPositions(file, console);
}

} // namespace pallet
