#include "loft/ChangeKeeper.h"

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

/// Those that hold for every organ, by their names there.
NamedBindings sharedAmong(const NamedBindings& bindings, const Console& console) {
    const PartNames& names = console.names();
    NamedBindings shared;
    for (const MidiTarget target : console.handles.all())
        if (const auto own = bindings.find(names.of(target));
            own != bindings.end() && !names.shared(target).empty())
            shared[names.shared(target)] = own->second;
    return shared;
}

} // namespace

void ChangeKeeper::restoreAndWatch(std::shared_ptr<LiveConsole> console, const ConsoleState& settings) {
    const std::scoped_lock lock(mutex);
    watched = std::move(console);
    settings.restore(*watched);
    known = {};
    known.capture(*watched);
    knownRevisions = {};
}

void ChangeKeeper::writeChanges() {
    std::unique_lock lock(mutex);
    const std::array revisions{watched->registration.revision(), watched->midi.revision(),
                               watched->voicer.revision()};
    if (std::exchange(knownRevisions, revisions) == revisions)
        return;
    const ConsoleState before = known;
    known.capture(*watched);
    const ConsoleState after = known;
    const auto console = watched;
    const auto instrument = console->instrument;
    lock.unlock();
    const bool newKeyboards = after.keyboards != before.keyboards;
    const bool newMidi = newKeyboards || after.bindings != before.bindings || after.outputs != before.outputs;
    if (!newMidi && after.combinations == before.combinations && after.voicing == before.voicing &&
        after.swellBoxes == before.swellBoxes && after.crescendoAdds == before.crescendoAdds)
        return;
    files.changeOrgan(instrument->organ.former.organ, instrument->location, [&](OrganChoice& organ) {
        organ.location = instrument->location;
        carryEntries(organ.console.combinations, before.combinations, after.combinations);
        carryEntries(organ.console.bindings, before.bindings, after.bindings);
        carryEntries(organ.console.swellBoxes, before.swellBoxes, after.swellBoxes);
        carryEntries(organ.console.outputs, before.outputs, after.outputs);
        carryEntries(organ.console.crescendoAdds, before.crescendoAdds, after.crescendoAdds);
        if (newKeyboards)
            organ.console.keyboards = after.keyboards;
        if (after.voicing != before.voicing)
            organ.console.voicing = after.voicing;
    });
    if (!newMidi)
        return;
    files.changePreferences([&](Preferences& preferences) {
        if (newKeyboards && instrument->organ.manuals.size() > 1)
            preferences.keyboards = after.keyboards;
        carryEntries(preferences.bindings, sharedAmong(before.bindings, *console),
                     sharedAmong(after.bindings, *console));
        carryEntries(preferences.outputs, sharedAmong(before.outputs, *console),
                     sharedAmong(after.outputs, *console));
    });
}

} // namespace pallet
