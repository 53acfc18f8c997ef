#include "organ/SwitchLogic.h"

#include <algorithm>

namespace pallet {

bool computedState(const Control& control, const ControlStates& states) {
    return computedFromCount(
        control, std::ranges::count_if(control.inputs, [&](int input) { return states[input] != 0; }));
}

bool computedFromCount(const Control& control, std::ptrdiff_t on) {
    const bool all = on == std::ssize(control.inputs);
    switch (control.function) {
    case Control::Function::all: return all;
    case Control::Function::any: return on > 0;
    case Control::Function::odd: return on % 2 == 1;
    case Control::Function::notAll: return !all;
    default: return on == 0;
    }
}

void evaluateControls(const Organ& organ, ControlStates& states) {
    for (std::size_t index = 0; index < states.size(); ++index)
        if (!organ.controls[index].isInput())
            states[index] = computedState(organ.controls[index], states) ? 1 : 0;
}

ControlStates defaultStates(const Organ& organ) {
    ControlStates states;
    for (const auto& control : organ.controls)
        states.push_back(control.defaultOn ? 1 : 0);
    evaluateControls(organ, states);
    return states;
}

float valueOf(const Follower::Term& term, std::span<const float> positions) {
    return ((term.position != none ? positions[term.position] : 0) + term.increment) * term.coefficient;
}

float valueOf(const Follower::Drive& drive, std::span<const float> positions) {
    const float first = valueOf(drive.first, positions), second = valueOf(drive.second, positions);
    return std::clamp(((drive.multiplies ? first * second : first + second) + drive.increment) *
                          drive.coefficient,
                      0.0f, 127.0f);
}

void evaluateFollowers(const Organ& organ, const ControlStates& states, std::span<float> positions) {
    for (std::size_t index = organ.enclosures.size(); const Follower& follower : organ.followers) {
        const auto acting = std::ranges::find_if(follower.drives, [&](const Follower::Drive& drive) {
            return drive.control == none || states[drive.control] != 0;
        });
        positions[index++] = acting != follower.drives.end() ? valueOf(*acting, positions) : follower.rest;
    }
}

} // namespace pallet
