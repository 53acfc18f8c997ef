#pragma once

#include "engine/Engine.h"

/// What a front end says of the combinations and the tuning.
namespace pallet {

/// With its root, where that is not C and matters.
std::string temperamentName(const Tuning& tuning);
/// The transposition, and then the temperament, pitch and detuning, as far as they are not the organ's own.
std::vector<std::string> unusualTuning(const Tuning& tuning);

/// The keyboards that play another division, and the added couplers that are on but not among the stops.
std::vector<std::string> unusualTransfers(const Console& console);
std::vector<std::string> unseenCouplers(const Console& console);
/// Those, the tuning, and a volume pedal that is nearly shut.
std::vector<std::string> allThatIsUnusual(const Console& console, const Performance& performance);

/// The controls of the added couplers that stand among the stops.
std::vector<int> shownCouplers(const Console& console);
/// The division's name, or "Next".
std::string faceOfTransfer(const Console& console, MidiTarget piston);
/// One for each division that a player is offered, and the one that goes round them.
std::vector<MidiTarget> transferPistons(const Console& console, int keyboard);

/// How a drawstop or a piston looks, besides whether it is lit.
struct ButtonMarks {
    bool holdsNothing = false, holdsStops = false, pressedLast = false;
    bool added = false; ///< Tutti or the crescendo has it otherwise than the hand has

    bool operator==(const ButtonMarks&) const = default;
};
/// `slot` is where it keeps its combination, or `none`.
ButtonMarks marksOf(const Console& console, MidiTarget button, int slot);

/// "B7" for the seventh general while the bank is B.
std::string bankedFace(const Console& console, int general);

/// "Set", and what it will store if that is not the usual.
std::string setCaption(const Registration& registration);
/// What the next Set will do.
std::string explainStoring(const Registration& registration);
/// What the pedal does with the present programme.
std::string explainCrescendo(const Setter& setter);

} // namespace pallet
