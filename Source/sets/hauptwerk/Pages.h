#pragma once

#include "sets/hauptwerk/Images.h"
#include "sets/hauptwerk/Levels.h"

namespace pallet::hauptwerk {

/// The text that is attached to each picture, by the picture's ID.
std::map<int, std::string> readCaptions(const Tables& tables);

/// What the pages' pictures may stand for.
struct Wired {
    const Network& network;
    const Keyboards& keyboards;
    Logic& logic;
    Levels& levels;
    const std::map<int, MidiTarget>& buttons;
    const std::map<int, std::string>& captions;
    const Organ& organ;
};

/// Lays out the display pages as panels, in the main layout, the default page first.
void layOutPages(const Tables& tables, const Wired& wired, Images& images, Panels& panels);

} // namespace pallet::hauptwerk
