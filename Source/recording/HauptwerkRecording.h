#pragma once

#include "console/Console.h"
#include "song/Song.h"

namespace pallet {

/// Hauptwerk records the pedal on channel 1 and the manuals from 2. This moves them to the channels that
/// those have on the console, and leaves any other song alone.
void fitHauptwerkChannels(const Console& console, Song& song);

} // namespace pallet
