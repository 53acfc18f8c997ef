#pragma once

#include "panel/Panel.h"
#include "player/Player.h"

/// What the buttons and labels of a set's own panels do and show. Any thread but the audio thread.
namespace pallet {

/// Whether it is a button that works something.
bool isPressable(const PanelElement& element, const Organ& organ);
void pressOnPanel(const PanelElement& button, Player& player, Console& console);

/// `states` are the console's, with the computed controls.
bool isLitOnPanel(const PanelElement& button, const Console& console, const ControlStates& states);

/// None for an element whose text is fixed.
std::optional<std::string> textOnPanel(const PanelElement& element, Player& player, const Console& console);

/// Which of its pictures a shoe or an image shows.
std::size_t pictureOnPanel(const PanelElement& element, const LiveConsole& console);

} // namespace pallet
