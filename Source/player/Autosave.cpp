#include "player/Autosave.h"

namespace pallet {

Autosave::~Autosave() {
    if (saving.valid())
        saving.wait();
    files.storeAppSession(session());
}

void Autosave::tick(double nowSeconds) {
    const bool busy = saving.valid() && saving.wait_for(std::chrono::seconds(0)) != std::future_status::ready;
    if (busy || nowSeconds < dueSeconds)
        return;
    dueSeconds = nowSeconds + 1;
    if (std::string text = session(); text != saved) {
        saved = text;
        saving =
            std::async(std::launch::async, [this, copy = std::move(text)] { files.storeAppSession(copy); });
    }
}

} // namespace pallet
