#include "loft/WorkKeeper.h"

namespace pallet {

void WorkKeeper::watch(std::shared_ptr<LiveConsole> next, UserFiles::Known known, const OrganChoice& state) {
    const std::scoped_lock lock(mutex);
    if (tracker) {
        run({});
        if (!followsFiles())
            files.keepAside(watchedOrgan, tracker->work(), "A project's own, as it was left");
    }
    state.console.restore(*next);
    if (settings.write)
        settings.write(state.settings.value_or(Settings()));
    tracker.emplace(*next, state.console, settings);
    keptTransfers = Transfers::of(*next);
    console = std::move(next);
    watchedOrgan = std::move(known);
    inFile = followsFiles() ? workOf(state) : Work();
    seenStamp = {};
    ++passedOn;
    passOn();
}

void WorkKeeper::moveTo(std::shared_ptr<LiveConsole> next, const ConsoleState& state) {
    const std::scoped_lock lock(mutex);
    state.restore(*next);
    tracker->moveTo(*next);
    console = std::move(next);
    passOn();
}

void WorkKeeper::run(const std::function<void(WorkTracker&)>& work) {
    mutex.assertHeld();
    tracker->catchUp();
    passOn(); // even if the work throws
    if (!work)
        return;
    work(*tracker);
    tracker->catchUp();
    passOn();
}

void WorkKeeper::passOn() {
    mutex.assertHeld();
    for (Change& change : tracker->takeChanges()) {
        ++passedOn;
        for (const auto& piece : change.after)
            if (followsFiles() && isOnConsole(piece.first))
                overlay(inFile, {piece});
        files.commit(watchedOrgan, std::move(change), !followsFiles());
    }
    if (const Transfers now = Transfers::of(*console);
        std::exchange(keptTransfers, now) != now && followsFiles())
        files.storeTransfers(watchedOrgan, now);
    const std::scoped_lock lock(shownMutex);
    shown.organ = watchedOrgan;
    for (const Subjects about : {subjects::combinations, subjects::midi, subjects::voicing, subjects::all}) {
        shown.undo[about] = tracker->toUndo(about);
        shown.redo[about] = tracker->toRedo(about);
    }
    shown.file = stored::text(valueAt(tracker->work(), keys::presentFile));
    std::ranges::copy(tracker->takeFileButtons(), std::back_inserter(shown.fileButtons));
}

void WorkKeeper::keepUp() {
    {
        const std::scoped_lock lock(mutex);
        run({});
    }
    if (followsFiles())
        followFile();
}

/// The file is read with no lock held, and what was read is dropped if the player has done anything
/// meanwhile.
void WorkKeeper::followFile() {
    std::unique_lock lock(mutex);
    const auto known = watchedOrgan;
    const auto watched = console;
    const auto before = passedOn;
    const UserFiles::Stamp seen = seenStamp;
    lock.unlock();
    const UserFiles::Stamp stamp = files.allWritten() ? files.stampOf(*known) : seen;
    if (stamp == seen)
        return;
    OrganChoice now = files.organ(*known);
    files.preferences().shareWith(*watched, now.console);
    const bool isGone = (stamp.organ.empty() && !seen.organ.empty()) ||
                        !files.allWritten(); // as a damaged one is about to be
    lock.lock();
    run({});
    if (passedOn != before)
        return;
    seenStamp = stamp;
    if (isGone)
        return files.absorb(known, choiceFrom(tracker->work()), "What the app had", Taking::whatItLacks);
    const Work present = workOf(now), changes = changesBetween(std::exchange(inFile, present), present);
    // Another Pallet has kept what it replaced, but an editor or an earlier release has not.
    run([&](WorkTracker& own) {
        files.keepAside(known, own.adopt(changes), "A change from outside this window");
    });
}

void WorkKeeper::with(const Console& meant, const std::function<void(WorkTracker&)>& work) {
    const std::scoped_lock lock(mutex);
    if (&meant == console.get())
        run(work);
}

void WorkKeeper::undo(Subjects about) {
    const std::scoped_lock lock(mutex);
    run([&](WorkTracker& own) { own.undo(about); });
}

void WorkKeeper::redo(Subjects about) {
    const std::scoped_lock lock(mutex);
    run([&](WorkTracker& own) { own.redo(about); });
}

void WorkKeeper::goBack(const std::string& entry, bool undoesLaterOnes) {
    const std::scoped_lock lock(mutex);
    run([&](WorkTracker& own) {
        const auto chosen = files.historyEntry(*watchedOrgan, entry);
        if (!chosen)
            return;
        const std::string cause = "Back to before \"" + chosen->cause + '"';
        own.apply(cause.size() < 120 ? cause : "Back to an earlier state",
                  files.valuesBefore(*watchedOrgan, entry, undoesLaterOnes));
    });
}

std::string WorkKeeper::toUndo(Subjects about) const {
    const std::scoped_lock lock(shownMutex);
    return shown.undo.at(about);
}

std::string WorkKeeper::toRedo(Subjects about) const {
    const std::scoped_lock lock(shownMutex);
    return shown.redo.at(about);
}

std::string WorkKeeper::presentFile() const {
    const std::scoped_lock lock(shownMutex);
    return shown.file;
}

UserFiles::Known WorkKeeper::organ() const {
    const std::scoped_lock lock(shownMutex);
    return shown.organ;
}

std::vector<int> WorkKeeper::takeFileButtons() {
    const std::scoped_lock lock(shownMutex);
    return std::exchange(shown.fileButtons, {});
}

} // namespace pallet
