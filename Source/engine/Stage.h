#pragma once

#include "base/HandOver.h"
#include "engine/Engine.h"

namespace pallet {

/// Plays whichever engine was last offered. At a change the old one fades while the new one takes over its
/// keys.
class Stage {
public:
    /// Any thread but the audio thread. `collect` frees the engines that have finished; call it now and then.
    void offer(std::unique_ptr<Engine> engine) {
        collect();
        hushed = false;
        handOver.offer(std::move(engine));
    }
    /// Fades the present engine out. It follows the keys for the next one that is offered.
    void hush() {
        handOver.offer(nullptr);
        hushed = true;
    }
    [[nodiscard]] bool isHushed() const { return hushed; }
    void collect() { handOver.collect(); }
    /// Frees every engine at once. The audio thread must not be running.
    void clear() {
        offer(nullptr);
        playing.reset();
        fading.reset();
    }

    /// The audio thread calls `begin` once a block, and then `render` and `handle` as on an Engine.
    void begin(const Performance& performance);
    void handle(MidiMessage message);
    /// Adds to `out`.
    void render(const Outputs& out, std::size_t frames);

    /// The audio thread's; null before the first engine has arrived.
    [[nodiscard]] Engine* current() const { return playing.get(); }

private:
    HandOver<Engine> handOver;
    std::atomic<bool> hushed = false;
    std::unique_ptr<Engine> playing, fading;
};

} // namespace pallet
