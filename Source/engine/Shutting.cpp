#include "engine/Shutting.h"

#include "base/Numbers.h"

#include <map>

namespace pallet {

Shutting::Shutting(const Instrument& instrument, double rateHz)
    : order(instrument.sounds.size()), waits(order.size()),
      stepFrames(static_cast<std::uint64_t>(0.004 * rateHz) / steps) {
    // Pipes of one take and one note share a place.
    std::map<std::pair<int, int>, std::pair<double, std::vector<int>>> groups;
    for (int pipe = 0; pipe < countOf(order); ++pipe) {
        const int take = instrument.takeOf(pipe);
        auto& [loudness, pipes] = groups[{take, take == none ? pipe : instrument.organ.pipes[pipe].note}];
        if (instrument.speaks(pipe))
            loudness += instrument.organ.pipes[pipe].gain *
                        instrument.bank->attacks[instrument.sounds[pipe].attacks.front()].level;
        pipes.push_back(pipe);
    }
    std::vector<std::pair<double, std::vector<int>>> byLoudness;
    std::ranges::transform(groups, std::back_inserter(byLoudness),
                           [](auto& group) { return std::move(group.second); });
    std::ranges::sort(byLoudness, std::greater{});
    for (std::uint32_t place = 0; place < byLoudness.size(); ++place)
        for (const int pipe : byLoudness[place].second)
            order[pipe] = place;
    ranked.reserve(2 * Action::mostChanges(instrument.organ));
    prompt.reserve(2 * Action::mostChanges(instrument.organ));
    waiting.reserve(order.size());
    taken.reserve(order.size());
}

std::span<const PipeChange> Shutting::admit(std::span<const PipeChange> changes, std::uint64_t now) {
    if (changes.size() <= promptPipes && waiting.empty())
        return changes;
    ranked.clear();
    for (const PipeChange& change : changes)
        if (change.velocity == 0)
            ranked.push_back(order[change.pipe]);
    std::uint32_t lastPrompt = UINT32_MAX;
    if (ranked.size() > promptPipes) {
        std::ranges::nth_element(ranked, ranked.begin() + promptPipes - 1);
        lastPrompt = ranked[promptPipes - 1];
    }
    prompt.clear();
    bool overtaken = false;
    for (const PipeChange& change : changes) {
        if (waits[change.pipe]) {
            waits[change.pipe] = false;
            overtaken = true;
            prompt.push_back({change.pipe, 0});
        }
        if (change.velocity > 0 || change.unheard || order[change.pipe] <= lastPrompt ||
            waiting.size() == waiting.capacity()) {
            prompt.push_back(change);
        } else {
            waits[change.pipe] = true;
            waiting.push_back(change);
        }
    }
    if (overtaken)
        std::erase_if(waiting, [&](const PipeChange& change) { return !waits[change.pipe]; });
    if (stepsLeft == 0 && !waiting.empty()) {
        stepsLeft = steps;
        due = now + stepFrames;
    }
    return prompt;
}

std::span<const PipeChange> Shutting::takeDue(std::uint64_t now) {
    taken.clear();
    if (stepsLeft == 0 || due > now)
        return taken;
    // Each step has the fades of those before it to pay for too, so the early ones take more.
    constexpr std::array<std::uint32_t, steps> sixteenths{16, 12, 7};
    const std::uint32_t reached = now == UINT64_MAX ? 16 : sixteenths[stepsLeft - 1];
    std::erase_if(waiting, [&](const PipeChange& change) {
        if (order[change.pipe] % 16 >= reached)
            return false;
        waits[change.pipe] = false;
        taken.push_back(change);
        return true;
    });
    stepsLeft = waiting.empty() ? 0 : stepsLeft - 1;
    due += stepFrames;
    return taken;
}

} // namespace pallet
