#include "player/OwnTemperament.h"

namespace pallet {

void openTemperament(Player& player, const fs::path& file) {
    try {
        player.setOwnTemperament(readTemperamentFile(file));
    } catch (const Error& error) {
        player.notify(error.what());
    }
}

void saveTemperament(Player& player, const fs::path& file) {
    try {
        writeFileAtomically(file,
                            writeTemperament(player.settings().performance.tuning.own, utf8(file.stem())));
        player.tell("Your temperament is saved as " + utf8(file));
    } catch (const Error& error) {
        player.notify(error.what());
    }
}

} // namespace pallet
