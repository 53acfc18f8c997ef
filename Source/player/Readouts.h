#pragma once

#include "console/Console.h"
#include "organ/Temperament.h"

/// What a front end says of the combinations and the tuning.
namespace pallet {

/// The transposition, and then the temperament and pitch, as far as they are not the organ's own.
std::vector<std::string> unusualTuning(const Tuning& tuning);

/// "Set", and what it will store if that is not the usual.
std::string setCaption(const Registration& registration);
/// What the next Set will do.
std::string explainStoring(const Registration& registration);
/// What the pedal does with the present programme.
std::string explainCrescendo(const Setter& setter);

} // namespace pallet
