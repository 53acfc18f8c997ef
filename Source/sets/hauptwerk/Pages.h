#pragma once

#include "sets/hauptwerk/Images.h"
#include "sets/hauptwerk/Wired.h"

namespace pallet::hauptwerk {

/// The text that is attached to each picture, by the picture's ID.
std::map<int, std::string> readCaptions(const Tables& tables);

/// Lays out the display pages as panels: those of the main layout, the default page first, and then the other
/// layouts'.
void layOutPages(const Tables& tables, const Wired& wired, Images& images, Panels& panels);

} // namespace pallet::hauptwerk
