#pragma once

#include "loft/Loft.h"
#include "player/LearnMenu.h"
#include "player/library/Library.h"

namespace pallet {

/// Lets a console's pistons change the instrument: to an organ that has a piston of its own, or through the
/// library in the order of its files' names. Any thread but the audio thread.
class OrganPistons {
public:
    OrganPistons(Loft& played, Library& organs, const UserFiles& userFiles)
        : loft(played), library(organs), files(userFiles) {}

    /// Opens what has been asked for. For one thread at a time.
    void tick();

    /// What can be learnt and forgotten about that organ's piston, and about the two that step.
    [[nodiscard]] std::vector<MenuItem> menuFor(const std::string& location);

private:
    /// Its own, or else the first that no piston has; `none` if all are taken.
    [[nodiscard]] int numberFor(const std::string& location, const Console& console) const;
    void give(int number, const std::string& location);
    [[nodiscard]] std::string neighbourOf(const std::string& location) const;
    void light(const std::shared_ptr<LiveConsole>& console);

    Loft& loft;
    Library& library;
    const UserFiles& files;
    std::atomic<bool> renumbered = false;
    std::weak_ptr<LiveConsole> lit;
    int steps = 0;                   // that wait for the library
    std::uint32_t staleRevision = 0; // of the library, before it began to look
};

} // namespace pallet
