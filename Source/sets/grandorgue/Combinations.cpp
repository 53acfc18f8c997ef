#include "sets/grandorgue/Combinations.h"

#include "console/Slots.h"
#include "organ/AddedControls.h"
#include "sets/grandorgue/DefinitionContext.h"

#include <numeric>

namespace pallet {

using definition::mostOfAKind;

std::vector<TheirCoupler> theirCouplers(const Organ& organ, int keyboard) {
    constexpr std::array sections{"T16", "T8", "T4", "BAS", "MEL"}, recorded{"16", "8", "4", "B", "M"},
        captions{"16", "8", "4", "BAS", "MEL"};
    const int source = organ.manuals[keyboard].pedal ? 0 : keyboard + 1;
    std::vector<TheirCoupler> all;
    for (int number = 0; number <= countOf(organ.manuals); ++number) {
        const int division = organ.manualIndex(number);
        const std::string section = "SetterManual" + threeDigits(source) + "Coupler" + threeDigits(number),
                          name = "S" + std::to_string(source) + "M" + std::to_string(number) + "C";
        for (int kind = 0; division != none && kind < AddedCoupler::kinds; ++kind) {
            const AddedCoupler own{keyboard, division, static_cast<AddedCoupler::Kind>(kind)};
            all.push_back({controlOf(organ, own), section + sections.at(kind), name + recorded.at(kind),
                           own.isUnisonOff() ? "U.O." : captions.at(kind)});
        }
    }
    return all;
}

CombinationReader::CombinationReader(const Organ& described, Source source)
    : switches(described.switches), organ(described), lists(organ.lists) {
    for (int manual = 0; source == Source::settings && manual < countOf(lists); ++manual)
        for (const TheirCoupler& coupler : theirCouplers(organ, manual))
            lists[manual].couplers.push_back(coupler.control);
    std::iota(switches.begin(), switches.end(), 0);
    for (const auto& tremulant : organ.tremulants)
        tremulants.push_back(tremulant.control);
    for (const auto& coupler : organ.divisionalCouplers)
        divisionalCouplers.push_back(coupler.control);
}

/// The number under `key` is a position in `list`, and its sign says on or off.
void CombinationReader::add(const IniSection& section, const std::string& key, const std::vector<int>& list,
                            std::vector<Piston::Setting>& settings) const {
    const int number = section.wholeNumber(key, -mostOfAKind, mostOfAKind, 0);
    // Its settings list all of GrandOrgue's own couplers as off, also those of its coupling manuals.
    if (number < -countOf(list) && key.starts_with("Coupler"))
        return;
    if (number == 0 || std::abs(number) > countOf(list))
        section.warn(key, "names nothing that the organ has; skipped");
    else if (const int control = list[std::abs(number) - 1];
             control >= countOf(organ.controls) || organ.controls[control].isInput())
        settings.push_back({control, number > 0});
}

const ManualLists& CombinationReader::listsUnder(const IniSection& section,
                                                 const std::string& manualKey) const {
    static const ManualLists nothing;
    const int manual = organ.manualIndex(section.wholeNumber(manualKey, none, mostOfAKind, none));
    return manual == none ? nothing : lists[manual];
}

std::vector<Piston::Setting> CombinationReader::read(const IniSection& section, int manual) const {
    std::vector<Piston::Setting> settings;
    const auto readAll = [&](const char* countKey, const std::string& stem,
                             std::vector<int> ManualLists::*ofManual, const std::vector<int>* ofOrgan) {
        for (int n = 1, count = section.wholeNumber(countKey, 0, mostOfAKind, 0); n <= count; ++n) {
            const auto manualKey = definition::numbered(stem + "Manual", n);
            if (manual != none)
                add(section, definition::numbered(stem, n), lists[manual].*ofManual, settings);
            else if (ofOrgan != nullptr && (ofOrgan != &switches ||
                                            section.wholeNumber(manualKey, none, mostOfAKind, none) == none))
                add(section, definition::numbered(stem + "Number", n), *ofOrgan, settings);
            else
                add(section, definition::numbered(stem + "Number", n),
                    listsUnder(section, manualKey).*ofManual, settings);
        }
    };
    readAll("NumberOfStops", "Stop", &ManualLists::stops, nullptr);
    readAll("NumberOfCouplers", "Coupler", &ManualLists::couplers, nullptr);
    readAll("NumberOfTremulants", "Tremulant", &ManualLists::tremulants, &tremulants);
    readAll("NumberOfSwitches", "Switch", &ManualLists::switches, &switches);
    if (manual == none)
        readAll("NumberOfDivisionalCouplers", "DivisionalCoupler", &ManualLists::couplers,
                &divisionalCouplers);
    return settings;
}

std::vector<Piston::Setting> CombinationReader::readReversible(const IniSection& section) const {
    const ManualLists& own = listsUnder(section, "ManualNumber");
    const std::array kinds{&own.stops, &own.couplers, &tremulants, &switches};
    std::vector<Piston::Setting> settings;
    add(section, "ObjectNumber",
        *kinds[section.choice("ObjectType", {"Stop", "Coupler", "Tremulant", "Switch"})], settings);
    return settings;
}

std::map<int, CombinationReader::SetterSection> CombinationReader::readSetter(const IniFile& file) const {
    const Slots slots(organ);
    std::map<int, SetterSection> found;
    const auto take = [&](const std::string& name, int slot, int manual) {
        if (const auto* section = file.find(name); section != nullptr && section->has("NumberOfStops") &&
                                                   !organ.lockedSetterPlaces.contains(slot - slots.frame(0)))
            found[slot - slots.frame(0)] = {read(*section, manual), section->flag("Protected", false)};
    };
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
    for (int programme = 0; programme < Slots::programmes; ++programme)
        for (int step = 0; step < Slots::steps; ++step)
            take("SetterCrescendo" + std::to_string(programme + 1) + "_" + counting(step),
                 slots.step(programme, step), none);
    return found;
}

std::optional<bool> CombinationReader::crescendoAdds(const IniFile& file, int programme) {
    const auto* section = file.find("SetterCrescendo" + std::to_string(programme));
    return section != nullptr ? std::optional(!section->flag("OverrideMode", true)) : std::nullopt;
}

} // namespace pallet
