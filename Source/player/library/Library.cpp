#include "player/library/Library.h"

#include "base/Scheduling.h"
#include "base/Text.h"
#include "sets/InstalledSets.h"
#include "sets/archive/Package.h"

namespace pallet {

Library::~Library() {
    {
        const std::scoped_lock lock(mutex);
        stopping = true;
    }
    woken.notify_all();
    if (worker.joinable())
        worker.join();
}

void Library::lookAgain() {
    const std::scoped_lock lock(mutex);
    ++asked;
    if (!worker.joinable())
        worker = std::thread([this] { work(); });
    woken.notify_all();
}

std::vector<Library::Entry> Library::entries(const std::string& words) const {
    const std::scoped_lock lock(mutex);
    std::vector<Entry> matching = found;
    std::erase_if(matching, [&](const Entry& entry) {
        return !holdsAllWords(entry.card->name + " " + entry.card->builder + " " + shortName(entry.location),
                              words);
    });
    return matching;
}

void Library::addFolder(const std::string& folder) {
    files.changePreferences([folder](Preferences& preferences) {
        if (std::ranges::count(preferences.organFolders, folder) == 0)
            preferences.organFolders.push_back(folder);
    });
    lookAgain();
}

void Library::removeFolder(const std::string& folder) {
    files.changePreferences(
        [folder](Preferences& preferences) { std::erase(preferences.organFolders, folder); });
    lookAgain();
}

void Library::forgetRecent(const std::string& location) {
    files.changePreferences(
        [location](Preferences& preferences) { std::erase(preferences.recent, location); });
    lookAgain();
}

std::vector<Library::Entry> Library::find() const {
    const Preferences preferences = files.preferences();
    std::vector<Entry> all;
    std::set<fs::path> seen;
    const auto take = [&](const std::string& location, Entry::Source source) {
        std::error_code fault;
        const fs::path path = pathFromUtf8(location), real = weakly_canonical(path, fault);
        if (!stopping && seen.insert(fault ? path : real).second && !suppliesOnlySamples(path))
            all.push_back({location, source, std::make_shared<OrganCard>(OrganCard{shortName(location)})});
    };
    for (const std::string& location : preferences.recent)
        take(location, Entry::Source::recent);
    for (const std::string& folder : preferences.organFolders)
        for (const fs::path& set : setsIn(pathFromUtf8(folder), 2))
            take(utf8(set.lexically_normal()), Entry::Source::folder);
    for (const std::string& location : installedSets())
        take(location, Entry::Source::installed);
    take(std::string(builtinName), Entry::Source::builtin);
    return all;
}

void Library::look(std::uint32_t ticket) {
    std::vector<Entry> all = find();
    const auto show = [&] {
        const std::scoped_lock lock(mutex);
        found = all;
        ++changes;
    };
    for (const Entry& known : entries()) // it stays on show until it has been read again
        if (const auto same = std::ranges::find(all, known.location, &Entry::location); same != all.end())
            *same = {known.location, same->source, known.card, known.isRead};
    show();
    for (auto entry = all.begin(); entry != all.end() && !stopping && asked == ticket; ++entry)
        if (OrganCard card = cardOf(entry->location);
            !std::exchange(entry->isRead, true) || card != *entry->card) {
            entry->card = std::make_shared<OrganCard>(std::move(card));
            show();
        }
}

void Library::work() {
    lowerThisThread();
    while (true) {
        std::unique_lock lock(mutex);
        woken.wait(lock, [this] { return stopping || isLooking(); });
        const std::uint32_t ticket = asked;
        lock.unlock();
        if (stopping)
            return;
        look(ticket);
        answered = ticket;
    }
}

} // namespace pallet
