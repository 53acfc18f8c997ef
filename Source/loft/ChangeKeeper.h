#pragma once

#include "base/ThreadChecks.h"
#include "store/UserFiles.h"

namespace pallet {

/// Writes what the player sets at a console into that organ's file. It writes only what has changed, so that
/// several instances can share the file. Any thread but the audio thread.
class ChangeKeeper {
public:
    explicit ChangeKeeper(const UserFiles& userFiles) : files(userFiles) {}

    /// Puts `settings` on the console, which is not the player's doing, and watches it from there on.
    void restoreAndWatch(std::shared_ptr<LiveConsole> console, const ConsoleState& settings);
    void writeChanges();

private:
    const UserFiles& files;
    Mutex mutex;
    std::shared_ptr<LiveConsole> watched;
    ConsoleState known;
    std::array<std::uint32_t, 3> knownRevisions{};
};

} // namespace pallet
