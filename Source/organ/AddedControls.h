#pragma once

#include "organ/Organ.h"

/// The couplers and transfers that Pallet gives every organ. They are controls after the set's own, so
/// pistons and bindings work them like any other. They are no drawstops, so they take no slot of a host's.
namespace pallet {

struct AddedCoupler {
    /// In GrandOrgue's order. On a keyboard's own division, `unison` is its unison off.
    enum Kind : std::uint8_t { sub, unison, super, bass, melody, kinds };

    int keyboard = 0, division = 0;
    Kind kind = unison;

    [[nodiscard]] bool isUnisonOff() const { return kind == unison && keyboard == division; }
    [[nodiscard]] int semitones() const { return kind == sub ? -12 : kind == super ? 12 : 0; }
    /// "16'" or "Bass".
    [[nodiscard]] const char* face() const;
    bool operator==(const AddedCoupler&) const = default;
};

/// A keyboard that plays another division in place of its own.
struct Transfer {
    int keyboard = 0, division = 0;

    /// "Great keyboard plays Swell".
    [[nodiscard]] std::string title(const Organ& organ) const;
};

/// Once the drawstops are laid out.
void addPlayersControls(Organ& organ);

/// These five are fit for the audio thread. The first holds as soon as the set's own controls are all there,
/// and the second gives `none` for a transfer to the keyboard's own division.
int controlOf(const Organ& organ, AddedCoupler coupler);
int controlOf(const Organ& organ, Transfer transfer);
AddedCoupler addedCouplerAt(const Organ& organ, int control);
Transfer transferAt(const Organ& organ, int control);
/// `isOn` tells whether a control is.
template <class IsOn>
int divisionPlayedBy(const Organ& organ, int keyboard, IsOn isOn) {
    for (int division = 0; division < static_cast<int>(organ.manuals.size()); ++division)
        if (const int control = controlOf(organ, Transfer{keyboard, division});
            control != none && isOn(control))
            return division;
    return keyboard;
}

/// The controls of all the added couplers, or of one keyboard's.
std::vector<int> addedCouplers(const Organ& organ, int keyboard = none);

/// What a player is offered, without the manuals that only serve a set's wiring. The pedal is last.
std::vector<int> offeredKeyboards(const Organ& organ);
std::vector<int> offeredDivisions(const Organ& organ);

/// What an added coupler is shown as.
Drawstop drawstopOf(const Organ& organ, AddedCoupler coupler);

} // namespace pallet
