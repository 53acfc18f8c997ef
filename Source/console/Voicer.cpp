#include "console/Voicer.h"

namespace pallet {

Voicing Voicer::get() const {
    const std::scoped_lock lock(mutex);
    return voicing;
}

void Voicer::set(const Voicing& wanted) {
    const std::scoped_lock lock(mutex);
    if (wanted == voicing)
        return;
    voicing = wanted;
    bool rerouted = false;
    for (auto shared = pipes.begin(); const PipeVoicing& own : voicePipes(organ, voicing)) {
        shared->gain = own.gain;
        shared->cents = own.cents;
        shared->brightnessDb = own.brightnessDb;
        shared->releaseMs = own.releaseMs;
        shared->toneBalance = own.toneBalance;
        rerouted |= shared++->pair.exchange(own.pair) != own.pair;
    }
    swellFilter = voicing.swellFilter;
    pitchTremulant = voicing.pitchTremulant;
    wind = static_cast<float>(voicing.wind);
    crossoverHz = static_cast<float>(voicing.crossoverHz);
    subwooferPair = voicing.subwooferPair;
    pairs = voicing.pairs();
    playersPairs =
        voicing.routes == organ.voicing.routes ? std::max(1, voicing.subwooferPair) : voicing.pairs();
    reroutings += rerouted ? 1 : 0;
    ++changes;
}

PipeVoicing Voicer::of(int pipe) const {
    const Shared& own = pipes[pipe];
    return {own.gain, own.cents, own.brightnessDb, own.releaseMs, own.toneBalance, own.pair};
}

} // namespace pallet
