// What the pipework gives up when the processor is short of time.

#include "base/Numbers.h"
#include "engine/Pipework.h"

namespace pallet {

void Pipework::keepInTime(std::uint64_t now) {
    if (load.wouldOverloadAgain(pool.effort()) && load.wouldOverloadAgain(pool.count(Voice::Standing::held)))
        load.prolongOverload();
    if (!resting.empty() || load.overloaded()) {
        std::erase_if(resting,
                      [&](int pipe) { return states[pipe].velocity == 0 || states[pipe].held != nullptr; });
        const int held = pool.count(Voice::Standing::held);
        if (load.overloaded())
            restQuietest(held - load.voicesWithin(0.8));
        resumeLoudest(load.voicesWithin(0.7) - held, now);
        if (!resting.empty())
            load.prolongOverload();
    }
    console.restingPipes.store(countOf(resting), std::memory_order_relaxed);
    if (const int cut = pool.shedFor(load, isBehind(), random); cut > 0)
        console.tailsCut.fetch_add(cut, std::memory_order_relaxed);
}

bool Pipework::hasTimeToTurn() const {
    return !isBehind() && load.changesLeft(pool.effort()) > 0 &&
           pool.effort() < load.voicesSafelyWithin(0.75);
}

void Pipework::restQuietest(int count) {
    constexpr double fadeSeconds = 0.02;
    const auto chosen = pool.quietest(count, Voice::Standing::held, Voice::Standing::held);
    std::ranges::sort(chosen, {}, &std::pair<float, Voice*>::first);
    for (const auto& [loudness, voice] : chosen) {
        states[voice->pipe].held = nullptr;
        resting.push_back(voice->pipe);
        crossfade(*voice, nullptr, fadeSeconds * rateHz, 1);
    }
}

void Pipework::resumeLoudest(int count, std::uint64_t now) {
    constexpr double riseSeconds = 0.05;
    count = std::min(count, countOf(resting));
    for (int room = count > 0 ? pool.makeRoom(count, random) : 0; room > 0 && !resting.empty();
         resting.pop_back()) {
        PipeState& state = states[resting.back()];
        const std::uint64_t pressedAt = state.pressedAt;
        press(resting.back(), now, true, room);
        state.pressedAt = pressedAt;
        if (state.held != nullptr)
            state.held->rise = {static_cast<std::uint32_t>(riseSeconds * rateHz)};
    }
}

} // namespace pallet
