#pragma once

#include "dsp/filter/ShelfKernels.h"
#include "organ/SwitchLogic.h"

namespace pallet {

/// The tremulants and boxes that move each pipe in its own way, a tick at a time. Fit for the audio thread.
class PipeMotion {
public:
    /// What a pipe's voices are to reach by the next tick.
    struct Aim {
        double speed = 1;
        std::array<Shelf, 2> shelves; ///< the box's, and the upper partials' under a tremulant
    };
    struct Choices {
        bool swellFilter = false, pitchTremulant = false;

        bool operator==(const Choices&) const = default;
    };

    PipeMotion(const Organ& described, double outputRateHz, std::size_t tickFrames);

    /// With `atOnce` the shutters jump. Returns whether anything has to move.
    bool follow(const ControlStates& states, std::span<const float> positions, Choices wanted, bool atOnce);
    /// Returns whether anything still moves.
    bool tick();

    [[nodiscard]] bool isIdle() const { return pipes.empty(); }
    [[nodiscard]] bool moves(int pipe) const { return !isIdle() && pipes[pipe].moves; }
    /// The filters are placed by it, so a pipe needs one before it is asked for its aim.
    void givePitch(int pipe, double pitchHz);
    Aim aimOf(int pipe);

private:
    struct Rotor {
        double cycles = 0, strength = 0;
        bool on = false;
    };
    /// A waveform at the next tick.
    struct Swing {
        float pitch = 0, level = 0, upperLevel = 0;
    };
    struct Shutters {
        int position;
        double wanted = 1, leading = 1, open = 1;
    };
    /// All that a tick reads of a pipe, close together.
    struct MovedPipe {
        std::array<Shake, 2> shakes;
        Shelf box;
        float upperPole = 0, upperScale = 0, upperAtFirst = 0;
        float pitchHz = 0, boxOpen = -1; // the last as `box` has it
        int shutters = none;
        bool moves = false, hasUpperLevel = false;
    };

    [[nodiscard]] Shelf shelfOf(const BoxFilter& box, double open, double pitchHz) const;

    const Organ& organ;
    double rateHz, tickSeconds;
    Choices choices;
    std::vector<Rotor> rotors; // for each tremulant
    std::vector<Swing> swings; // for each waveform
    std::vector<Shutters> shutters;
    std::vector<MovedPipe> pipes; // empty where none moves
};

} // namespace pallet
