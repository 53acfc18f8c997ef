#include "console/Couplers.h"

#include "base/Numbers.h"

namespace pallet {

Couplers::Couplers(const Organ& description)
    : organ(description), keys(organ.manuals.size()), sounds(organ.manuals.size()),
      engaged(organ.manuals.size()) {
    for (const Coupler& coupler : organ.couplers)
        if (coupler.kind == Coupler::Kind::bass || coupler.kind == Coupler::Kind::melody)
            extremes.emplace_back(&coupler, Extreme{});
    for (auto& list : engaged)
        list.reserve(organ.couplers.size());
    queue.reserve(organ.manuals.size() * Manual::mostKeys);
}

bool Couplers::admits(const Coupler& coupler, int key) const {
    const int firstKey = std::max(0, coupler.firstNote - organ.manuals[coupler.source].firstNote);
    return (keys[coupler.source][key].ways & coupler.way()) != 0 && key >= firstKey &&
           key < firstKey + coupler.notes;
}

void Couplers::arrive(int manual, int key, std::uint8_t velocity, std::uint8_t ways) {
    Key& known = keys[manual][key];
    if (ways == 0 || (velocity <= known.velocity && (ways & ~known.ways) == 0))
        return;
    known.velocity = std::max(known.velocity, velocity);
    known.ways |= ways;
    if (!std::exchange(known.queued, true))
        queue.emplace_back(manual, key);
}

void Couplers::deliver(const Coupler& coupler, int key, std::uint8_t onwardWays) {
    const Manual& destination = organ.manuals[coupler.destination];
    const int target = organ.manuals[coupler.source].firstNote + key + coupler.shift - destination.firstNote;
    if (target < 0 || target >= destination.keys)
        return;
    const auto velocity = keys[coupler.source][key].velocity;
    auto& sound = sounds[coupler.destination][target];
    sound = std::max(sound, velocity);
    arrive(coupler.destination, target, velocity, onwardWays);
}

void Couplers::coupleExtreme(const Coupler& coupler, Extreme& state, double nowSeconds) {
    const auto before = std::exchange(state.held, {});
    int extreme = none, extremePressed = none;
    for (int count = organ.manuals[coupler.source].keys, i = 0; i < count; ++i) {
        const int key = coupler.kind == Coupler::Kind::melody ? i : count - 1 - i;
        if (admits(coupler, key)) {
            extreme = key;
            state.held.set(key);
            if (!before[key]) {
                extremePressed = key;
                state.pressedAt[key] = nowSeconds;
            }
        }
    }
    const bool anyLifted = (before & ~state.held).any();
    // When the leading key lifts, the next chord takes over, though it came down a little early. What is left
    // of the old chord does not.
    constexpr double chordSeconds = 0.04, overlapSeconds = 0.3;
    const bool ofNextChord =
        extreme != none && state.pressedAt[extreme] > state.leaderPressedAt + chordSeconds &&
        (extreme == state.latest || nowSeconds < state.pressedAt[extreme] + overlapSeconds);
    const bool takesOver = extreme == extremePressed || (anyLifted && ofNextChord);
    state.coupled = takesOver || extreme == state.coupled ? extreme : none;
    if (extremePressed != none)
        state.latest = extremePressed;
    if (state.coupled == none)
        return;
    state.leaderPressedAt = state.pressedAt[state.coupled];
    deliver(coupler, state.coupled, 0);
}

void Couplers::couple(const std::vector<KeyVelocities>& played, const ControlStates& states,
                      double nowSeconds) {
    for (int manual = 0; manual < countOf(keys); ++manual) {
        keys[manual] = {};
        sounds[manual] = played[manual];
        engaged[manual].clear();
        for (int key = 0; key < Manual::mostKeys; ++key)
            if (played[manual][key] > 0)
                arrive(manual, key, played[manual][key], Coupler::anyWay);
    }
    for (const Coupler& coupler : organ.couplers) {
        if (states[coupler.control] != 0 && coupler.kind == Coupler::Kind::unisonOff)
            sounds[coupler.source] = {};
        else if (states[coupler.control] != 0 && coupler.kind == Coupler::Kind::normal)
            engaged[coupler.source].push_back(&coupler);
    }
    while (!queue.empty()) {
        const auto [manual, key] = queue.back();
        queue.pop_back();
        keys[manual][key].queued = false;
        for (const Coupler* coupler : engaged[manual])
            if (admits(*coupler, key))
                deliver(*coupler, key, coupler->passesInto);
    }
    for (auto& [coupler, state] : extremes) {
        if (states[coupler->control] != 0)
            coupleExtreme(*coupler, state, nowSeconds);
        else
            state.held.reset();
    }
}

} // namespace pallet
