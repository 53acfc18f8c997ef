#pragma once

#include "console/Console.h"
#include "song/Song.h"

namespace pallet {

/// Something in a song that will not be heard as the console stands.
struct Unheard {
    std::string what;
    std::string flags; ///< those of `pallet render` that help, if any
};

std::vector<Unheard> findUnheard(const Song& song, const Console& console, int transpose, bool sustain);

} // namespace pallet
