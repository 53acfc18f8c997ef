#pragma once

#include "player/Player.h"
#include "remote/http/Message.h"

/// A set's own panels, as the interface shows them.
namespace pallet::remote {

/// All that is needed to paint it, and that does not change.
Json describePanel(const LiveConsole& console, const Panel& panel);

/// For each element of each panel: which of its pictures it shows, or the text of a label that changes.
Json looksOfPanels(Player& player, const LiveConsole& console);

/// A picture's file, or its mask's, as it is. Throws a Refusal unless that is still a picture.
Response pictureFile(const Panels& panels, const std::string& file);

} // namespace pallet::remote
