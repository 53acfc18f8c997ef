#include "console/Couplers.h"

#include "base/Numbers.h"

namespace pallet {

Couplers::Couplers(const Organ& description)
    : organ(description), keys(organ.manuals.size()), sounds(organ.manuals.size()),
      engaged(organ.manuals.size()), extremes(organ.couplers.size()) {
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

void Couplers::coupleExtreme(const Coupler& coupler, Extreme& state) {
    const auto before = std::exchange(state.held, {});
    int extreme = none, extremePressed = none;
    for (int count = organ.manuals[coupler.source].keys, i = 0; i < count; ++i) {
        const int key = coupler.kind == Coupler::Kind::melody ? i : count - 1 - i;
        if (admits(coupler, key)) {
            state.held.set(extreme = key);
            extremePressed = before[key] ? extremePressed : key;
        }
    }
    const bool anyLifted = (before & ~state.held).any();
    const bool takesOver = extreme == extremePressed || (anyLifted && extreme == state.latest);
    state.coupled = takesOver || extreme == state.coupled ? extreme : none;
    if (extremePressed != none || anyLifted)
        state.latest = extremePressed;
    if (state.coupled != none)
        deliver(coupler, state.coupled, 0);
}

void Couplers::couple(const std::vector<KeyVelocities>& played, const ControlStates& states) {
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
    for (std::size_t index = 0; index < extremes.size(); ++index) {
        const Coupler& coupler = organ.couplers[index];
        if (states[coupler.control] != 0 &&
            (coupler.kind == Coupler::Kind::bass || coupler.kind == Coupler::Kind::melody))
            coupleExtreme(coupler, extremes[index]);
        else
            extremes[index] = {};
    }
}

} // namespace pallet
