#pragma once

#include "player/Player.h"
#include "remote/http/Message.h"

/// What the interface shows of a player that stands alone, beyond its console.
namespace pallet::remote {

/// Those sections of the state. It reads no file.
Json playerSections(Player& player);

/// Those that a client may change. None of them names a file.
std::vector<const Setting*> offeredSettings(const Player& player);
Json describeSettings(const Player& player);

/// Those that need no dialog on the computer's own screen.
std::vector<Prompt::Answer> offeredAnswers(const Prompt& prompt);

Json describeLibrary(Player& player);
Json describeSongs(const Player& player);
Json describeMenu(const std::vector<MenuItem>& menu);

} // namespace pallet::remote
