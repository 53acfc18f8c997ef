#include "store/OrganSearch.h"

#include "base/Bytes.h"
#include "base/Text.h"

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

bool isStillThere(const std::string& location, const SampleSet& opened) {
    std::error_code ignored;
    return location != opened.location && exists(pathFromUtf8(location), ignored);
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
    stored.stopNames = {names.controls.begin(), names.controls.end()};
    stored.stopNames.erase("");
    for (const MidiTarget target : console.handles.all())
        for (const std::string section : {"bindings/", "outputs/"})
            if (!names.shared(target).empty())
                stored.sharedKeys[section + names.of(target)] =
                    keys::everyOrgan + section + names.shared(target);
    if (organ.manuals.size() > 1)
        stored.sharedKeys[keys::keyboards] = std::string(keys::everyOrgan) + keys::keyboards;
    return stored;
}

OrganIdentity identityIn(const Draft& draft, const std::string& id) {
    const auto document = draft.peek(OrganFile::pathOf(id), OrganChoice::format);
    return document ? document->as<OrganIdentity>() : OrganIdentity();
}

/// An organ's own file, or else the first of its named ones.
std::optional<OrganChoice> anyFileOf(const Draft& draft, const std::string& id) {
    auto document = draft.peek(OrganFile::pathOf(id), OrganChoice::format);
    for (const std::string& name : draft.list(OrganFile::folderOf(id)))
        if (!document || document->as<OrganChoice>().location == builtinName)
            document = draft.peek(OrganFile::folderOf(id) + "/" + name + ".json", OrganChoice::format);
    return document ? std::optional(document->as<OrganChoice>()) : std::nullopt;
}

/// Those of this name under another file's name. One whose set is still installed is that set's, unless there
/// is no other.
std::vector<std::string> formerFilesElsewhere(const Draft& draft, const SampleSet& set,
                                              const StoredOrgan& organ, bool hasOwn) {
    std::set<std::string> ids;
    for (const auto& listed : {draft.list("organs"), draft.foldersIn("organs")})
        ids.insert(listed.begin(), listed.end());
    ids.erase(formerId(set.organ, set.location));
    std::vector<std::string> moved, installed;
    for (const std::string& id : ids)
        if (const auto choice = anyFileOf(draft, id);
            choice && id == formerId(set.organ, choice->location) && organ.couldHave(choice->console))
            (isStillThere(choice->location, set) ? installed : moved).push_back(id);
    if (moved.empty() && !hasOwn && !installed.empty())
        moved.push_back(installed.front());
    return moved;
}

/// A named file that the organ has too, with other contents, gets a further name.
void copyFiles(Draft& draft, const std::string& from, const StoredOrgan& organ, const std::string& cause) {
    OrganFile own(draft, organ);
    const bool isFirst = !draft.has(OrganFile::pathOf(organ.id));
    if (const auto document = draft.peek(OrganFile::pathOf(from), OrganChoice::format); document && isFirst) {
        draft.write(OrganFile::pathOf(organ.id), document->text());
        draft.update<OrganIdentity>(OrganFile::pathOf(organ.id), OrganChoice::format,
                                    [](OrganIdentity& copied) { copied.editions.clear(); });
    } else if (document) {
        own.absorb(workOf(document->as<OrganChoice>()), cause, Taking::whatItLacks);
    }
    for (const std::string& name : draft.list(OrganFile::folderOf(from))) {
        const auto bytes = draft.bytesOf(OrganFile::folderOf(from) + "/" + name + ".json");
        const auto pathWith = [&](int number) {
            return OrganFile::folderOf(organ.id) + "/" + name +
                   (number > 1 ? " (" + std::to_string(number) + ")" : "") + ".json";
        };
        int number = 1;
        while (draft.has(pathWith(number)) && draft.bytesOf(pathWith(number)) != bytes)
            ++number;
        draft.write(pathWith(number), bytes.value_or(""));
    }
}

} // namespace

std::string findEditions(const Draft& draft, const std::set<std::string>& editions) {
    for (const std::string& id : draft.list("organs"))
        if (std::ranges::any_of(identityIn(draft, id).editions,
                                [&](const std::string& each) { return editions.contains(each); }))
            return id;
    return {};
}

OrganSearch OrganSearch::run(Draft& draft, const SampleSet& set, const OrganIdentity& identity) {
    const auto preferences = draft.peek(preferencesFile, Preferences::format);
    OrganSearch search{
        describe(set.organ, identity, preferences ? preferences->as<Preferences>() : Preferences())};
    std::string& id = search.organ.id;
    const std::string former = formerId(set.organ, set.location);
    if (set.location == builtinName) { // which never moves
        id = former;
        return search;
    }
    const std::string& edition = *identity.editions.begin();
    id = draft.has(OrganFile::pathOf(edition)) ? edition : findEditions(draft, identity.editions);
    const auto formerChoice = anyFileOf(draft, former);
    bool hasFormer = formerChoice && search.organ.couldHave(formerChoice->console);
    if (id.empty()) {
        std::pair<bool, fs::file_time_type> best(false, fs::file_time_type::min());
        for (const std::string& other : draft.list("organs")) {
            const OrganIdentity known = identityIn(draft, other);
            if (known.editions.empty() || known.location == builtinName || !identity.isRelatedTo(known) ||
                (hasFormer && !known.carriedOver.contains(former)))
                continue;
            std::error_code ignored;
            if (const std::pair rank(!isStillThere(known.location, set),
                                     last_write_time(draft.pathOf(OrganFile::pathOf(other)), ignored));
                rank >= best) {
                best = rank;
                search.relative = other;
            }
        }
        if (search.relative.empty())
            search.formerFiles = formerFilesElsewhere(draft, set, search.organ, hasFormer);
        id = best.first ? std::exchange(search.relative, {})
                        : edition; // one that it has replaced hands over its file
    }
    const OrganIdentity known = identityIn(draft, search.relative.empty() ? id : search.relative);
    if (hasFormer && !known.carriedOver.contains(former))
        search.formerFiles.insert(search.formerFiles.begin(), former);
    search.signs = draft.has(OrganFile::pathOf(id)) &&
                   (known.location != set.location || !known.editions.contains(edition));
    for (const std::string& name : draft.list(parkedFolder))
        if (const auto document = draft.peek(parkedPath(name), OrganChoice::format))
            if (const auto choice = document->as<OrganChoice>();
                former == formerId(set.organ, choice.location)
                    ? search.organ.couldHave(choice.console)
                    : !choice.console.drawn.empty() &&
                          std::ranges::equal(choice.console.drawn, search.organ.stopNames, {},
                                             &ConsoleState::Settings::value_type::first))
                search.parked.push_back(name);
    return search;
}

void OrganSearch::carryOver(Draft& draft) const {
    OrganFile own(draft, organ);
    if (!relative.empty() && !draft.has(OrganFile::pathOf(organ.id)))
        copyFiles(draft, relative, organ, {});
    const OrganIdentity known = identityIn(draft, organ.id);
    for (const std::string& former : formerFiles)
        if (!known.carriedOver.contains(former))
            copyFiles(draft, former, organ, "What an earlier Pallet kept under another file name");
    for (const std::string& name : parked)
        if (const auto document = draft.peek(parkedPath(name), OrganChoice::format))
            own.absorbSaved(document->as<OrganChoice>(), "What was saved with a set that could not be opened",
                            Taking::ifNeverUsed);
    own.sign({formerFiles.begin(), formerFiles.end()});
    draft.writeLast(OrganFile::pathOf(organ.id)); // it says that the rest is done
    for (const std::string& name : parked)
        draft.remove(parkedPath(name));
}

void parkWork(Draft& draft, const OrganChoice& choice) {
    Document document(OrganChoice::format);
    document.store(choice);
    draft.write(parkedPath(fingerprint(document.text()).substr(0, 16)), document.text());
}

} // namespace pallet
