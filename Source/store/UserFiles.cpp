#include "store/UserFiles.h"

#include "base/Bytes.h"
#include "store/Backup.h"
#include "store/OrganSearch.h"

namespace pallet {

Preferences UserFiles::preferences() const {
    return queue.read(
        [](Draft& draft) { return draft.open(preferencesFile, Preferences::format).as<Preferences>(); });
}

void UserFiles::changePreferences(std::function<void(Preferences&)> change) const {
    queue.add(preferencesFile, [edit = std::move(change)](Draft& draft) {
        draft.update<Preferences>(preferencesFile, Preferences::format, edit);
    });
}

UserFiles::Known UserFiles::identify(const SampleSet& set) const {
    const OrganIdentity identity = OrganIdentity::of(set);
    const auto search = std::make_shared<const OrganSearch>(
        queue.read([&](Draft& draft) { return OrganSearch::run(draft, set, identity); }));
    if (search->hasWork())
        queue.add(search->organ.id, [search](Draft& draft) { search->carryOver(draft); });
    const std::scoped_lock lock(mutex);
    identified[set.location] = Known(search, &search->organ);
    return identified[set.location];
}

UserFiles::Known UserFiles::organAt(const std::string& location) const {
    const std::scoped_lock lock(mutex);
    return identified.contains(location) ? identified.at(location) : nullptr;
}

OrganChoice UserFiles::organ(const StoredOrgan& known) const {
    return queue.read([&](Draft& draft) {
        return draft.open(OrganFile::pathOf(known.id), OrganChoice::format).as<OrganChoice>();
    });
}

UserFiles::Stamp UserFiles::stampOf(const StoredOrgan& known) const {
    const auto of = [&](const std::string& file) {
        std::error_code ignored;
        return exists(queue.folder / file, ignored) ? fileStamp(queue.folder / file) : "";
    };
    return {of(OrganFile::pathOf(known.id)), of(preferencesFile)};
}

void UserFiles::commit(const Known& known, Change change, bool fromHost) const {
    const std::string tag = change.id;
    queue.add(
        known->id,
        [known, made = std::move(change), fromHost](Draft& draft) {
            OrganFile(draft, *known).commit(made, fromHost);
        },
        tag);
}

void UserFiles::absorb(const Known& known, OrganChoice saved, std::string cause, Taking taking) const {
    queue.add(known->id, [known, choice = std::move(saved), why = std::move(cause), taking](Draft& draft) {
        OrganFile(draft, *known).absorbSaved(choice, why, taking);
    });
}

void UserFiles::keepAside(const Known& known, Work pieces, std::string cause) const {
    std::erase_if(pieces, [&](const auto& piece) {
        return piece.second.is_null() || piece.second == valueAt(known->usual, piece.first) ||
               piece.second == valueAt(known->usualVoicing, piece.first);
    });
    if (pieces.empty())
        return;
    queue.add(known->id, [known, all = std::move(pieces), why = std::move(cause)](Draft& draft) {
        const Work present = OrganFile(draft, *known).read();
        Work own = all;
        std::erase_if(own, [&](const auto& piece) { return piece.second == valueAt(present, piece.first); });
        History(draft, known->id).keepAside(why, std::move(own));
    });
}

void UserFiles::park(OrganChoice saved) const {
    queue.add("parked", [choice = std::move(saved)](Draft& draft) { parkWork(draft, choice); });
}

std::vector<std::string> UserFiles::historyNames(const StoredOrgan& known) const {
    auto names = queue.read([&](Draft& draft) { return History(draft, known.id).names(); });
    std::ranges::reverse(names);
    return names;
}

std::optional<HistoryEntry> UserFiles::historyEntry(const StoredOrgan& known, const std::string& name) const {
    return queue.read([&](Draft& draft) { return History::read(draft, known.id, name); });
}

Work UserFiles::valuesBefore(const StoredOrgan& known, const std::string& name, bool undoesLaterOnes) const {
    return queue.read(
        [&](Draft& draft) { return History(draft, known.id).valuesBefore(name, undoesLaterOnes); });
}

Screens UserFiles::screens(const std::string& location) const {
    const Known known = organAt(location);
    return !known ? Screens() : queue.read([&](Draft& draft) {
        return draft.open(OrganFile::pathOf(known->id), OrganChoice::format).as<Screens>();
    });
}

template <class Part>
void UserFiles::storeBesideWork(const Known& known, const Part& part, const char* name) const {
    const auto store = [known, part](Draft& draft) {
        OrganFile(draft, *known).sign();
        draft.update<Part>(OrganFile::pathOf(known->id), OrganChoice::format,
                           [&](Part& kept) { kept = part; });
    };
    queue.add(known->id, store, name);
}

void UserFiles::storeScreens(const std::string& location, const Screens& screens) const {
    if (const Known known = organAt(location))
        storeBesideWork(known, screens, "screens");
}

Transfers UserFiles::transfers(const StoredOrgan& known) const {
    return queue.read([&](Draft& draft) {
        return draft.open(OrganFile::pathOf(known.id), OrganChoice::format).as<Transfers>();
    });
}

void UserFiles::storeTransfers(const Known& known, const Transfers& transfers) const {
    storeBesideWork(known, transfers, "transfers");
}

std::vector<std::string> UserFiles::combinationFiles(const StoredOrgan& known) const {
    return queue.read([&](Draft& draft) { return draft.list(OrganFile::folderOf(known.id)); });
}

std::optional<ConsoleState> UserFiles::loadCombinations(const StoredOrgan& known,
                                                        const std::string& name) const {
    return queue.read([&](Draft& draft) {
        const std::string file = OrganFile::pathOfNamed(known.id, name), shown = utf8(draft.pathOf(file));
        const auto bytes = draft.bytesOf(file);
        if (!bytes)
            report(shown + ": cannot be found");
        return bytes ? std::optional(Document(OrganChoice::format, *bytes, shown).as<OrganChoice>().console)
                     : std::nullopt;
    });
}

std::optional<std::string> UserFiles::appSession() const {
    return queue.read([](Draft& draft) {
        const Document document = draft.open(sessionFile, Session::format);
        return draft.has(sessionFile) ? std::optional(document.text()) : std::nullopt;
    });
}

void UserFiles::storeAppSession(std::string text) const {
    const auto store = [session = std::move(text)](Draft& draft) {
        if (draft.open(sessionFile, Session::format).text() != session)
            draft.write(sessionFile, session);
    };
    queue.add(sessionFile, store, sessionFile);
}

void UserFiles::setAsideState(std::string_view bytes) const {
    const std::string file = "state.damaged-" + fingerprint(bytes).substr(0, 8);
    report("The saved state is damaged; it was set aside as " + utf8(queue.folder / file));
    queue.add(file, [file, copy = std::string(bytes)](Draft& draft) { draft.write(file, copy); });
}

std::size_t UserFiles::exportTo(const fs::path& file) const {
    std::string fault;
    const auto backup = queue.read([&](Draft& draft) -> std::optional<Backup> {
        try {
            return Backup::of(draft);
        } catch (const Error& error) {
            fault = error.what();
            return std::nullopt;
        }
    });
    if (!backup)
        throw Error(utf8(file), "is not written, since " + fault);
    backup->write(file);
    std::ranges::for_each(backup->warnings, report);
    return backup->organCount();
}

std::size_t UserFiles::importFrom(const fs::path& file, const Known& open) const {
    const auto backup =
        std::make_shared<const Backup>(Backup::read(readFile(file, limits::backupBytes), utf8(file)));
    std::ranges::for_each(backup->warnings, report);
    queue.add(open->id, [backup, open, change = Change::now("Import " + utf8(file.filename()))](
                            Draft& draft) { backup->restore(draft, change, *open); });
    return backup->organCount();
}

} // namespace pallet
