#pragma once

#include "organ/Organ.h"
#include "sets/grandorgue/IniFile.h"

namespace pallet {

/// Takes `ToneBalance`, `ReleaseTail` and `AudioGroup` from GrandOrgue's settings. The default group stays on
/// the first pair of speakers, and each other gets the next.
void readCmbVoicing(const IniFile& file, const Organ& organ, Voicing& voicing);

} // namespace pallet
