#pragma once

#include "console/Dials.h"
#include "console/OrganCall.h"
#include "console/Setter.h"
#include "console/midi/Binding.h"

namespace pallet {

/// Works and reads any part of the console by its target, for MIDI and the window alike. But for the texts
/// and the list, it is fit for the audio thread.
class Handles {
public:
    enum class Touch : std::uint8_t { on, off, toggle };

    Handles(const Organ& description, Registration& worked, Setter& combinations, OrganCall& call,
            Dials& turned)
        : organ(description), registration(worked), setter(combinations), organCall(call), dials(turned) {}

    /// Stops and Set follow on and off. A piston fires on either of the others. A toggle taps what springs
    /// back.
    void touch(MidiTarget target, Touch how) const;
    [[nodiscard]] bool springsBack(MidiTarget target) const {
        return target.kind == MidiTarget::Kind::control && organ.controls[target.index].springsBack;
    }
    /// Set, Full or Adds, as a tab: it follows on and off, and no piston ends it.
    void latch(MidiTarget target, Touch how) const;
    [[nodiscard]] static bool canLatch(MidiTarget target);
    /// From 0 to 1.
    void move(MidiTarget shoe, float position) const;
    [[nodiscard]] float position(MidiTarget shoe) const;
    [[nodiscard]] bool isLit(MidiTarget target) const;
    /// Where a piston keeps its combination; `none` for anything else.
    [[nodiscard]] int slotOf(MidiTarget target) const;
    /// The piston that gives a keyboard to a division, or with `none` for that, to each in turn.
    [[nodiscard]] MidiTarget pistonFor(Transfer transfer) const;
    [[nodiscard]] Transfer transferOf(MidiTarget piston) const;
    [[nodiscard]] int divisionOf(int keyboard) const { return registration.divisionOf(keyboard); }
    /// Learning leaves a knob fully up, which for the gain would be a shock.
    void noteLearnt(MidiTarget target) const {
        if (target == MidiTarget{MidiTarget::Kind::dial, Dials::gain})
            dials.awaitKnob(Dials::gain);
    }
    /// Whether music must never be taken for it: it can replace what is stored, as Set does, or the organ.
    [[nodiscard]] static bool isDrastic(MidiTarget target);

    [[nodiscard]] std::vector<MidiTarget> all() const;
    [[nodiscard]] std::string title(MidiTarget target) const;
    /// A label's text, a shoe's percentage, or ON or OFF.
    [[nodiscard]] std::string text(MidiTarget target) const;

private:
    /// Round those that a player is offered. Only the pedals come to the pedal division.
    [[nodiscard]] int nextDivisionOf(int keyboard) const;

    const Organ& organ;
    Registration& registration;
    Setter& setter;
    OrganCall& organCall;
    Dials& dials;
    const std::vector<int> divisions = offeredDivisions(organ);
};

} // namespace pallet
