#include "console/Registration.h"

#include "base/Numbers.h"

namespace pallet {
namespace {

const Piston plainGeneral;

/// From 0 to 1.
template <class Positions>
float positionAfter(const Move& move, const Positions& positions) {
    const Follower::Term& from = move.second;
    return std::clamp(((from.position != none ? 127 * positions[from.position] : 0) + from.increment) *
                          from.coefficient / 127,
                      0.0f, 1.0f);
}

/// Until the player has stored a tutti.
bool belongsToTutti(const Drawstop& stop) {
    return stop.speaks() && stop.partOfRegistration;
}

} // namespace

Registration::Registration(const Organ& description)
    : slots(description), log(description.controls.size()), names(slots.count()),
      fittings(description.controls.size()), organ(description), reach(reachOfControls(organ)),
      inputs(organ.controls.size()), stored(slots.count()), swells(organ.enclosures.size()),
      holdSeconds(organ.controls.size()), memories(stored.size() * organ.controls.size()),
      computed(organ.controls.size()) {
    setAll(defaultStates(organ));
    for (std::size_t enclosure = 0; enclosure < swells.size(); ++enclosure)
        swells[enclosure] = static_cast<float>(organ.enclosures[enclosure].startPosition);
    for (int piston = 0; piston < slots.count(); ++piston)
        resetCombination(piston);
}

std::span<const Piston::Setting> Registration::asBuilt(int piston) const {
    if (piston < countOf(organ.pistons))
        return organ.pistons[piston].settings;
    const auto shipped = organ.setterCombinations.find(piston - slots.frame(0));
    return shipped != organ.setterCombinations.end() ? shipped->second : std::span<const Piston::Setting>();
}

void Registration::resetCombination(int piston) {
    const auto built = asBuilt(piston);
    names.clear(piston);
    if (stored[piston] || !built.empty())
        setCombination(piston, built);
    stored[piston] = piston >= countOf(organ.pistons) && !built.empty();
}

void Registration::emptyCombination(int piston) {
    copy(none, piston);
    ++rewritings;
    ++changes;
}

const Piston& Registration::described(int piston) const {
    return piston < countOf(organ.pistons) ? organ.pistons[piston] : plainGeneral;
}

void Registration::noteChange(bool isStore) {
    stores += isStore ? 1 : 0;
    ++changes;
}

void Registration::lay(Layer layer, int piston) {
    if (layers[layer].exchange(piston) != piston)
        ++changes;
}

void Registration::copy(int from, int to) {
    const bool holds = from != none && stored[from];
    if (!holds && !stored[to] && !cameWithTheSet(to))
        return; // both are empty
    for (std::size_t control = 0; control < inputs.size(); ++control)
        memories[slot(to, control)].store(holds ? memories[slot(from, control)].load() : Memory::leave,
                                          std::memory_order_relaxed);
    stored[to] = holds || cameWithTheSet(to);
    holds ? names.copy(from, to) : names.clear(to);
}

void Registration::shiftFrames(int frame, bool inserts) {
    using Kind = StoreLog::Kind;
    const auto ticket = log.begin();
    const int here = slots.frame(frame), last = slots.frame(Slots::frames - 1);
    for (int moved = 0; moved < last - here; ++moved)
        inserts ? copy(last - moved - 1, last - moved) : copy(here + moved + 1, here + moved);
    inserts ? names.clear(here) : copy(none, last);
    const bool sets = inserts && isSetting();
    log.finish(ticket, sets ? Kind::insertToSet : inserts ? Kind::insert : Kind::erase, frame);
    if (sets)
        press(here);
    noteChange(true);
}

bool Registration::isLocked(int piston) const {
    return described(piston).locked || organ.lockedSetterPlaces.contains(piston - slots.frame(0));
}

int Registration::manualOf(int piston) const {
    return piston < countOf(organ.pistons) ? organ.pistons[piston].manual : slots.manualOf(piston);
}

bool Registration::covers(int piston, int index, bool all) const {
    const Control& control = organ.controls[index];
    const int manual = manualOf(piston);
    return control.isInput() && control.origin != Control::Origin::transfer &&
           (manual == none
                ? control.storedInGenerals || all
                : (control.storedInDivisionals || all) && (reach[index].manuals >> manual & 1) != 0);
}

bool Registration::isComplete(int piston, std::span<const Piston::Setting> settings) const {
    std::vector<bool> named(inputs.size());
    for (const auto& [control, on] : settings)
        named[control] = true;
    for (int control = 0; control < countOf(named); ++control)
        if (!named[control] && organ.controls[control].isSets() && covers(piston, control))
            return false;
    return described(piston).kind != Piston::Kind::reversible &&
           std::ranges::any_of(settings, [&](const Piston::Setting& each) {
               return organ.controls[each.control].isSets() && covers(piston, each.control);
           });
}

void Registration::set(int control, bool on) {
    if (!organ.controls[control].isInput() || inputs[control].exchange(on) == on)
        return;
    for (const int other : on ? std::span(organ.controls[control].excludes) : std::span<const int>())
        inputs[other] = false;
    ++changes;
}

void Registration::transfer(Transfer wanted) {
    if (const int control = controlOf(organ, wanted); control != none)
        set(control, true);
    else if (const int present = controlOf(organ, Transfer{wanted.keyboard, divisionOf(wanted.keyboard)});
             present != none)
        set(present, false);
}

void Registration::holdFor(int control, float seconds) {
    holdSeconds[control] = seconds;
    draw(control, true);
}

void Registration::elapse(float seconds) {
    for (int control = 0; control < countOf(holdSeconds); ++control)
        if (float left = holdSeconds[control];
            left > 0 && holdSeconds[control].compare_exchange_strong(left, left - seconds) && left <= seconds)
            draw(control, false);
}

void Registration::setAll(const ControlStates& states) {
    ++openings;
    for (std::size_t control = 0; control < inputs.size(); ++control)
        inputs[control] = states[control] != 0;
    ++changes;
}

bool Registration::isOnWithLayers(std::size_t control) const {
    const bool drawn = !organ.controls[control].inverted;
    const auto draws = [&](int first, int last) {
        Memory memory = Memory::leave;
        for (int piston = last; piston >= first && memory == Memory::leave; --piston)
            memory = memories[slot(piston, control)];
        return memory == (drawn ? Memory::on : Memory::off);
    };
    const int step = layers[crescendoLayer], tutti = layers[tuttiLayer];
    // Each step may name only what it adds.
    const bool laid = (step != none && draws(step - (step - slots.step(0, 0)) % Slots::steps, step)) ||
                      (tutti != none && draws(tutti, tutti));
    const auto isReached = [&](const Control::Stage& stage) {
        const long value = std::lround(127 * swell(stage.enclosure));
        return value >= stage.lowest && value <= stage.highest && (stage.gate == none || inputs[stage.gate]);
    };
    return laid || std::ranges::any_of(organ.controls[control].stages, isReached) ? drawn
                                                                                  : inputs[control].load();
}

bool Registration::isAdded(int control) const {
    const auto isWanted = [&](int index) {
        bool on = isOnWithLayers(index);
        if (const int tutti = layers[tuttiLayer]; tutti != none && !stored[tutti])
            for (const Drawstop& stop : organ.drawstops)
                if (stop.control == index && belongsToTutti(stop))
                    on = stop.worksWhenOn;
        return on;
    };
    const auto ousts = [&](int other) {
        return (inputs[control] || other > control) && !inputs[other] && isWanted(other);
    };
    const bool on = isWanted(control) && std::ranges::none_of(organ.controls[control].excludes, ousts);
    return organ.controls[control].isInput() && on != inputs[control];
}

void Registration::read(ControlStates& states) const {
    for (std::size_t control = 0; control < inputs.size(); ++control)
        states[control] = isOnWithLayers(control) ? 1 : 0;
    if (const int tutti = layers[tuttiLayer]; tutti != none && !stored[tutti])
        for (const Drawstop& stop : organ.drawstops)
            if (belongsToTutti(stop))
                states[stop.control] = stop.worksWhenOn ? 1 : 0;
    for (int control = countOf(inputs) - 1; control >= 0; --control) // the last that is added ousts its group
        for (const int other : organ.controls[control].excludes)
            states[other] = states[control] != 0 && !inputs[control] ? 0 : states[other];
    evaluateControls(organ, states);
}

bool Registration::isEngaged(int control) const {
    if (organ.controls[control].isInput())
        return isOnWithLayers(control);
    const auto isSet = [&](int input) { return computed[input].load(); };
    for (int index = 0; index <= control; ++index) {
        const Control& each = organ.controls[index];
        computed[index] = each.isInput() ? isOnWithLayers(index)
                                         : computedFromCount(each, std::ranges::count_if(each.inputs, isSet));
    }
    return computed[control];
}

bool Registration::putSwell(int enclosure, float position) {
    position = position > 0 ? std::min(position, 1.0f) : 0; // NaN shuts it
    return swells[enclosure].exchange(position) != position;
}

void Registration::setSwell(int enclosure, float position) {
    if (!putSwell(enclosure, position))
        return;
    for (const Move& move : organ.enclosures[enclosure].moves)
        putSwell(move.first, positionAfter(move, swells));
    ++changes;
}

void Registration::setAllSwells(std::span<const std::optional<float>> positions) {
    const auto startOf = [&](std::size_t index) {
        return static_cast<float>(organ.enclosures[index].startPosition);
    };
    std::vector<float> wanted(swells.size());
    for (std::size_t index = 0; index < wanted.size(); ++index)
        wanted[index] = positions[index].value_or(startOf(index));
    for (std::size_t index = 0; index < wanted.size(); ++index)
        for (const Move& move : organ.enclosures[index].moves)
            if (constexpr float rounding = 1e-3f;
                !positions[move.first] && std::abs(wanted[index] - startOf(index)) > rounding)
                wanted[move.first] = positionAfter(move, wanted);
    for (int index = 0; index < countOf(wanted); ++index)
        changes += putSwell(index, wanted[index]) ? 1 : 0;
}

void Registration::setSetting(bool on) {
    setter = on ? SetButton::latched : SetButton::off;
    ++changes;
}

void Registration::holdSet(bool held) {
    setter = held ? SetButton::held : SetButton::off;
    ++changes;
}

void Registration::press(int piston) {
    const Piston& pressed = described(piston);
    if (pressed.kind == Piston::Kind::reversible) {
        for (const auto& toggled : pressed.settings)
            set(toggled.control, !isOn(toggled.control));
        for (const Move& move : pressed.moves)
            setSwell(move.first, positionAfter(move, swells));
    } else if (isSetting()) {
        store(piston);
    } else {
        recall(piston);
        if (pressed.kind == Piston::Kind::divisional)
            recallCoupled(pressed);
    }
    if (piston < countOf(organ.pistons) ? pressed.kind == Piston::Kind::general : slots.isGeneral(piston))
        latestGeneral = piston;
    auto latched = SetButton::latched;
    setter.compare_exchange_strong(latched, SetButton::off);
    ++changes;
}

/// Whether Set would now store the control in that piston.
bool Registration::takesIn(int piston, int control) const {
    if (organ.controls[control].origin == Control::Origin::transfer)
        return fittings.storesTransfers() && storing == Storing::regular && piston < slots.step(0, 0) &&
               manualOf(piston) == none && !organ.manuals[transferAt(organ, control).keyboard].helper;
    const bool inScope = storing == Storing::scope ? isDrawn(control)
                                                   : storing == Storing::regular ||
                                                         memories[slot(piston, control)] != Memory::leave;
    return inScope && covers(piston, control, storesAll);
}

void Registration::store(int piston) {
    if (isLocked(piston))
        return;
    const auto ticket = log.begin();
    for (int control = 0; control < countOf(inputs); ++control) {
        const auto state = inputs[control] ? Memory::on : Memory::off;
        memories[slot(piston, control)] = takesIn(piston, control) ? state : Memory::leave;
    }
    stored[piston] = true;
    log.finish(ticket, StoreLog::Kind::store, piston,
               std::span(memories).subspan(slot(piston, 0), inputs.size()));
    ++stores;
}

bool Registration::isFixed(int control) const {
    const Memory start = organ.controls[control].defaultOn ? Memory::on : Memory::off;
    for (int piston = 0; reach[control].unreachable && reach[control].onPistons && piston < slots.count();
         ++piston)
        if (memories[slot(piston, control)] == start)
            return false;
    return reach[control].unreachable;
}

void Registration::recall(int piston) {
    for (int control = 0; control < countOf(inputs); ++control)
        if (const Memory memory = memories[slot(piston, control)]; memory != Memory::leave) {
            const bool on = isFixed(control) ? organ.controls[control].defaultOn : memory == Memory::on;
            for (const int other : on ? std::span(organ.controls[control].excludes) : std::span<const int>())
                inputs[other] = false;
            inputs[control] = on;
        }
}

std::uint32_t Registration::manualsCoupledTo(int manual) const {
    std::uint32_t manuals = 0;
    for (const auto& coupler : organ.divisionalCouplers) {
        const auto own = std::ranges::find(coupler.manuals, manual);
        if (own != coupler.manuals.end() && isEngaged(coupler.control))
            for (const int other :
                 std::span(coupler.bothWays ? coupler.manuals.begin() : own, coupler.manuals.end()))
                manuals |= other != manual ? 1U << other : 0;
    }
    return manuals;
}

void Registration::recallCoupled(const Piston& divisional) {
    const std::uint32_t manuals = manualsCoupledTo(divisional.manual);
    for (int piston = 0; piston < countOf(organ.pistons); ++piston)
        if (const Piston& other = organ.pistons[piston]; other.kind == Piston::Kind::divisional &&
                                                         other.number == divisional.number &&
                                                         (manuals >> other.manual & 1) != 0)
            recall(piston);
}

void Registration::cancel() {
    for (int index = 0; index < countOf(inputs); ++index) {
        const Control& control = organ.controls[index];
        if (const auto state = isFixed(index) ? control.defaultOn : control.onCancel)
            inputs[index] = *state;
    }
    layers[crescendoLayer] = layers[tuttiLayer] = latestGeneral = none;
    setSetting(false);
}

bool Registration::matches(int piston) const {
    bool holdsAny = false;
    for (int control = 0; control < countOf(inputs); ++control) {
        const Memory memory = memories[slot(piston, control)];
        if (memory != Memory::leave && inputs[control] != (memory == Memory::on) && !isFixed(control))
            return false;
        holdsAny |= memory != Memory::leave;
    }
    return holdsAny && !described(piston).cancels;
}

std::vector<Piston::Setting> Registration::combination(int piston) const {
    std::vector<Piston::Setting> settings;
    for (int control = 0; control < countOf(inputs); ++control)
        if (const Memory memory = memories[slot(piston, control)]; memory != Memory::leave)
            settings.push_back({control, memory == Memory::on});
    return settings;
}

void Registration::setCombination(int piston, std::span<const Piston::Setting> settings) {
    std::vector row(inputs.size(), Memory::leave); // so that a piston pressed meanwhile is never half empty
    if (isComplete(piston, settings))
        for (const int coupler : addedCouplers(organ, manualOf(piston)))
            row[coupler] = covers(piston, coupler) ? Memory::off : Memory::leave;
    for (const auto& [control, on] : settings)
        if (organ.controls[control].isInput())
            row[control] = on ? Memory::on : Memory::off;
    for (std::size_t control = 0; control < inputs.size(); ++control)
        memories[slot(piston, control)].store(row[control], std::memory_order_relaxed);
    stored[piston] = true;
    ++rewritings;
    ++changes;
}

} // namespace pallet
