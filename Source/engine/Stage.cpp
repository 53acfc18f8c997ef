#include "engine/Stage.h"

namespace pallet {

void Stage::begin(const Performance& performance) {
    constexpr double fadeSeconds = 0.05;
    if (fading && fading->voices() == 0)
        mailbox.giveBack(fading);
    if (auto next = !fading && mailbox.waiting() ? mailbox.take() : nullptr) {
        if (playing) {
            next->adoptKeys(*playing);
            playing->retire(fadeSeconds);
        }
        fading = std::exchange(playing, std::move(next));
    }
    if (playing && hushed)
        playing->retire(fadeSeconds);
    if (playing)
        playing->perform(performance);
}

void Stage::handle(MidiMessage message) {
    if (playing)
        playing->handle(message);
}

void Stage::render(const Outputs& out, std::size_t frames) {
    for (Engine* engine : {playing.get(), fading.get()})
        if (engine != nullptr)
            engine->render(out, frames);
}

void Stage::clearIfStalled() {
    if (!mailbox.waiting())
        return;
    std::array<std::unique_ptr<Engine>, 2> taken; // to be freed once the access has ended
    if (const Access access(*this); access)
        taken = {std::move(playing), std::move(fading)};
}

} // namespace pallet
