#include "loft/CombinationFiles.h"

#include "base/Limits.h"
#include "import/Import.h"

namespace pallet {
namespace {

constexpr const char* replacedName = "Before the last load";

} // namespace

void CombinationFiles::keep(const LiveConsole& console, const std::string& name) const {
    ConsoleState state;
    state.capture(console);
    files.saveCombinations(*console.instrument, name, state);
}

void CombinationFiles::save(const LiveConsole& console, const std::string& name) {
    const std::string chosen = name.empty() ? "Untitled" : name;
    keep(console, chosen);
    const std::scoped_lock lock(mutex);
    currentName = chosen;
}

void CombinationFiles::load(LiveConsole& console, const std::string& name) {
    const auto state = files.loadCombinations(*console.instrument, name);
    if (!state)
        return;
    keep(console, replacedName);
    state->restoreCombinations(console);
    console.setter.frame = 0;
    console.registration.noteChange(true);
    const std::scoped_lock lock(mutex);
    currentName = name;
}

void CombinationFiles::import(LiveConsole& console, const fs::path& file) {
    offer({});
    try {
        const auto bytes = readFile(file, limits::definitionBytes);
        keep(console, replacedName);
        for (const auto& line : importSettings(bytes, utf8(file), console))
            notices.add(line);
    } catch (const Error& error) {
        notices.add(error.what());
    }
}

void CombinationFiles::serve(LiveConsole& console) {
    const int button = console.setter.fileButton.exchange(none);
    if (button == Setter::saveFile)
        return save(console, current());
    auto browsed = button != none ? names(console) : std::vector<std::string>();
    std::erase(browsed, replacedName);
    if (browsed.empty())
        return;
    const auto place =
        button == Setter::nextFile
            ? std::ranges::upper_bound(browsed, current()) - browsed.begin()
            : std::ranges::lower_bound(browsed, current()) - browsed.begin() + std::ssize(browsed) - 1;
    load(console, browsed[place % browsed.size()]);
    console.registration.recall(console.registration.slots.frame(console.setter.frame));
    console.registration.noteChange();
}

std::string CombinationFiles::current() const {
    const std::scoped_lock lock(mutex);
    return currentName;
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
    currentName.clear();
}

} // namespace pallet
