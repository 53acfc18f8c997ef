#include "engine/voices/KeyUpSpreader.h"

#include "engine/voices/Backlog.h"

#include <algorithm>

namespace pallet {

KeyUpSpreader::KeyUpSpreader(const Instrument& played, double rateHz)
    : instrument(played), waits(played.organ.pipes.size()),
      stepFrames(static_cast<std::uint64_t>(0.004 * rateHz) / steps) {
    ranked.reserve(2 * Backlog::mostChanges(instrument.organ));
    prompt.reserve(2 * Backlog::mostChanges(instrument.organ));
    waiting.reserve(waits.size());
    taken.reserve(waits.size());
}

std::span<const PipeChange> KeyUpSpreader::admit(std::span<const PipeChange> changes, std::uint64_t now) {
    if (changes.size() <= promptPipes && waiting.empty())
        return changes;
    ranked.clear();
    for (const PipeChange& change : changes)
        if (change.velocity == 0)
            ranked.push_back(instrument.placeByLoudness(change.pipe));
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
        if (change.velocity > 0 || change.unheard || instrument.placeByLoudness(change.pipe) <= lastPrompt ||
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

std::span<const PipeChange> KeyUpSpreader::takeDue(std::uint64_t now) {
    taken.clear();
    if (stepsLeft == 0 || due > now)
        return taken;
    // Each step has the fades of those before it to pay for too, so the early ones take more.
    constexpr std::array<std::uint32_t, steps> sixteenths{16, 12, 7};
    const std::uint32_t reached = now == UINT64_MAX ? 16 : sixteenths[stepsLeft - 1];
    std::erase_if(waiting, [&](const PipeChange& change) {
        if (instrument.placeByLoudness(change.pipe) % 16 >= reached)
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
