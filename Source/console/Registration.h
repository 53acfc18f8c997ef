#pragma once

#include "console/ControlReach.h"
#include "console/Fittings.h"
#include "console/PistonNames.h"
#include "console/Slots.h"
#include "console/StoreLog.h"
#include "organ/AddedControls.h"
#include "organ/SwitchLogic.h"

#include <atomic>

namespace pallet {

/// What is drawn, how the swell pedals stand and what the pistons hold. Any thread may read and change it,
/// the audio thread too, without a lock; the engine follows at its next event or block.
class Registration {
public:
    explicit Registration(const Organ& description);

    /// Counts every change, so that readers know when to look again.
    [[nodiscard]] std::uint32_t revision() const { return changes + fittings.revision(); }
    /// Counts the times that the player has set a piston.
    [[nodiscard]] std::uint32_t timesStored() const { return stores; }

    [[nodiscard]] bool isOn(int control) const { return inputs[control]; }
    void set(int control, bool on);
    /// An opening registration, which no hand draws and which makes no stop noise.
    void setAll(const ControlStates& states);
    [[nodiscard]] std::uint32_t timesOpened() const { return openings; }
    /// Fills `states`, computed controls included.
    void read(ControlStates& states) const;

    /// As the player sees a drawstop, which a builder may have turned upside down.
    [[nodiscard]] bool isDrawn(int control) const {
        return isOn(control) != organ.controls[control].inverted;
    }
    void draw(int control, bool drawn) { set(control, drawn != organ.controls[control].inverted); }

    /// A keyboard plays its own division, unless it is transferred. Cancel leaves that alone.
    [[nodiscard]] int divisionOf(int keyboard) const {
        return divisionPlayedBy(organ, keyboard, [this](int control) { return isOn(control); });
    }
    void transfer(Transfer wanted);

    /// For a control that springs back, from something that may never let go of it: it is drawn until so
    /// much time has passed in `elapse`, which is for one thread. The usual time is a tap's.
    static constexpr float tapSeconds = 0.15f;
    void holdFor(int control, float seconds = tapSeconds);
    void elapse(float seconds);

    /// From 0, shut, to 1.
    [[nodiscard]] float swell(int enclosure) const { return swells[enclosure]; }
    /// Others may go along.
    void setSwell(int enclosure, float position);
    /// One that has no position stands as the organ starts, unless another takes it along.
    void setAllSwells(std::span<const std::optional<float>> positions);

    /// Combinations laid over what is drawn by hand: a stop sounds if any has it. `none` takes one away. A
    /// step of the crescendo lies on those before it.
    enum Layer : std::uint8_t { crescendoLayer, tuttiLayer };
    void lay(Layer layer, int piston);
    [[nodiscard]] bool isLaid(Layer layer) const { return layers[layer] != none; }

    /// Whether one of them, or a set's own crescendo pedal, has this control otherwise than the hand has.
    [[nodiscard]] bool isAdded(int control) const;

    /// What Set stores: all, only what is drawn as the piston's scope, or only what lies in that scope.
    enum class Storing : std::uint8_t { regular, scope, scoped };
    std::atomic<Storing> storing = Storing::regular;
    /// Whether it also stores what the builder leaves out of combinations.
    std::atomic<bool> storesAll = false;

    /// From here on, a piston is any of these.
    const Slots slots;
    /// Recalls the piston's combination, or stores the present one if Set is on.
    void press(int piston);
    void cancel();
    /// The general that was last pressed, or `none` after Cancel.
    [[nodiscard]] int lastGeneral() const { return latestGeneral; }
    [[nodiscard]] bool isSetting() const { return setter != SetButton::off; }
    /// Set stays on only until the next piston,
    void setSetting(bool on);
    /// or for as long as a thumb holds it.
    void holdSet(bool held);

    /// Whether the drawstops stand as this piston would set them.
    [[nodiscard]] bool matches(int piston) const;
    [[nodiscard]] std::vector<Piston::Setting> combination(int piston) const;
    /// These three are not for the audio thread.
    void setCombination(int piston, std::span<const Piston::Setting> settings);
    /// Back to what the builder gave.
    void resetCombination(int piston);
    /// So that it does nothing, whatever the builder gave.
    void emptyCombination(int piston);
    /// Whether the player has stored over what the builder gave. What a set brings for the setter counts as
    /// the player's, since a frame can be moved.
    [[nodiscard]] bool isPlayersOwn(int piston) const { return stored[piston]; }
    /// Whether the piston stores this control, as the builder has it or with `all`.
    [[nodiscard]] bool covers(int piston, int index, bool all = false) const;
    /// Whether that says how all stands that the piston covers of the set's own. It then retires the added
    /// couplers that it does not name, so that a piston from before they were used still sounds as it did.
    [[nodiscard]] bool isComplete(int piston, std::span<const Piston::Setting> settings) const;
    /// Whether the builder protects it from Set and from imports.
    [[nodiscard]] bool isLocked(int piston) const;
    /// `none` for a general.
    [[nodiscard]] int manualOf(int piston) const;
    /// Whether the player would have no way to bring it back, as with a hidden blower. Such a control keeps
    /// its starting state, whatever pistons, Cancel, files and recordings say.
    [[nodiscard]] bool isFixed(int control) const;
    /// A bit for each other manual whose divisionals now follow this one's.
    [[nodiscard]] std::uint32_t manualsCoupledTo(int manual) const;
    void recall(int piston);
    void store(int piston);
    /// Moves the frames from this one on up, and leaves a nameless copy here; or moves the later ones down
    /// over it.
    void shiftFrames(int frame, bool inserts);
    /// Counts the changes of combinations that are not in the log, as by `setCombination`.
    [[nodiscard]] std::uint32_t timesRewritten() const { return rewritings; }
    [[nodiscard]] bool cameWithTheSet(int piston) const { return !asBuilt(piston).empty(); }
    StoreLog log;
    /// Only what the player has stored has one.
    PistonNames names;
    Fittings fittings;
    /// After a change that shows on the console, and that is to be saved.
    void noteChange(bool isStore = false);

private:
    using Memory = PistonMemory;
    enum class SetButton : std::uint8_t { off, latched, held };

    [[nodiscard]] std::size_t slot(int piston, std::size_t control) const {
        return piston * inputs.size() + control;
    }
    [[nodiscard]] bool isOnWithLayers(std::size_t control) const;
    /// Returns whether it has moved.
    bool putSwell(int enclosure, float position);
    [[nodiscard]] bool takesIn(int piston, int control) const;
    [[nodiscard]] bool isEngaged(int control) const;
    /// From `none`, it is emptied.
    void copy(int from, int to);
    [[nodiscard]] const Piston& described(int piston) const;
    [[nodiscard]] std::span<const Piston::Setting> asBuilt(int piston) const;
    void recallCoupled(const Piston& divisional);

    const Organ& organ;
    const std::vector<ControlReach> reach;
    std::vector<std::atomic<bool>> inputs, stored;
    std::vector<std::atomic<float>> swells, holdSeconds;
    std::vector<std::atomic<Memory>> memories;
    /// Room to work out a divisional coupler in, at the moment that a piston is pressed.
    mutable std::vector<std::atomic<bool>> computed;
    std::array<std::atomic<int>, 2> layers{none, none};
    std::atomic<int> latestGeneral = none;

    std::atomic<SetButton> setter = SetButton::off;
    std::atomic<std::uint32_t> changes = 1, stores = 0, openings = 0, rewritings = 0;
};

} // namespace pallet
