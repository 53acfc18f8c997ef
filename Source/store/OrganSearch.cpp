#include "store/OrganSearch.h"

#include "base/Bytes.h"
#include "base/Text.h"
#include "store/OrganCopies.h"

namespace pallet {
namespace {

constexpr const char* parkedFolder = "parked";

std::string parkedPath(const std::string& name) {
    return std::string(parkedFolder) + "/" + name + ".json";
}

/// The first two releases knew an organ by its name and its file's.
std::string formerId(const Organ& organ, const std::string& location) {
    return fingerprint(organ.former.organ + "\n" + utf8(pathFromUtf8(location).filename())).substr(0, 16);
}

/// Where it was, or moved along with the set that is opened.
bool isStillThere(const std::string& location, const SampleSet& opened) {
    const fs::path was = pathFromUtf8(location), here = pathFromUtf8(opened.location);
    std::error_code ignored;
    return (location != opened.location && exists(was, ignored)) ||
           (was.filename() != here.filename() && exists(here.parent_path() / was.filename(), ignored));
}

StoredOrgan describe(const Organ& organ, const OrganIdentity& identity, const Preferences& preferences) {
    StoredOrgan stored{.identity = identity, .usualVoicing = workOf(ConsoleState{.voicing = organ.voicing})};
    Console console(organ);
    OrganChoice fresh{.settings = Settings()};
    preferences.shareWith(console, fresh.console);
    fresh.console.restoreMidi(console);
    fresh.console.capture(console);
    stored.usual = workOf(fresh);
    const PartNames& names = console.names();
    stored.identity.labels = stopsNamedIn(fresh.console);
    for (const MidiTarget target : console.handles.all())
        for (const std::string section : {"bindings/", "outputs/"})
            if (!names.shared(target).empty())
                stored.sharedKeys[section + names.of(target)] =
                    keys::everyOrgan + section + names.shared(target);
    if (organ.manuals.size() > 1)
        stored.sharedKeys[keys::keyboards] = std::string(keys::everyOrgan) + keys::keyboards;
    return stored;
}

/// An organ's own file, or else the first of its named ones.
std::optional<OrganChoice> anyFileOf(const Draft& draft, const std::string& id) {
    auto document = draft.peek(OrganFile::pathOf(id), OrganChoice::format);
    for (const std::string& name : draft.list(OrganFile::folderOf(id)))
        if (!document || document->as<OrganChoice>().location == builtinName)
            document = draft.peek(OrganFile::pathOfNamed(id, name), OrganChoice::format);
    return document ? std::optional(document->as<OrganChoice>()) : std::nullopt;
}

/// Those of this name under another file's name. One whose set is still installed is that set's, and serves
/// only an organ that would otherwise start with nothing.
std::vector<std::string> formerFilesElsewhere(const Draft& draft, const SampleSet& set,
                                              const StoredOrgan& organ, const Identities& known,
                                              bool hasOwn) {
    std::set<std::string> ids, inUse;
    for (const auto& listed : {draft.list("organs"), draft.foldersIn("organs")})
        ids.insert(listed.begin(), listed.end());
    ids.erase(formerId(set.organ, set.location));
    for (const auto& [id, identity] : known) {
        ids.erase(id);
        if (isStillThere(identity.location, set))
            inUse.insert(formerId(set.organ, identity.location));
    }
    std::vector<std::string> moved, installed;
    for (const std::string& id : ids) {
        const auto choice = anyFileOf(draft, id);
        if (!choice || id != formerId(set.organ, choice->location) || !organ.couldHave(choice->console))
            continue;
        if (!inUse.contains(id) && !isStillThere(choice->location, set))
            moved.push_back(id);
        else if (!stopsNamedIn(choice->console).empty()) // a name alone does not show that it is the same
            installed.push_back(id);
    }
    if (moved.empty() && !hasOwn && !installed.empty())
        moved.push_back(installed.front());
    return moved;
}

fs::file_time_type timeOf(const Draft& draft, const std::string& id) {
    std::error_code onlyInDraft;
    const auto time = last_write_time(draft.pathOf(OrganFile::pathOf(id)), onlyInDraft);
    return onlyInDraft ? fs::file_time_type::max() : time;
}

/// Other editions that the organ has displaced, with work that nothing has taken over: those that lay in its
/// place, and for a new one any that is gone and was in use after the one that it starts from.
std::vector<OrganSearch::Displaced> findDisplaced(const Draft& draft, const SampleSet& set,
                                                  const OrganIdentity& identity, const Identities& known,
                                                  const std::string& own, bool isNew) {
    std::vector<OrganSearch::Displaced> found;
    for (const auto& [id, other] : known) {
        if (id == own || !identity.isRelatedTo(other))
            continue;
        const bool layHere = other.location == set.location,
                   isLater = timeOf(draft, id) > timeOf(draft, own) ||
                             (other.hasTaken(own) && other.carriedOver.contains(markOfWork(draft, own)));
        if ((layHere || (isNew && isLater && !isStillThere(other.location, set))) &&
            !isOutdated(draft, id, known))
            found.push_back({id, layHere && isLater && !isNew});
    }
    return found;
}

/// The edition that a new one is most likely to follow; empty if there is none. `former` is the ID of its own
/// file from an earlier release, if it has one.
std::string nearestRelative(const Draft& draft, const SampleSet& set, const OrganIdentity& identity,
                            const Identities& known, const std::string& former) {
    std::string nearest;
    std::tuple<bool, bool, bool, bool, bool, fs::file_time_type> best;
    for (const auto& [id, other] : known) {
        const bool isGone = !isStillThere(other.location, set),
                   sameFileName =
                       pathFromUtf8(other.location).filename() == pathFromUtf8(set.location).filename();
        if (other.location == builtinName || !identity.isRelatedTo(other) ||
            (!former.empty() && !(other.hasTaken(former) && (isGone || sameFileName))))
            continue;
        const std::tuple rank(!isOutdated(draft, id, known), other.location == set.location,
                              other.sound == identity.sound, sameFileName, isGone, timeOf(draft, id));
        if (nearest.empty() || rank > best) {
            nearest = id;
            best = rank;
        }
    }
    return nearest;
}

/// An organ whose file is damaged no longer says what it is, but its named files say where it lay.
std::string findOrphaned(const Draft& draft, const SampleSet& set, const StoredOrgan& organ,
                         const Identities& known) {
    for (const std::string& id : draft.foldersIn("organs"))
        if (!known.contains(id) && id != formerId(set.organ, set.location) &&
            !draft.list("history/" + id).empty())
            if (const auto choice = anyFileOf(draft, id);
                choice && choice->location == set.location && organ.couldHave(choice->console))
                return id;
    return {};
}

/// A set that could not be opened is known only by its place and its stops, which another organ may have too.
std::vector<OrganSearch::Parked> findParked(const Draft& draft, const SampleSet& set,
                                            const StoredOrgan& organ, const OrganIdentity& known) {
    std::vector<OrganSearch::Parked> found;
    for (const std::string& name : draft.list(parkedFolder)) {
        const auto document = draft.peek(parkedPath(name), OrganChoice::format);
        if (!document)
            continue;
        const auto choice = document->as<OrganChoice>();
        const std::string former = formerId(set.organ, choice.location);
        const bool isOwn = choice.location == set.location || choice.location == known.location ||
                           draft.has(OrganFile::pathOf(former)),
                   isAlike = former == formerId(set.organ, set.location) ||
                             stopsNamedIn(choice.console) == organ.identity.labels;
        if (organ.couldHave(choice.console) && (isOwn || (isAlike && !known.hasTaken(name))))
            found.push_back({name, isOwn});
    }
    return found;
}

} // namespace

OrganSearch OrganSearch::run(Draft& draft, const SampleSet& set, const OrganIdentity& identity) {
    const auto preferences = draft.peek(preferencesFile, Preferences::format);
    OrganSearch search{
        describe(set.organ, identity, preferences ? preferences->as<Preferences>() : Preferences())};
    std::string& id = search.organ.id;
    const std::string former = formerId(set.organ, set.location);
    if (set.location == builtinName) { // which never moves
        id = former;
        search.parked = findParked(draft, set, search.organ, identity);
        return search;
    }
    const Identities all = identitiesIn(draft);
    const std::string& edition = *identity.editions.begin();
    id = draft.has(OrganFile::pathOf(edition)) ? edition : findEditions(all, identity.editions);
    const auto formerChoice = anyFileOf(draft, former);
    const bool hasFormer = formerChoice && search.organ.couldHave(formerChoice->console);
    if (id.empty())
        id = findOrphaned(draft, set, search.organ, all);
    const bool isNew = id.empty();
    if (isNew) {
        const std::string relative = nearestRelative(draft, set, identity, all, hasFormer ? former : "");
        // One that is merely absent may come back, so only one that it has replaced hands over its file.
        const bool replaces =
            !relative.empty() && all.at(relative).location == set.location && !identity.name.empty();
        id = replaces ? relative : edition;
        search.relative = replaces ? "" : relative;
        search.succeeds = !search.relative.empty() && !isStillThere(all.at(relative).location, set);
    }
    const OrganIdentity known = identityIn(draft, search.relative.empty() ? id : search.relative);
    search.displaced =
        findDisplaced(draft, set, identity, all, search.relative.empty() ? id : search.relative, isNew);
    search.formerFiles =
        formerFilesElsewhere(draft, set, search.organ, all, hasFormer || !isNew || !known.editions.empty());
    if (hasFormer)
        search.formerFiles.insert(search.formerFiles.begin(), former);
    std::erase_if(search.formerFiles, [&](const std::string& each) {
        return known.carriedOver.contains(markOfWork(draft, each));
    });
    search.signs = (!isNew || !known.editions.empty()) &&
                   (known.location != set.location || !known.editions.contains(edition) ||
                    known.labels != search.organ.identity.labels);
    search.parked = findParked(draft, set, search.organ, known);
    return search;
}

void OrganSearch::carryOver(Draft& draft) const {
    OrganFile own(draft, organ);
    std::set<std::string> taken;
    if (!relative.empty() && !draft.has(OrganFile::pathOf(organ.id))) {
        taken = copyWork(draft, relative, organ, {}, Taking::whatItLacks);
        if (succeeds) {
            copyHistory(draft, relative, organ.id);
            taken.insert(markOfWork(draft, relative));
        }
    }
    const OrganIdentity known = identityIn(draft, organ.id);
    own.rename(known.labels);
    for (const auto& [other, goesOn] : displaced) {
        const std::string mark = markOfWork(draft, other), cause = "The work on another edition";
        if (known.carriedOver.contains(mark))
            continue;
        if (goesOn)
            replaceWork(draft, draft, other, organ, Change::now(cause));
        else
            taken.merge(copyWork(draft, other, organ, cause, Taking::nothing));
        if (identityIn(draft, other).location == organ.identity.location)
            taken.insert(mark);
    }
    for (const std::string& former : formerFiles)
        if (const std::string mark = markOfWork(draft, former); !known.carriedOver.contains(mark)) {
            // Taken once, what the organ lacks of it may have been deleted since.
            taken.merge(copyWork(draft, former, organ, "What an earlier Pallet kept",
                                 known.hasTaken(former) ? Taking::ifNeverUsed : Taking::whatItLacks));
            taken.insert(mark);
        }
    for (const auto& [name, isOwn] : parked)
        if (const auto document = draft.peek(parkedPath(name), OrganChoice::format)) {
            const auto choice = document->as<OrganChoice>(); // only the app's has settings
            own.absorbSaved(choice, "What was saved with a set that could not be opened",
                            !isOwn            ? Taking::nothing
                            : choice.settings ? Taking::whatItLacks
                                              : Taking::ifNeverUsed);
            if (!isOwn)
                taken.insert(name);
        }
    own.sign(taken);
    draft.writeLast(OrganFile::pathOf(organ.id)); // it says that the rest is done
    for (const auto& [name, isOwn] : parked)
        if (isOwn)
            draft.remove(parkedPath(name));
}

void parkWork(Draft& draft, const OrganChoice& choice) {
    Document document(OrganChoice::format);
    document.store(choice);
    draft.write(parkedPath(fingerprint(document.text()).substr(0, 16)), document.text());
}

} // namespace pallet
