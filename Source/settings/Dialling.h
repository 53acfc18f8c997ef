#pragma once

#include "settings/Setting.h"

/// What a console's Dials do to the settings. But for the reading, it is fit for the audio thread once the
/// settings' choices have been made.
namespace pallet {

const Setting& settingOf(Dials::Dial dial);
std::optional<Dials::Dial> dialOf(const Setting& setting);

/// A step is a cent of pitch, and else one of the setting's units or choices. Choices go round.
double turned(Dials::Dial dial, double value, const Dials::Turn& turn);
Dials::Reading readingOf(Dials::Dial dial, double value);

/// Calls `use(dial, turn)` for each that has been turned, but for the compass, which takes a load.
template <class Use>
void takeTurns(Dials& dials, Use use) {
    for (int index = 0; index < Dials::dials; ++index)
        if (const auto dial = static_cast<Dials::Dial>(index); dial != Dials::compass)
            if (const auto turn = dials.take(dial))
                use(dial, *turn);
}

} // namespace pallet
