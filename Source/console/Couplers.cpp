#include "console/Couplers.h"

#include "base/Numbers.h"

namespace pallet {
namespace {

constexpr int wiringShift = 5, intoCouplers = Coupler::anyWay, intoWiring = intoCouplers << wiringShift;

} // namespace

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
    const int way = coupler.way() << (coupler.role == Coupler::Role::wiring ? wiringShift : 0);
    return (keys[coupler.source][key].ways & way) != 0 && key >= firstKey && key < firstKey + coupler.notes;
}

void Couplers::arrive(int manual, int key, std::uint8_t velocity, Ways ways) {
    Key& known = keys[manual][key];
    if (ways == 0 || (velocity <= known.velocity && (ways & ~known.ways) == 0))
        return;
    known.velocity = std::max(known.velocity, velocity);
    known.ways |= ways;
    if (!std::exchange(known.queued, true))
        queue.emplace_back(manual, key);
}

void Couplers::deliver(const Coupler& coupler, int key, std::uint8_t passesInto) {
    const Manual& destination = organ.manuals[coupler.destination];
    const int target = organ.manuals[coupler.source].firstNote + key + coupler.shift - destination.firstNote;
    if (target < 0 || target >= destination.keys)
        return;
    const Key from = keys[coupler.source][key];
    const bool isAdded = coupler.role == Coupler::Role::added;
    if (auto& sound = sounds[coupler.destination][target];
        !isAdded || (rewired >> coupler.destination & 1) == 0)
        sound = std::max(sound, from.velocity);
    const int onward = passesInto << wiringShift | ((from.ways & intoCouplers) != 0 ? passesInto : 0);
    arrive(coupler.destination, target, from.velocity, static_cast<Ways>(isAdded ? intoWiring : onward));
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

void Couplers::engage(const ControlStates& states) {
    std::uint32_t wiredOff = 0, wiredToOwn = 0;
    unisonsOff = addedUnisonsOff = 0;
    for (auto& list : engaged)
        list.clear();
    for (const Coupler& coupler : organ.couplers) {
        if (states[coupler.control] == 0)
            continue;
        const std::uint32_t manual = 1U << coupler.source,
                            ifWiring = coupler.role == Coupler::Role::wiring ? manual : 0;
        if (coupler.kind == Coupler::Kind::unisonOff) {
            unisonsOff |= manual;
            addedUnisonsOff |= coupler.role == Coupler::Role::added ? manual : 0;
            wiredOff |= ifWiring;
        } else if (coupler.kind == Coupler::Kind::normal) {
            engaged[coupler.source].push_back(&coupler);
            wiredToOwn |= coupler.source == coupler.destination ? ifWiring : 0;
        }
    }
    rewired = wiredOff & wiredToOwn;
    // A division with no keys has only those of a transfer, which its wiring knows nothing of.
    for (int manual = 0; manual < countOf(keys); ++manual)
        if (organ.manuals[manual].playableKeys == 0)
            unisonsOff &= ~(wiredOff & ~wiredToOwn & ~addedUnisonsOff & 1U << manual);
}

void Couplers::passOn() {
    while (!queue.empty()) {
        const auto [manual, key] = queue.back();
        queue.pop_back();
        keys[manual][key].queued = false;
        for (const Coupler* coupler : engaged[manual])
            if (admits(*coupler, key))
                deliver(*coupler, key, coupler->passesInto);
    }
}

void Couplers::couple(const std::vector<KeyVelocities>& played, const ControlStates& states,
                      double nowSeconds) {
    engage(states);
    for (int manual = 0; manual < countOf(keys); ++manual) {
        keys[manual] = {};
        sounds[manual] = (unisonsOff >> manual & 1) == 0 ? played[manual] : KeyVelocities{};
        const Ways ways = (addedUnisonsOff >> manual & 1) == 0 ? intoCouplers | intoWiring : intoCouplers;
        for (int key = 0; key < Manual::mostKeys; ++key)
            if (played[manual][key] > 0)
                arrive(manual, key, played[manual][key], ways);
    }
    passOn();
    for (auto& [coupler, state] : extremes) {
        if (states[coupler->control] != 0)
            coupleExtreme(*coupler, state, nowSeconds);
        else
            state.held.reset();
    }
    passOn();
}

} // namespace pallet
