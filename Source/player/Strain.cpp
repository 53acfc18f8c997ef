#include "player/Strain.h"

#include "base/Text.h"

namespace pallet {

Strain::Report Strain::follow(const LiveConsole& console, double nowSeconds) {
    constexpr double shownSeconds = 3;
    const std::string remedy = " A larger buffer, more threads or fewer microphones would help.";
    const int cut = console.tailsCut, resting = console.restingPipes, late = console.lateVoices;
    if (std::exchange(seenTailsCut, cut) < cut)
        cutAtSeconds = nowSeconds;
    if (resting > 0)
        return {counted(resting, "pipe") + " silent",
                "The processor has no time even for the held pipes, so the quietest are silent." + remedy,
                true};
    if (cutAtSeconds && nowSeconds < *cutAtSeconds + shownSeconds)
        return {"tails cut", "The processor is short of time, so the quietest tails fade early." + remedy,
                true};
    const SoundBank& bank = *console.instrument->bank;
    if (late > 0)
        return {
            "disk late " + std::to_string(late),
            "So many times the disk was too slow: a tail faded early, or a held note went on from memory. " +
                bank.lockingReport(),
            true};
    return {bank.pager && !bank.pager->holdsAll() ? "streaming" : "",
            (cut > 0 ? counted(cut, "tail") + " faded early for want of time. " : "") + bank.lockingReport()};
}

} // namespace pallet
