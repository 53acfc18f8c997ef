#pragma once

#include "base/Mailbox.h"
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
        mailbox.offer(std::move(engine));
    }
    /// Fades the present engine out. It follows the keys for the next one that is offered.
    void hush() {
        mailbox.offer(nullptr);
        hushed = true;
    }
    [[nodiscard]] bool isHushed() const { return hushed; }
    void collect() { mailbox.collect(); }
    /// Frees every engine at once. The audio thread must not be running.
    void clear() {
        assertContract(!occupied, "the audio thread must not be running");
        offer(nullptr);
        playing.reset();
        fading.reset();
    }

    /// Frees the engines that were playing if an offer is still not taken, as when a host has stopped
    /// calling.
    void clearIfStalled();

    /// The audio thread holds one for each block, and leaves the stage alone if it is refused.
    class Access {
    public:
        explicit Access(Stage& wanted) : stage(wanted), granted(!wanted.occupied.exchange(true)) {}
        ~Access() {
            if (granted)
                stage.occupied = false;
        }
        Access(const Access&) = delete;
        Access& operator=(const Access&) = delete;
        explicit operator bool() const { return granted; }

    private:
        Stage& stage;
        bool granted;
    };

    /// The audio thread calls `begin` once a block, and then `render` and `handle` as on an Engine.
    void begin(const Performance& performance);
    void handle(MidiMessage message);
    /// Adds to `out`.
    void render(const Outputs& out, std::size_t frames);

    /// The audio thread's; null before the first engine has arrived.
    [[nodiscard]] Engine* current() const { return playing.get(); }

private:
    Mailbox<Engine> mailbox;
    std::atomic<bool> hushed = false, occupied = false;
    std::unique_ptr<Engine> playing, fading;
};

} // namespace pallet
