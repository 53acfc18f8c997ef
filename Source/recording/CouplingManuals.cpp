#include "recording/CouplingManuals.h"

#include <utility>

namespace pallet {

void CouplingManuals::moveKey(int keyboard, int note, int velocity, const MoveKey& send) {
    held[keyboard][note] = velocity;
    if (!drawn.empty())
        follow(send);
    else if (keyboard < manuals)
        send(keyboard, note, sent[keyboard][note] = velocity);
}

void CouplingManuals::draw(AddedCoupler coupler, bool on, const MoveKey& send) {
    std::erase(drawn, coupler);
    if (on)
        drawn.push_back(coupler);
    follow(send);
}

void CouplingManuals::follow(const MoveKey& send) {
    std::vector<Notes> wanted(held.begin(), held.begin() + manuals);
    for (const AddedCoupler& coupler : drawn)
        for (int step = 0; step < midiNotes; ++step) {
            const int note = coupler.kind == AddedCoupler::melody ? midiNotes - 1 - step : step;
            const int velocity = held[coupler.keyboard][note], target = note + coupler.semitones();
            if (velocity == 0 || target < 0 || target >= midiNotes)
                continue;
            wanted[coupler.division][target] = std::max(wanted[coupler.division][target], velocity);
            if (coupler.kind == AddedCoupler::bass || coupler.kind == AddedCoupler::melody)
                break;
        }
    for (int manual = 0; manual < manuals; ++manual)
        for (int note = 0; note < midiNotes; ++note)
            if (const int velocity = wanted[manual][note];
                std::exchange(sent[manual][note], velocity) != velocity)
                send(manual, note, velocity);
}

} // namespace pallet
