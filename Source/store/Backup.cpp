#include "store/Backup.h"

#include "base/Text.h"
#include "store/OrganCopies.h"
#include "store/OrganSearch.h"

namespace pallet {
namespace {

/// The format that a file of the settings folder has; empty for any other path.
std::string_view formatAt(const std::string& path) {
    if (path == preferencesFile || path == sessionFile)
        return path == sessionFile ? Session::format : Preferences::format;
    const std::size_t first = path.find('/'), last = path.rfind('/');
    if (first == std::string::npos || !path.ends_with(".json"))
        return {};
    const std::string top = path.substr(0, first), name = path.substr(last + 1, path.size() - last - 6),
                      id = first == last ? name : path.substr(first + 1, last - first - 1);
    if (id.empty() || id != lettersAndDigits(id) || name.empty() ||
        name.find_first_of(std::string("\\:\0", 3)) != std::string::npos)
        return {};
    return top == "organs" || (top == "parked" && first == last) ? OrganChoice::format
           : top == "history" && first != last                   ? HistoryEntry::format
                                                                 : "";
}

/// The backup as a folder of its own.
Draft unpack(const Backup& backup) {
    Draft theirs;
    for (const auto& [path, text] : backup.files)
        theirs.write(path, text);
    return theirs;
}

template <class T>
T contentsOf(const Draft& draft, const std::string& file) {
    const auto document = draft.peek(file, formatAt(file));
    return document ? document->as<T>() : T();
}

void restoreOrgan(Draft& draft, Draft& theirs, const std::string& id, const Change& change) {
    const std::string path = OrganFile::pathOf(id);
    StoredOrgan organ{.identity = identityIn(theirs, id)};
    const bool isFormer = organ.identity.editions.empty();
    organ.id = draft.has(path) || isFormer ? id : findEditions(identitiesIn(draft), organ.identity.editions);
    organ.id = organ.id.empty() ? id : organ.id;
    const auto choice = contentsOf<OrganChoice>(theirs, path);
    const bool isNew = !draft.has(OrganFile::pathOf(organ.id));

    History history(draft, organ.id, {.checkedEvery = 0});
    const bool hadHistory = !history.names().empty();
    const History earlier(theirs, id);
    for (const std::string& name : earlier.names())
        if (auto entry = earlier.read(name); entry && !history.ofChange(History::idOf(name))) {
            entry->aside |= hadHistory; // two computers' histories are no single line
            history.keep(History::idOf(name), std::move(*entry));
        }

    if (!isNew && !isFormer) {
        organ.identity = identityIn(draft, organ.id);
        return replaceWork(draft, theirs, id, organ, change);
    }
    if (isNew && theirs.has(path))
        draft.write(OrganFile::pathOf(organ.id), *theirs.bytesOf(path));
    else if (theirs.has(path) && contentsOf<OrganChoice>(draft, path) != choice)
        parkWork(draft, choice); // an earlier release's has no history to keep the present one in
    for (const std::string& name : theirs.list(OrganFile::folderOf(id))) {
        const std::string file = OrganFile::pathOfNamed(id, name);
        if (!draft.has(file))
            draft.write(file, *theirs.bytesOf(file));
        else if (draft.bytesOf(file) != theirs.bytesOf(file))
            draft.write(OrganFile::pathOfNamed(id, name + " (" + change.id.substr(0, 4) + ")"),
                        *theirs.bytesOf(file));
    }
}

/// Another edition that is in use here has a file of its own, which would otherwise never show the import.
void offerToRelative(Draft& draft, const std::string& id, const Identities& local, const Change& change) {
    const OrganIdentity identity = identityIn(draft, id);
    std::vector<StoredOrgan> relatives;
    for (const auto& [other, known] : local)
        if (!identity.editions.empty() && identity.isRelatedTo(known))
            relatives.push_back({other, known});
    const auto heir =
        std::ranges::find_if(relatives, [&](const StoredOrgan& each) { return each.identity.hasTaken(id); });
    if (heir != relatives.end()) {
        replaceWork(draft, draft, id, *heir, change);
        OrganFile(draft, *heir).sign({markOfWork(draft, id)});
    } else if (relatives.size() == 1) {
        OrganFile(draft, relatives[0])
            .sign(copyWork(draft, id, relatives[0], change.cause, Taking::whatItLacks));
    }
}

void restorePreferences(Draft& draft, const Draft& theirs, Change change, const StoredOrgan& open) {
    const auto wanted = contentsOf<Preferences>(theirs, preferencesFile);
    change.id += "all";
    change.cause += ", for every organ";
    change.after = sharedWorkOf(wanted);
    OrganFile(draft, open).commit(change, false);
    draft.update<Preferences>(preferencesFile, Preferences::format, [&](Preferences& own) {
        for (const std::string& location : wanted.recent)
            if (own.recent.size() < Preferences::mostRecent && std::ranges::count(own.recent, location) == 0)
                own.recent.push_back(location);
        for (const std::string& folder : wanted.organFolders)
            if (std::ranges::count(own.organFolders, folder) == 0)
                own.organFolders.push_back(folder);
        own.numberedOrgans.resize(std::max(own.numberedOrgans.size(), wanted.numberedOrgans.size()));
        for (std::size_t number = 0; number < wanted.numberedOrgans.size(); ++number)
            if (!wanted.numberedOrgans[number].empty()) // it goes with its piston's binding
                own.numberedOrgans[number] = wanted.numberedOrgans[number];
        own.swappedDevices.insert(wanted.swappedDevices.begin(), wanted.swappedDevices.end());
        own.setUpOffered |= wanted.setUpOffered;
    });
}

bool holdsAnOrgan(const fs::path& file) {
    try {
        return Backup::read(readFile(file, limits::backupBytes), utf8(file)).organCount() > 0;
    } catch (const Error&) {
        return false;
    }
}

} // namespace

Backup Backup::of(const Draft& draft) {
    Backup backup;
    const auto take = [&](const std::string& path) {
        const auto bytes = formatAt(path).empty() ? std::nullopt : draft.bytesOf(path);
        if (bytes && draft.peek(path, formatAt(path)))
            backup.files[path] = decodeText(*bytes);
        else if (bytes)
            backup.warnings.push_back(utf8(draft.pathOf(path)) + ": is damaged, and is not in the backup");
    };
    std::vector<std::string> folders{"organs", "parked"};
    for (const std::string top : {"organs", "history"})
        for (const std::string& id : draft.foldersIn(top))
            folders.push_back(std::string(top).append("/").append(id));
    for (const std::string& folder : folders)
        for (const std::string& name : draft.list(folder))
            take(std::string(folder).append("/").append(name).append(".json"));
    take(preferencesFile);
    take(sessionFile);
    return backup;
}

Backup Backup::fromJson(const nlohmann::json& json) {
    Backup backup;
    for (const auto& [path, text] : stored::object(json, "files").items())
        if (!formatAt(path).empty())
            backup.files[path] = stored::text(text);
    return backup;
}

Backup Backup::read(std::string_view bytes, const std::string& file) {
    if (decodeText(bytes).find(format) == std::string::npos)
        throw Error(file, "is not a backup of Pallet's, or is cut short");
    const Document document(format, bytes, file, limits::backupBytes);
    auto backup = document.as<Backup>();
    if (document.isNewer())
        backup.warnings.push_back(
            file + ": was written by a newer Pallet, and what this one does not understand is not taken in");
    for (const auto& [path, text] : backup.files) // all is checked before anything is changed
        std::ignore = Document(formatAt(path), text, file + ": " + printable(path));
    return backup;
}

void Backup::write(const fs::path& file) const {
    if (organCount() == 0 && holdsAnOrgan(file))
        throw Error(
            utf8(file),
            "is left as it is, since it holds work and there is none here; did you mean to import it?");
    Document document(format);
    document.store(*this);
    if (document.text().size() > limits::backupBytes)
        throw Error(utf8(file), "would be larger than the limit of " + formatBytes(limits::backupBytes));
    writeFileAtomically(file, document.text());
}

std::size_t Backup::organCount() const {
    const Draft theirs = unpack(*this);
    auto ids = theirs.list("organs");
    for (const std::string& id : theirs.list("organs")) {
        const auto identity = identityIn(theirs, id);
        std::erase_if(ids, [&](const std::string& other) { return identity.hasTaken(other); });
    }
    return ids.size();
}

void Backup::restore(Draft& draft, const Change& change, const StoredOrgan& open) const {
    Draft theirs = unpack(*this);
    std::set<std::string> ids;
    for (const auto& listed :
         {theirs.list("organs"), theirs.foldersIn("organs"), theirs.foldersIn("history")})
        ids.insert(listed.begin(), listed.end());
    const Identities here = identitiesIn(draft), there = identitiesIn(theirs);
    Identities onlyHere = here;
    std::erase_if(onlyHere, [&](const auto& own) {
        return ids.contains(own.first) || !findEditions(there, own.second.editions).empty() ||
               isOutdated(draft, own.first, here);
    });
    for (const std::string& id : ids) {
        restoreOrgan(draft, theirs, id, change);
        if (!isOutdated(theirs, id, there))
            offerToRelative(draft, id, onlyHere, change);
    }
    for (const std::string& name : theirs.list("parked"))
        parkWork(draft, contentsOf<OrganChoice>(theirs, "parked/" + name + ".json"));
    restorePreferences(draft, theirs, change, open);
    if (!theirs.has(sessionFile))
        return;
    if (!draft.has(sessionFile))
        draft.write(sessionFile, *theirs.bytesOf(sessionFile));
    else if (Session session = contentsOf<Session>(theirs, sessionFile);
             !session.organ.mirrorsOrganFile && draft.bytesOf(sessionFile) != theirs.bytesOf(sessionFile)) {
        session.organ.settings = session.settings;
        parkWork(draft, session.organ);
    }
}

} // namespace pallet
