#include "store/OrganFile.h"

#include "base/Text.h"
#include "state/Renaming.h"

namespace pallet {
namespace {

bool isShared(const std::string& key) {
    return key.starts_with(keys::everyOrgan);
}

/// What was done to a list that has since been changed elsewhere, done to that.
nlohmann::json mergedList(const nlohmann::json& before, const nlohmann::json& after, nlohmann::json present) {
    const auto has = [](const nlohmann::json& list, const nlohmann::json& item) {
        return std::find(list.begin(), list.end(), item) != list.end();
    };
    std::optional<std::ptrdiff_t> gap;
    for (const auto& item : before)
        if (const auto place = std::find(present.begin(), present.end(), item);
            place != present.end() && !has(after, item)) {
            gap = place - present.begin();
            present.erase(place);
        }
    for (const auto& item : after)
        if (!has(before, item) && !has(present, item))
            present.insert(gap ? present.begin() + (*gap)++ : present.end(), item);
    return present;
}

void changeShared(Preferences& preferences, const Work& changes) {
    Work own = workOf(ConsoleState{.bindings = preferences.bindings,
                                   .keyboards = preferences.keyboards,
                                   .outputs = preferences.outputs});
    for (const auto& [key, value] : changes)
        if (isShared(key))
            overlay(own, {{key.substr(std::string_view(keys::everyOrgan).size()), value}});
    ConsoleState shared = choiceFrom(own).console;
    preferences.bindings = std::move(shared.bindings);
    preferences.outputs = std::move(shared.outputs);
    preferences.keyboards = std::move(shared.keyboards);
}

} // namespace

Work sharedWorkOf(const Preferences& preferences) {
    Work shared;
    for (auto& [key, value] : workOf(ConsoleState{.bindings = preferences.bindings,
                              .keyboards = preferences.keyboards,
                              .outputs = preferences.outputs}))
        shared[keys::everyOrgan + key] = std::move(value);
    return shared;
}

std::set<std::string> stopsNamedIn(const ConsoleState& state) {
    std::set<std::string> named;
    const auto note = [&](const ConsoleState::Settings& settings) {
        for (const auto& [stop, on] : settings)
            if (!stop.empty() && !PartNames::isAdded(stop))
                named.insert(stop);
    };
    note(state.drawn);
    for (const auto& [piston, settings] : state.combinations)
        note(settings);
    return named;
}

OrganChoice StoredOrgan::withOwnNames(OrganChoice saved) const {
    const Renaming renaming(stopsNamedIn({.drawn = saved.console.drawn}), identity.labels,
                            identity.name.empty());
    saved.console = renaming.appliedTo(std::move(saved.console));
    return saved;
}

bool StoredOrgan::couldHave(const ConsoleState& state) const {
    const std::set<std::string> named = stopsNamedIn(state);
    const auto known =
        std::ranges::count_if(named, [&](const std::string& stop) { return identity.labels.contains(stop); });
    return 2 * static_cast<std::size_t>(known) >= std::min(named.size(), identity.labels.size());
}

std::string OrganFile::fileNameFor(std::string name) {
    constexpr std::size_t mostBytes = 200;
    name = printable(name);
    std::ranges::replace_if(
        name, [](char c) { return std::string_view(R"(/\:*?"<>|)").find(c) != std::string_view::npos; }, '-');
    std::size_t end = std::min(name.size(), mostBytes);
    while (end < name.size() && (name[end] & 0xc0) == 0x80) // in the middle of a character
        --end;
    return name.substr(0, end);
}

nlohmann::json OrganFile::namedFileOf(const ConsoleState& state) {
    return ConsoleState{.combinations = state.combinations,
                        .crescendoAdds = state.crescendoAdds,
                        .combinationNames = state.combinationNames}
        .toJson();
}

std::string OrganFile::namedPath(const std::string& key) const {
    return pathOfNamed(organ.id, fileNameFor(key.substr(key.find('/') + 1)));
}

Work OrganFile::read(const Work& keyed) {
    Work present = workOf(draft.open(pathOf(organ.id), OrganChoice::format).as<OrganChoice>());
    if (std::ranges::any_of(keyed, isShared, &Work::value_type::first))
        present.merge(sharedWorkOf(draft.open(preferencesFile, Preferences::format).as<Preferences>()));
    for (const auto& [key, value] : keyed)
        if (key.starts_with(keys::namedFile) && draft.has(namedPath(key)))
            present[key] =
                namedFileOf(draft.open(namedPath(key), OrganChoice::format).as<OrganChoice>().console);
    return present;
}

void OrganFile::rename(const std::set<std::string>& earlierLabels) {
    const Renaming renaming(earlierLabels, organ.identity.labels, organ.identity.name.empty());
    if (renaming.changesNothing())
        return;
    std::vector<std::string> files{pathOf(organ.id)};
    for (const std::string& name : draft.list(folderOf(organ.id)))
        files.push_back(pathOfNamed(organ.id, name));
    for (const std::string& file : files)
        if (draft.peek(file, OrganChoice::format))
            draft.update<OrganChoice>(file, OrganChoice::format, [&](OrganChoice& kept) {
                kept.console = renaming.appliedTo(std::move(kept.console));
            });
}

void OrganFile::sign(const std::set<std::string>& carriedOver) {
    draft.update<OrganIdentity>(pathOf(organ.id), OrganChoice::format, [&](OrganIdentity& kept) {
        OrganIdentity earlier = std::exchange(kept, organ.identity);
        kept.editions.merge(earlier.editions);
        kept.carriedOver.merge(earlier.carriedOver);
        kept.carriedOver.insert(carriedOver.begin(), carriedOver.end());
    });
}

void OrganFile::write(Work present, const Work& changes) {
    overlay(present, changes);
    if (!organ.usualVoicing.empty() &&
        about(present, subjects::voicing) == organ.usualVoicing) // so that it follows a new edition's
        std::erase_if(present, [](const auto& piece) { return subjectOf(piece.first) == subjects::voicing; });
    if (draft.open(pathOf(organ.id), OrganChoice::format).as<OrganIdentity>().editions.empty())
        sign();
    draft.update<OrganChoice>(pathOf(organ.id), OrganChoice::format, [&](OrganChoice& kept) {
        putWork(present, kept);
        kept.location = organ.identity.location;
    });
    if (std::ranges::any_of(changes, isShared, &Work::value_type::first))
        draft.update<Preferences>(preferencesFile, Preferences::format,
                                  [&](Preferences& preferences) { changeShared(preferences, changes); });
    for (const auto& piece : changes) {
        if (!piece.first.starts_with(keys::namedFile))
            continue;
        if (piece.second.is_null()) {
            draft.remove(namedPath(piece.first));
            continue;
        }
        Document document = draft.open(namedPath(piece.first), OrganChoice::format);
        document.store(OrganChoice{organ.identity.location, {}, ConsoleState::fromJson(piece.second)});
        draft.write(namedPath(piece.first), document.text());
    }
}

/// An undo gives the files back what they had, which need not be what the console had.
Work OrganFile::wantedBy(const Change& change, const History& history, bool fromHost) {
    Work wanted = change.after;
    for (const auto& [key, value] : change.after)
        if (change.holdsForEveryOrgan && organ.sharedKeys.contains(key))
            wanted[organ.sharedKeys.at(key)] = value;
    if (change.reverts.empty())
        return wanted;
    std::erase_if(wanted, [&](const auto& piece) { return fromHost || !isOnConsole(piece.first); });
    if (const auto reverted = history.ofChange(change.reverts))
        for (auto& [key, value] : about(reverted->before, subjectsOf(change.after)))
            wanted[key] = std::move(value);
    return wanted;
}

void OrganFile::commit(const Change& change, bool fromHost) {
    History history(draft, organ.id);
    Work wanted = wantedBy(change, history, fromHost), present = read(wanted);
    if ((subjectsOf(wanted) & ~subjectsOf(present) & subjects::voicing) != 0)
        overlay(present, organ.usualVoicing);
    if (change.replacesCombinations)
        for (const auto& [key, value] : about(present, subjects::combinations))
            wanted.try_emplace(key);

    const auto heldNow = [&](const std::string& key) -> const nlohmann::json& {
        return valueAt(present.contains(key) ? present : organ.usual, key);
    };
    const auto isOwn = [&](const std::string& key) {
        return change.passed.contains(Change::passedMark(key, valueAt(present, key)));
    };
    // Whether the file has had work since the console took it from there.
    const auto isNewer = [&](const std::string& key) {
        return isOnConsole(key) && heldNow(key) != valueAt(change.before, key) &&
               valueAt(present, key) != valueAt(change.before, key) && !isOwn(key);
    };
    const bool mergesRoutes = change.after.contains(keys::routes) && isNewer(keys::routes) &&
                              heldNow(keys::routes).is_array() && change.after.at(keys::routes).is_array();
    const auto isFurtherFrame = [&](const std::string& key) {
        return key.starts_with(keys::frame) && change.reverts.empty() && !change.heldFrames.contains(key) &&
               !change.after.contains(key);
    };
    if (fromHost && change.movesFrames &&
        (std::ranges::any_of(wanted, isNewer, &Work::value_type::first) ||
         std::ranges::any_of(present, isFurtherFrame, &Work::value_type::first)))
        wanted.clear(); // the file's frames are another service
    else if (fromHost && !change.reverts.empty())
        std::erase_if(wanted, [&](const auto& piece) { return isNewer(piece.first); });
    if (mergesRoutes)
        wanted[keys::routes] = mergedList(valueAt(change.before, keys::routes), change.after.at(keys::routes),
                                          heldNow(keys::routes));

    if (fromHost && change.reverts.empty()) { // what only the project had
        Work own = change.before;
        std::erase_if(own, [&](const auto& piece) {
            return !isNewer(piece.first) || piece.second == valueAt(organ.usual, piece.first) ||
                   piece.second == change.after.at(piece.first);
        });
        history.keepAside(change.cause + ", in a project", std::move(own));
    }
    std::erase_if(wanted, [&](const auto& piece) { return piece.second == valueAt(present, piece.first); });
    Work replaced = valuesAt(present, wanted);
    if (const auto earlier = history.ofChange(change.id))
        std::erase_if(replaced, [&](const auto& piece) {
            return earlier->before.contains(piece.first) && isOwn(piece.first);
        });
    history.keep(change.id, {change.unixSeconds, change.cause, false, std::move(replaced)});
    if (!wanted.empty())
        write(std::move(present), wanted);
}

void OrganFile::absorb(Work theirs, const std::string& cause, Taking taking) {
    History history(draft, organ.id);
    const Work present = read(theirs);
    const bool untouched = history.names().empty() || !draft.has(pathOf(organ.id));
    const bool takesAll = (taking == Taking::ifEmpty || (taking != Taking::nothing && untouched)) &&
                          std::ranges::none_of(present, isOnConsole, &Work::value_type::first);
    Work taken;
    std::erase_if(theirs, [&](const auto& piece) {
        // A session also holds the bindings for every organ as they then were.
        const bool mayBeShared = taking == Taking::ifEmpty && organ.sharedKeys.contains(piece.first);
        const bool takes = takesAll && !mayBeShared
                               ? !present.contains(piece.first) || subjectOf(piece.first) == subjects::loading
                               : taking == Taking::whatItLacks && !present.contains(piece.first);
        if (takes && piece.second != valueAt(present, piece.first))
            taken.insert(piece);
        return takes || piece.second == valueAt(present, piece.first) ||
               subjectOf(piece.first) == subjects::loading;
    });
    if (!cause.empty())
        history.keepAside(cause, std::move(theirs));
    if (!taken.empty())
        write(present, taken);
}

void OrganFile::absorbSaved(const OrganChoice& saved, const std::string& cause, Taking taking) {
    Work own = workOf(saved);
    std::erase_if(own, [&](const auto& piece) {
        return !isOnConsole(piece.first) || piece.second == valueAt(organ.usual, piece.first);
    });
    if (organ.couldHave(saved.console))
        absorb(std::move(own), cause, taking);
    else if (!cause.empty())
        History(draft, organ.id).keepAside(cause, std::move(own));
}

} // namespace pallet
