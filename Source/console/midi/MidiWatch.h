#pragma once

#include "base/Ring.h"
#include "base/ThreadChecks.h"
#include "console/midi/Learning.h"

#include <deque>
#include <optional>
#include <utility>

namespace pallet {

/// What the audio thread has heard, for the monitor and for learning. But for `note` and `swallows`, it is
/// for the other threads.
class MidiWatch {
public:
    struct Heard {
        MidiMessage message;
        Signal signal;
        MidiTarget worked;
    };
    struct Task {
        MidiTarget target;
        Lesson lesson = Lesson::stop;
        bool adds = false; ///< to the target's bindings, rather than replacing them
    };

    void note(const Heard& heard) {
        ring.push(1, [&](std::size_t /*index*/) { return heard; });
    }
    /// Whether the message is for a lesson, and must work nothing.
    [[nodiscard]] bool swallows() const { return listening; }

    /// A task with no target ends the lesson.
    void begin(Task wanted);
    [[nodiscard]] Task task() const;
    /// Takes in what has been heard. Returns what a lesson has taught, once, when it is over.
    std::optional<std::pair<Task, MidiBindings>> digest(double nowSeconds);
    /// The latest last.
    [[nodiscard]] std::deque<Heard> recent() const;

private:
    void take(double nowSeconds);

    Ring<Heard> ring{1024};
    std::atomic<bool> listening = false;
    mutable Mutex mutex;
    Task present;
    std::vector<Gesture> gestures;
    double lastSeconds = 0;
    std::deque<Heard> latest;
};

} // namespace pallet
