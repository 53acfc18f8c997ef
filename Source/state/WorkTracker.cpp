#include "state/WorkTracker.h"

#include "base/Text.h"

namespace pallet {
namespace {

template <class Steps>
auto latestAbout(Steps& steps, Subjects wanted) {
    return std::find_if(steps.rbegin(), steps.rend(),
                        [&](const auto& step) { return (step.subjects & wanted) != 0; });
}

std::string causeOfMidi(const Work& changes) {
    const std::string& key = changes.begin()->first;
    if (key.starts_with(keys::fitting))
        return PartNames::isAdded(key.substr(key.find('/') + 1)) ? "Which added couplers are shown"
                                                                 : "Whether pistons store the keyboards";
    return key == keys::keyboards ? "The keyboards' channels" : "MIDI for " + key.substr(key.find('/') + 1);
}

nlohmann::json emptiedCombination() {
    return workOf(ConsoleState{.combinations = {{"", {}}}}).begin()->second;
}

} // namespace

WorkTracker::WorkTracker(Console& watched, ConsoleState state, SettingsLink link)
    : console(&watched), settings(std::move(link)) {
    console->registration.log.skipAll();
    noteRevisions(subjects::all);
    state.captureCombinations(*console);
    known = workOf(state);
    overlay(known, takeEdits(subjects::midi | subjects::voicing | subjects::settings));
    if (const Organ& organ = console->organ; !organ.setterCombinations.empty()) {
        ConsoleState built;
        for (const auto& [place, held] : organ.setterCombinations)
            built.captureCombination(*console, console->registration.slots.frame(0) + place, held);
        shipped = workOf(built);
    }
}

void WorkTracker::moveTo(Console& next) {
    catchUp();
    console = &next;
    noteRevisions(subjects::all);
    owed = subjects::combinations | subjects::midi | subjects::voicing;
    catchUp();
}

void WorkTracker::noteRevisions(Subjects seen) {
    if ((seen & subjects::combinations) != 0)
        seenRewritings = console->registration.timesRewritten();
    if ((seen & subjects::midi) != 0)
        seenMidi = console->setUpRevision();
    if ((seen & subjects::voicing) != 0)
        seenVoicing = console->voicer.revision();
}

Work WorkTracker::capture(Subjects wanted) const {
    OrganChoice now = choiceFrom(about(known, wanted & ~subjects::voicing));
    if ((wanted & subjects::combinations) != 0)
        now.console.captureCombinations(*console);
    if ((wanted & subjects::midi) != 0)
        now.console.captureMidi(*console);
    if ((wanted & subjects::voicing) != 0)
        now.console.voicing = console->voicer.get();
    if (settings.read)
        now.settings = settings.read();
    return about(workOf(now), wanted & ~subjects::loading);
}

Work WorkTracker::takeEdits(Subjects edited) {
    noteRevisions(edited);
    const Work now = capture(edited);
    if ((edited & subjects::combinations) != 0) // what came meanwhile may be in both this and the log
        unsure = console->registration.log.waiting();
    return changesBetween(about(known, edited), now);
}

void WorkTracker::noteEdit(const std::string& cause, Subjects edited, const void* source) {
    Change change = Change::now(cause);
    change.after = takeEdits(edited);
    record(std::move(change), source);
}

void WorkTracker::noticeEdits() {
    if (console->voicer.revision() != seenVoicing)
        noteEdit("Voicing", subjects::voicing);
    if (console->setUpRevision() == seenMidi)
        return;
    if (Work edits = takeEdits(subjects::midi); !edits.empty()) {
        Change change = Change::now(causeOfMidi(edits));
        change.after = std::move(edits);
        change.holdsForEveryOrgan = true;
        record(std::move(change));
    }
}

void WorkTracker::catchUp() {
    noticeEdits();
    StoreLog& log = console->registration.log;
    // A store that meets a change of ours on the console is in the log, and is shown again with it.
    for (int round = 0; round < 4; ++round) {
        while (const auto entry = log.take())
            replay(*entry);
        if (owed == 0)
            break;
        const Subjects shown = owed;
        showOnConsole();
        owed = log.waiting() ? shown & subjects::combinations : 0;
    }
    if (owed == 0 && (unsure || console->registration.timesRewritten() != seenRewritings))
        noteEdit("Combinations", subjects::combinations);
}

void WorkTracker::showOnConsole() {
    const OrganChoice wanted = choiceFrom(about(known, owed));
    if ((owed & subjects::combinations) != 0) {
        wanted.console.restoreCombinations(*console);
        console->registration.noteChange(true);
        noteRevisions(subjects::combinations);
    }
    if ((owed & subjects::midi) != 0)
        wanted.console.restoreMidi(*console);
    if ((owed & subjects::voicing) != 0)
        console->voicer.set(wanted.console.voicing.value_or(console->organ.voicing));
    if ((owed & subjects::settings) != 0 && settings.write)
        settings.write(wanted.settings.value_or(Settings()));
    overlay(known, takeEdits(owed & ~subjects::combinations)); // what is absent has its usual value there
}

void WorkTracker::replay(const StoreLog::Entry& entry) {
    using Kind = StoreLog::Kind;
    const void* insertion = &shipped; // any address will do that no editor has
    switch (entry.kind) {
    case Kind::store: {
        const std::string& name = console->names().pistons[entry.part];
        const std::string key = keys::combination + name;
        ConsoleState state = choiceFrom({{key, valueAt(known, key)}}).console;
        state.captureCombination(*console, entry.part, entry.stored);
        Change change = Change::now("Set " + name);
        change.after = workOf(state);
        record(std::move(change), lastSource == insertion ? insertion : nullptr);
        return endStep();
    }
    case Kind::insert:
    case Kind::insertToSet:
    case Kind::erase:
        endStep();
        return replayShift(entry.part, entry.kind != Kind::erase,
                           entry.kind == Kind::insertToSet ? insertion : nullptr);
    case Kind::adds:
    case Kind::replaces: {
        const bool adds = entry.kind == Kind::adds,
                   isStored = adds || console->organ.crescendoAdds[entry.part];
        Change change =
            Change::now("Crescendo " + programmeName(entry.part) + (adds ? " adds" : " replaces"));
        change.after[keys::adds + programmeName(entry.part)] = isStored ? nlohmann::json(adds) : nullptr;
        return record(std::move(change));
    }
    case Kind::button:
        return entry.part == Setter::undo   ? undo(subjects::combinations)
               : entry.part == Setter::redo ? redo(subjects::combinations)
                                            : fileButtons.push_back(entry.part);
    case Kind::overrun: unsure = true; break;
    }
}

std::string WorkTracker::keyOfFrame(int number) const {
    return keys::combination + console->names().pistons[console->registration.slots.frame(number)];
}

Change WorkTracker::movedFrames(const std::string& cause, const FrameOrder& order) const {
    const Registration& registration = console->registration;
    Change change = Change::now(cause);
    change.movesFrames = true;
    for (const auto& [key, value] : known)
        if (key.starts_with(keys::frame))
            change.heldFrames.insert(key);
    for (int to = 0; to < Slots::frames; ++to) {
        const int from = order.sourceOf(to);
        nlohmann::json wanted = valueAt(known, from >= 0 && from < Slots::frames ? keyOfFrame(from) : "");
        if (wanted.is_null() && from != to && registration.cameWithTheSet(registration.slots.frame(to)))
            wanted = emptiedCombination();
        if (to == order.nameless && wanted.is_object())
            wanted.erase("name");
        if (wanted != valueAt(known, keyOfFrame(to)))
            change.after[keyOfFrame(to)] = std::move(wanted);
    }
    return change;
}

/// As Registration::shiftFrames does.
void WorkTracker::replayShift(int frame, bool inserts, const void* source) {
    const auto sourceOf = [=](int to) {
        return inserts ? to - (to > frame ? 1 : 0) : to + (to >= frame ? 1 : 0);
    };
    record(movedFrames((inserts ? "Insert frame " : "Delete frame ") + threeDigits(frame),
                       {sourceOf, inserts ? frame : none}),
           source);
}

/// Where its own frame is gone, the stepper stands just before what followed, so that Next skips nothing.
void WorkTracker::moveStepper(Reordering& reordering, bool backwards) {
    auto& [order, was, is] = reordering;
    const int from = console->setter.frame;
    int to = (from + Slots::frames - 1) % Slots::frames;
    if (backwards && from == is)
        to = was;
    else if (backwards && order.sourceOf(from) >= 0)
        to = std::min(order.sourceOf(from), Slots::frames - 1);
    for (int number = Slots::frames - 1; !backwards && number >= 0;
         --number) // a copy comes after its original
        to = order.sourceOf(number) == from ? number : to;
    was = backwards ? to : from;
    is = backwards ? from : to;
    console->setter.frame = to;
}

void WorkTracker::reorderFrames(const std::string& cause, const FrameOrder& order) {
    Change change = movedFrames(cause, order);
    if (change.after.empty())
        return;
    owed |= subjects::combinations;
    record(std::move(change));
    moveStepper(done.back().reordering.emplace(Reordering{order}), false);
}

void WorkTracker::nameFrame(int number, const std::string& name) {
    const std::string key = keyOfFrame(number);
    nlohmann::json named = known.contains(key) ? known.at(key) : emptiedCombination();
    named.erase("name");
    if (!name.empty())
        named["name"] = name;
    else if (named == emptiedCombination() && !shipped.contains(key))
        named = nullptr;
    apply("Name frame " + threeDigits(number), {{key, named}});
}

void WorkTracker::record(Change change, const void* source) {
    change.before = valuesAt(known, change.after);
    if (change.after.empty() || (change.before == change.after &&
                                 std::ranges::all_of(change.after, isOnConsole, &Work::value_type::first)))
        return;
    for (const auto& piece : change.after)
        if (isOnConsole(piece.first))
            overlay(known, {piece});
    const Subjects touched = subjectsOf(change.after);
    std::erase_if(undone, [&](const Step& step) { return (step.subjects & touched) != 0; });
    const bool goesOn = std::exchange(lastSource, source) == source && source != nullptr;
    if (goesOn)
        for (const auto& [key, value] : change.before)
            if (done.back().change.after.contains(key))
                done.back().change.passed.insert(Change::passedMark(key, value));
    if (goesOn) {
        Change& step = done.back().change;
        step.before.insert(change.before.begin(), change.before.end());
        for (auto& [key, value] : change.after)
            step.after[key] = std::move(value);
    } else {
        done.push_back({std::move(change), touched});
    }
    changes.push_back(done.back().change);
    if (done.size() > mostSteps)
        done.pop_front();
}

void WorkTracker::apply(const std::string& cause, Work values, bool replacesCombinations) {
    Change change = Change::now(cause);
    change.replacesCombinations = replacesCombinations;
    if (replacesCombinations)
        for (const auto& [key, value] : about(known, subjects::combinations))
            values.try_emplace(key);
    for (auto& [key, value] : values)
        if (value.is_null())
            value = valueAt(shipped, key);
    owed |= subjectsOf(values);
    change.after = std::move(values);
    record(std::move(change));
}

Work WorkTracker::adopt(const Work& values) {
    Work replaced;
    for (const auto& [key, value] : values)
        if (const auto& wanted = value.is_null() ? valueAt(shipped, key) : value;
            isOnConsole(key) && wanted != valueAt(known, key)) {
            replaced[key] = valueAt(known, key);
            overlay(known, {{key, wanted}});
        }
    owed |= subjectsOf(replaced);
    return replaced;
}

std::optional<WorkTracker::Step> WorkTracker::takeLatest(Steps& steps, Subjects wanted) {
    const auto step = latestAbout(steps, wanted);
    if (step == steps.rend())
        return std::nullopt;
    Step part = *step;
    for (Work Change::*side : {&Change::before, &Change::after}) {
        part.change.*side = about(part.change.*side, wanted);
        step->change.*side = about(step->change.*side, ~wanted);
    }
    step->subjects &= ~wanted;
    if (step->subjects == 0)
        steps.erase(std::next(step).base());
    return part;
}

void WorkTracker::undo(Subjects wanted) {
    auto step = takeLatest(done, wanted);
    if (!step)
        return;
    endStep();
    const Change& original = step->change;
    Change change = Change::now("Undo: " + original.cause);
    change.reverts = original.id;
    change.movesFrames = original.movesFrames;
    change.before = original.after;
    change.after = original.before;
    adopt(change.after);
    changes.push_back(std::move(change));
    if (step->reordering)
        moveStepper(*step->reordering, true);
    undone.push_back({original, subjectsOf(original.after), step->reordering});
}

void WorkTracker::redo(Subjects wanted) {
    auto step = takeLatest(undone, wanted);
    if (!step)
        return;
    endStep();
    Change& again = step->change;
    const Change fresh = Change::now("Redo: " + again.cause);
    again.id = fresh.id;
    again.unixSeconds = fresh.unixSeconds;
    again.passed.clear();
    again.before = valuesAt(known, again.after);
    adopt(again.after);
    changes.push_back(again);
    changes.back().cause = fresh.cause;
    if (step->reordering)
        moveStepper(*step->reordering, false);
    done.push_back({again, subjectsOf(again.after), step->reordering});
}

std::string WorkTracker::toUndo(Subjects wanted) const {
    const auto step = latestAbout(done, wanted);
    return step != done.rend() ? step->change.cause : "";
}

std::string WorkTracker::toRedo(Subjects wanted) const {
    const auto step = latestAbout(undone, wanted);
    return step != undone.rend() ? step->change.cause : "";
}

} // namespace pallet
