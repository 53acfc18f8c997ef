#include "console/Registration.h"

#include "base/Numbers.h"

namespace pallet {

Registration::Registration(const Organ& description)
    : organ(description), inputs(organ.controls.size()), stored(organ.pistons.size()),
      swells(organ.enclosures.size()), memories(organ.pistons.size() * organ.controls.size()),
      computed(organ.controls.size()) {
    setAll(defaultStates(organ));
    for (std::size_t enclosure = 0; enclosure < swells.size(); ++enclosure)
        swells[enclosure] = static_cast<float>(organ.enclosures[enclosure].startPosition);
    for (int piston = 0; piston < countOf(organ.pistons); ++piston)
        resetCombination(piston);
}

void Registration::resetCombination(int piston) {
    setCombination(piston, organ.pistons[piston].settings);
    stored[piston] = false;
}

void Registration::set(int control, bool on) {
    if (organ.controls[control].isInput() && inputs[control].exchange(on) != on)
        ++changes;
}

void Registration::setAll(const ControlStates& states) {
    ++openings;
    for (std::size_t control = 0; control < inputs.size(); ++control)
        computed[control] = inputs[control] = states[control] != 0;
    ++changes;
}

void Registration::read(ControlStates& states) const {
    for (std::size_t control = 0; control < inputs.size(); ++control)
        states[control] = inputs[control] ? 1 : 0;
    evaluateControls(organ, states);
    for (const auto& coupler : organ.divisionalCouplers)
        computed[coupler.control] = states[coupler.control] != 0;
}

bool Registration::isEngaged(int control) const {
    return organ.controls[control].isInput() ? inputs[control] : computed[control];
}

void Registration::setSwell(int enclosure, float position) {
    position = position > 0 ? std::min(position, 1.0f) : 0; // NaN shuts it
    if (swells[enclosure].exchange(position) != position)
        ++changes;
}

void Registration::setSetting(bool on) {
    setter = on ? Setter::latched : Setter::off;
    ++changes;
}

void Registration::holdSet(bool held) {
    setter = held ? Setter::held : Setter::off;
    ++changes;
}

void Registration::press(int piston) {
    const Piston& pressed = organ.pistons[piston];
    if (pressed.kind == Piston::Kind::reversible) {
        for (const auto& toggled : pressed.settings)
            set(toggled.control, !isOn(toggled.control));
    } else if (isSetting()) {
        store(piston);
    } else {
        recall(piston);
        if (pressed.kind == Piston::Kind::divisional)
            recallCoupled(pressed);
    }
    auto latched = Setter::latched;
    setter.compare_exchange_strong(latched, Setter::off);
    ++changes;
}

void Registration::store(int piston) {
    const Piston& pressed = organ.pistons[piston];
    if (pressed.locked)
        return;
    for (std::size_t index = 0; index < inputs.size(); ++index) {
        const Control& control = organ.controls[index];
        const bool covered = pressed.kind == Piston::Kind::general
                                 ? control.storedInGenerals
                                 : control.storedInDivisionals && control.manual == pressed.manual;
        const auto state = inputs[index] ? Memory::on : Memory::off;
        memories[slot(piston, index)] = covered && control.isInput() ? state : Memory::leave;
    }
    stored[piston] = true;
    ++stores;
}

void Registration::recall(int piston) {
    for (std::size_t control = 0; control < inputs.size(); ++control)
        if (const Memory memory = memories[slot(piston, control)]; memory != Memory::leave)
            inputs[control] = memory == Memory::on;
}

void Registration::recallCoupled(const Piston& divisional) {
    for (const auto& coupler : organ.divisionalCouplers) {
        const auto own = std::ranges::find(coupler.manuals, divisional.manual);
        if (own == coupler.manuals.end() || !isEngaged(coupler.control))
            continue;
        const std::span reached(coupler.bothWays ? coupler.manuals.begin() : own, coupler.manuals.end());
        for (int piston = 0; piston < countOf(organ.pistons); ++piston)
            if (const Piston& other = organ.pistons[piston]; other.kind == Piston::Kind::divisional &&
                                                             other.number == divisional.number &&
                                                             std::ranges::count(reached, other.manual) > 0)
                recall(piston);
    }
}

void Registration::cancel() {
    for (std::size_t control = 0; control < inputs.size(); ++control)
        if (const auto state = organ.controls[control].onCancel)
            inputs[control] = *state;
    setSetting(false);
}

bool Registration::matches(int piston) const {
    bool holdsAny = false;
    for (std::size_t control = 0; control < inputs.size(); ++control) {
        const Memory memory = memories[slot(piston, control)];
        if (memory != Memory::leave && inputs[control] != (memory == Memory::on))
            return false;
        holdsAny |= memory != Memory::leave;
    }
    return holdsAny;
}

std::vector<Piston::Setting> Registration::combination(int piston) const {
    std::vector<Piston::Setting> settings;
    for (int control = 0; control < countOf(inputs); ++control)
        if (const Memory memory = memories[slot(piston, control)]; memory != Memory::leave)
            settings.push_back({control, memory == Memory::on});
    return settings;
}

void Registration::setCombination(int piston, std::span<const Piston::Setting> settings) {
    for (std::size_t control = 0; control < inputs.size(); ++control)
        memories[slot(piston, control)] = Memory::leave;
    for (const auto& [control, on] : settings)
        if (organ.controls[control].isInput())
            memories[slot(piston, control)] = on ? Memory::on : Memory::off;
    stored[piston] = true;
    ++changes;
}

} // namespace pallet
