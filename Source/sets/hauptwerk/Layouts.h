#pragma once

#include "sets/hauptwerk/Tables.h"

#include <array>

namespace pallet::hauptwerk {

/// The fields that a definition has once for each layout of the screen.
struct Layout {
    Field width, height, included;
    Field imageSet, left, top, right, bottom;
    Field keyImages, keysLeft, keysTop;
};

/// The main one, which has every page, and the three alternate ones.
inline constexpr std::array<Layout, 4> layouts{
    {{"- Display_ConsoleScreenWidthPixels", "- Display_ConsoleScreenHeightPixels", "- -", "c ImageSetID",
      "g LeftXPosPixels", "h TopYPosPixels", "i RightXPosPixelsIfTiling", "j BottomYPosPixelsIfTiling",
      "j KeyGen_KeyImageSetID", "l KeyGen_DispKeyboardLeftXPos", "m KeyGen_DispKeyboardTopYPos"},
     {"- Display_AlternateConsoleScreenLayout1_WidthPixels",
      "- Display_AlternateConsoleScreenLayout1_HeightPixels", "c AlternateConsoleScreenLayout1_Include",
      "k AlternateScreenLayout1_ImageSetID", "l AlternateScreenLayout1_LeftXPosPixels",
      "m AlternateScreenLayout1_TopYPosPixels", "n AlternateScreenLayout1_RightXPosPixelsIfTiling",
      "p AlternateScreenLayout1_BottomYPosPixelsIfTiling", "n KeyGen_AlternateScreenLayout1_KeyImageSetID",
      "p KeyGen_AlternateScreenLayout1_DispKeyboardLeftXPos",
      "q KeyGen_AlternateScreenLayout1_DispKeyboardTopYPos"},
     {"- Display_AlternateConsoleScreenLayout2_WidthPixels",
      "- Display_AlternateConsoleScreenLayout2_HeightPixels", "d AlternateConsoleScreenLayout2_Include",
      "q AlternateScreenLayout2_ImageSetID", "r AlternateScreenLayout2_LeftXPosPixels",
      "s AlternateScreenLayout2_TopYPosPixels", "t AlternateScreenLayout2_RightXPosPixelsIfTiling",
      "u AlternateScreenLayout2_BottomYPosPixelsIfTiling", "r KeyGen_AlternateScreenLayout2_KeyImageSetID",
      "s KeyGen_AlternateScreenLayout2_DispKeyboardLeftXPos",
      "t KeyGen_AlternateScreenLayout2_DispKeyboardTopYPos"},
     {"- Display_AlternateConsoleScreenLayout3_WidthPixels",
      "- Display_AlternateConsoleScreenLayout3_HeightPixels", "e AlternateConsoleScreenLayout3_Include",
      "v AlternateScreenLayout3_ImageSetID", "w AlternateScreenLayout3_LeftXPosPixels",
      "x AlternateScreenLayout3_TopYPosPixels", "y AlternateScreenLayout3_RightXPosPixelsIfTiling",
      "z AlternateScreenLayout3_BottomYPosPixelsIfTiling", "u KeyGen_AlternateScreenLayout3_KeyImageSetID",
      "v KeyGen_AlternateScreenLayout3_DispKeyboardLeftXPos",
      "w KeyGen_AlternateScreenLayout3_DispKeyboardTopYPos"}}};

} // namespace pallet::hauptwerk
