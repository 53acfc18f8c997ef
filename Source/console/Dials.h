#pragma once

#include "base/ThreadChecks.h"

#include <array>
#include <atomic>
#include <optional>
#include <span>
#include <string>

namespace pallet {

/// The settings that a console can work, and Panic. Its pistons and knobs only leave word for whoever holds
/// the settings, who says in turn how they stand. Any thread, and but for the texts the audio thread too.
class Dials {
public:
    enum Dial : std::uint8_t {
        gain,
        volume,
        pitch,
        temperament,
        root,
        transposer,
        detuning,
        compass,
        metronome,
        tempo,
        beats,
        dials
    };
    struct Button {
        const char* name;
        Dial dial;
        int steps; ///< 0 goes back to the usual value
    };
    /// What has been done to a dial, in this order.
    struct Turn {
        std::optional<float> position;
        bool resets = false;
        int steps = 0;
    };
    struct Reading {
        float position = 0;
        int lean = 0; ///< -1 under its usual value, and 1 over it
        std::string text;
    };

    /// The names are stored, so they must never change.
    static const char* nameOf(int dial);
    static std::span<const Button> buttons();
    /// There must be one.
    static int buttonFor(Dial dial, int steps);

    void press(int button);
    /// From 0 to 1.
    void move(int dial, float position);
    /// Its knob does nothing until it has been turned down to where the dial stands.
    void awaitKnob(Dial dial) { states[dial].awaitsKnob = true; }
    std::optional<Turn> take(Dial dial);
    std::atomic<bool> panic = false;

    void show(Dial dial, const Reading& reading);
    [[nodiscard]] float position(int dial) const { return states[dial].position; }
    [[nodiscard]] bool isLit(int button) const;
    [[nodiscard]] std::string text(int dial) const;
    /// Counts the changes of those three.
    [[nodiscard]] std::uint32_t revision() const { return changes; }

private:
    static constexpr float unmoved = -1;
    struct State {
        std::atomic<bool> waits = false, resets = false, awaitsKnob = false;
        std::atomic<float> wanted = unmoved, position = 0;
        std::atomic<int> steps = 0, lean = 0;
        std::string text;
    };

    std::array<State, dials> states;
    std::atomic<std::uint32_t> changes = 0;
    mutable Mutex textMutex;
};

} // namespace pallet
