#include "player/library/OrganPistons.h"

#include "base/Text.h"
#include "sets/InstalledSets.h"

namespace pallet {
namespace {

MidiTarget numberedPiston(int number) {
    return {MidiTarget::Kind::organ, OrganCall::firstNumbered + number};
}

int numberIn(const std::vector<std::string>& numbered, const std::string& location) {
    const auto place = static_cast<int>(std::ranges::find(numbered, location) - numbered.begin());
    return place < std::min(countOf(numbered), OrganCall::numbers) ? place : none;
}

} // namespace

int OrganPistons::numberFor(const std::string& location, const Console& console) const {
    const Preferences preferences = files.preferences();
    if (const int own = numberIn(preferences.numberedOrgans, location); own != none)
        return own;
    for (int number = 0; number < OrganCall::numbers; ++number)
        if (const MidiTarget piston = numberedPiston(number);
            console.midi.bindingsOf(piston).empty() &&
            !preferences.bindings.contains(console.names().shared(piston)))
            return number;
    return none;
}

void OrganPistons::give(int number, const std::string& location) {
    files.changePreferences([=](Preferences& preferences) {
        auto& numbered = preferences.numberedOrgans;
        numbered.resize(std::max(countOf(numbered), number + 1));
        numbered[number] = location;
    });
    renumbered = true;
}

std::vector<MenuItem> OrganPistons::menuFor(const std::string& location) {
    const std::shared_ptr<Console> console = loft.console();
    std::vector<MenuItem> menu;
    if (const int number = numberFor(location, *console); number != none) {
        menu.push_back(
            {.label = "A piston for this organ", .items = learnMenu(console, numberedPiston(number))});
        for (MenuItem& item : menu.back().items)
            if (item.act)
                item.act = [this, number, location, act = item.act] {
                    give(number, location);
                    act();
                };
    }
    for (const int button : {OrganCall::next, OrganCall::previous})
        menu.push_back({.label = "A piston for the " + lowerAscii(OrganCall::nameOf(button)),
                        .items = learnMenu(console, {MidiTarget::Kind::organ, button})});
    return menu;
}

/// The library's own order changes with every organ that is opened.
std::string OrganPistons::neighbourOf(const std::string& location) const {
    const auto keyOf = [](const std::string& each) { return std::pair(foldName(shortName(each)), each); };
    std::set order{keyOf(location)};
    for (const Library::Entry& entry : library.entries())
        if (entry.card->fault.empty())
            order.insert(keyOf(entry.location));
    const auto count = std::ssize(order), place = std::distance(order.begin(), order.find(keyOf(location)));
    return std::next(order.begin(), ((place + steps) % count + count) % count)->second;
}

void OrganPistons::light(const std::shared_ptr<LiveConsole>& console) {
    if (!renumbered.exchange(false) && lit.lock() == console)
        return;
    lit = console;
    const int number = numberIn(files.preferences().numberedOrgans, console->instrument->location);
    if (const int button = number == none ? none : numberedPiston(number).index;
        console->organCall.lit.exchange(button) != button)
        console->registration.noteChange();
}

void OrganPistons::tick() {
    const auto console = loft.console();
    light(console);
    const OrganCall::Wish wish = console->organCall.take();
    if (wish.steps != 0 && steps == 0 && !library.isLooking()) {
        staleRevision = library.revision();
        library.lookAgain();
    }
    steps = (wish.number == none ? steps : 0) + wish.steps;
    if (wish.number == none && (steps == 0 || library.revision() == staleRevision))
        return;

    // A step goes on from an organ that is loading, and past one that could not be opened.
    const Loft::Status status = loft.status();
    const bool isReady = status.phase == Loft::Status::Phase::ready;
    const std::string present = isReady ? console->instrument->location : status.location;
    std::string wanted = present;
    if (const auto numbered = files.preferences().numberedOrgans;
        wish.number != none && wish.number < countOf(numbered) && !numbered[wish.number].empty())
        wanted = numbered[wish.number];
    wanted = neighbourOf(wanted);
    steps = 0;
    if (wanted != present || (!isReady && status.phase != Loft::Status::Phase::loading))
        loft.open(wanted);
}

} // namespace pallet
