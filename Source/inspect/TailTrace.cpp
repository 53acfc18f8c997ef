#include "inspect/TailTrace.h"

#include "base/Numbers.h"

namespace pallet {

float TailTrace::heightOf(float db) {
    return 2 * (std::clamp(db, bottomDb, topDb) - bottomDb) / (topDb - bottomDb) - 1;
}

TailTrace traceTail(const JoinStudy& study, const ShortTail& tail) {
    if (study.choice != tail.choice)
        return traceTail(JoinStudy(study.instrument, tail.choice), tail);
    if (!study.joins())
        return {};
    constexpr std::size_t longestSeconds = 4;
    const Attack& attack = study.attack;
    const std::size_t step = 2 * study.windowFrames(),
                      frames = std::min(study.releaseWave.size(), longestSeconds * attack.rateHz);
    const double position =
        std::min<double>(std::floor(attack.startFrame + shortNoteSeconds * attack.rateHz), attack.frames - 1);
    Join join;
    const KeyUpAudio audio = study.play(position, Alignment::best, true, 0, frames, &join);
    const auto levelDb = [&](const Channels& sound, std::size_t first, double gain) {
        return static_cast<float>(dbFromGain(std::sqrt(powerOf(sound, first, first + step)) /
                                             std::max(gain * attack.level, 1e-12)));
    };
    TailTrace trace{static_cast<double>(step) / attack.rateHz};
    for (std::size_t first = 0; first + step <= frames; first += step) {
        trace.playedDb.push_back(levelDb(audio.joined, first, 1));
        trace.recordedDb.push_back(levelDb(audio.release, first, join.gain));
    }
    return trace;
}

} // namespace pallet
