#include "console/midi/MidiWatch.h"

#include "console/midi/DeviceNames.h"

namespace pallet {

void MidiWatch::take(double nowSeconds) {
    constexpr std::size_t mostShown = 100, mostGestures = 4096;
    ring.drain([&](const Heard& heard) {
        latest.push_back(heard);
        if (latest.size() > mostShown)
            latest.pop_front();
        const bool strayKeyUp = gestures.empty() && heard.message.isNote() && heard.message.velocity() == 0;
        if (!listening || !suits(present.lesson, heard.signal) || strayKeyUp ||
            heard.message.device == MidiMessage::fromSong || gestures.size() == mostGestures)
            return;
        if (heard.message.status != MidiMessage::sameExclusive || gestures.empty())
            gestures.push_back({deviceName(heard.message.device)});
        gestures.back().signals.push_back(heard.signal);
        lastSeconds = nowSeconds;
    });
}

void MidiWatch::begin(Task wanted) {
    const std::scoped_lock lock(mutex);
    take(0);
    gestures.clear();
    present = wanted;
    listening = wanted.target.kind != MidiTarget::Kind::nothing;
}

MidiWatch::Task MidiWatch::task() const {
    const std::scoped_lock lock(mutex);
    return present;
}

std::optional<std::pair<MidiWatch::Task, MidiBindings>> MidiWatch::digest(double nowSeconds) {
    const std::scoped_lock lock(mutex);
    take(nowSeconds);
    if (gestures.empty() || nowSeconds - lastSeconds < patienceSeconds(present.lesson, gestures))
        return std::nullopt;
    MidiBindings learnt = inferBindings(present.lesson, gestures);
    gestures.clear();
    if (learnt.empty()) // it told nothing, so the player may try again
        return std::nullopt;
    listening = false;
    return std::pair(std::exchange(present, {}), std::move(learnt));
}

std::deque<MidiWatch::Heard> MidiWatch::recent() const {
    const std::scoped_lock lock(mutex);
    return latest;
}

} // namespace pallet
