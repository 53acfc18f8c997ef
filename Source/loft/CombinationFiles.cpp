#include "loft/CombinationFiles.h"

#include "base/Limits.h"
#include "base/Text.h"
#include "import/Import.h"

namespace pallet {

void CombinationFiles::save(const LiveConsole& console, const std::string& name) {
    const std::string chosen = name.empty() ? "Untitled" : OrganFile::fileNameFor(name);
    keeper.with(console, [&](WorkTracker& tracker) {
        const ConsoleState state = choiceFrom(about(tracker.work(), subjects::combinations)).console;
        tracker.apply("Save " + chosen, {{keys::namedFile + chosen, OrganFile::namedFileOf(state)},
                                         {keys::presentFile, chosen}});
    });
    browseTo({});
}

bool CombinationFiles::load(LiveConsole& console, const std::string& name) {
    auto state = files.loadCombinations(*keeper.organ(), name);
    if (!state)
        return false;
    state->combinationFile = name;
    keeper.with(console, [&](WorkTracker& tracker) {
        tracker.apply("Load " + printable(name), about(workOf(*state), subjects::combinations), true);
        console.setter.frame = 0;
    });
    browseTo({});
    return true;
}

void CombinationFiles::import(LiveConsole& console, const fs::path& file) {
    offer({});
    try {
        const auto bytes = readFile(file, limits::definitionBytes);
        keeper.with(console, [&](WorkTracker& tracker) {
            for (const auto& line : importSettings(bytes, utf8(file), console))
                notices.add(line);
            tracker.noteEdit("Import " + printable(utf8(file.filename())), subjects::all);
        });
    } catch (const Error& error) {
        notices.add(error.what());
    }
}

std::string CombinationFiles::neighbour(bool later) const {
    auto all = names();
    std::erase(all, "Before the last load"); // which earlier releases wrote
    if (all.empty())
        return {};
    const auto place = later ? std::ranges::upper_bound(all, current()) - all.begin()
                             : std::ranges::lower_bound(all, current()) - all.begin() + std::ssize(all) - 1;
    return all[place % all.size()];
}

void CombinationFiles::serve(LiveConsole& console) {
    for (const int button : keeper.takeFileButtons()) {
        if (button == Setter::saveFile) { // never over a file that was only browsed to
            save(console, keeper.presentFile());
            continue;
        }
        if (button != Setter::loadFile)
            browseTo(neighbour(button == Setter::nextFile || button == Setter::browseNext));
        if (button != Setter::browsePrevious && button != Setter::browseNext && !current().empty() &&
            load(console, current()))
            console.registration.recall(console.registration.slots.frame(0));
        console.registration.noteChange();
    }
}

void CombinationFiles::browseTo(const std::string& name) {
    const std::scoped_lock lock(mutex);
    browsed = name;
}

std::string CombinationFiles::current() const {
    const std::scoped_lock lock(mutex);
    return browsed.empty() ? keeper.presentFile() : browsed;
}

fs::path CombinationFiles::offered() const {
    const std::scoped_lock lock(mutex);
    return onOffer;
}

void CombinationFiles::offer(const fs::path& file) {
    const std::scoped_lock lock(mutex);
    onOffer = file;
}

void CombinationFiles::turnTo(const fs::path& settings) {
    const std::scoped_lock lock(mutex);
    onOffer = settings;
    browsed.clear();
}

} // namespace pallet
