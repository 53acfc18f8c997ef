#include "state/ChangeKeeper.h"

namespace pallet {
namespace {

template <class Map>
void carryEntries(Map& kept, const Map& before, const Map& after) {
    for (const auto& [name, value] : before)
        if (!after.contains(name))
            kept.erase(name);
    for (const auto& [name, value] : after)
        if (!before.contains(name) || before.at(name) != value)
            kept[name] = value;
}

} // namespace

void ChangeKeeper::restoreAndWatch(std::shared_ptr<Console> console, const ConsoleState& settings) {
    const std::scoped_lock lock(mutex);
    watched = std::move(console);
    settings.restore(*watched);
    known = {};
    known.capture(*watched);
    knownRevisions = {};
}

void ChangeKeeper::writeChanges() {
    std::unique_lock lock(mutex);
    const std::array revisions{watched->registration.revision(), watched->midi.revision()};
    if (std::exchange(knownRevisions, revisions) == revisions)
        return;
    const ConsoleState before = known;
    known.capture(*watched);
    const ConsoleState after = known;
    const auto instrument = watched->instrument;
    lock.unlock();
    const bool newKeyboards = after.keyboards != before.keyboards;
    if (!newKeyboards && after.combinations == before.combinations && after.bindings == before.bindings &&
        after.swellBoxes == before.swellBoxes)
        return;
    files.changeOrgan(instrument->organ.former.organ, instrument->location, [&](OrganChoice& organ) {
        organ.location = instrument->location;
        carryEntries(organ.console.combinations, before.combinations, after.combinations);
        carryEntries(organ.console.bindings, before.bindings, after.bindings);
        carryEntries(organ.console.swellBoxes, before.swellBoxes, after.swellBoxes);
        if (newKeyboards)
            organ.console.keyboards = after.keyboards;
    });
    if (newKeyboards && instrument->organ.manuals.size() > 1)
        files.changePreferences([&](Preferences& preferences) { preferences.keyboards = after.keyboards; });
}

} // namespace pallet
