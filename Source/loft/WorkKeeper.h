#pragma once

#include "engine/LiveConsole.h"
#include "state/WorkTracker.h"
#include "store/UserFiles.h"

namespace pallet {

/// Joins the open console to its organ's files: it passes on each change, and holds the undo. In the app the
/// console is a view of those files, and follows what others write there. In a host it is the project's own.
/// Any thread but the audio thread.
class WorkKeeper {
public:
    /// Only the app has a link, since a project keeps its own tuning and reverb.
    explicit WorkKeeper(const UserFiles& userFiles, WorkTracker::SettingsLink link = {})
        : files(userFiles), settings(std::move(link)) {}

    [[nodiscard]] bool followsFiles() const { return static_cast<bool>(settings.read); }

    /// Puts `state` on the console, which is not the player's doing, and watches it from there on.
    void watch(std::shared_ptr<LiveConsole> next, UserFiles::Known known, const OrganChoice& state);
    /// The same for another console of the same organ. The undo stays.
    void moveTo(std::shared_ptr<LiveConsole> next, const ConsoleState& state);
    /// Call it often.
    void keepUp();

    /// Has `work` done with all that came before it taken in. Nothing is done for a console that has been
    /// closed.
    void with(const Console& meant, const std::function<void(WorkTracker&)>& work);
    void undo(Subjects about);
    void redo(Subjects about);
    /// To how things stood before that entry of the history, or only as far as it goes. It can be undone.
    void goBack(const std::string& entry, bool undoesLaterOnes);

    /// These never wait for work in hand. The first two are causes, and empty if there is none.
    [[nodiscard]] std::string toUndo(Subjects about) const;
    [[nodiscard]] std::string toRedo(Subjects about) const;
    [[nodiscard]] std::string presentFile() const;
    [[nodiscard]] UserFiles::Known organ() const;
    std::vector<int> takeFileButtons();

private:
    struct Shown {
        UserFiles::Known organ;
        std::map<Subjects, std::string> undo, redo;
        std::string file;
        std::vector<int> fileButtons;
    };

    void run(const std::function<void(WorkTracker&)>& work);
    void passOn();
    void followFile();

    const UserFiles& files;
    const WorkTracker::SettingsLink settings;

    Mutex mutex; // guards these
    std::shared_ptr<LiveConsole> console;
    UserFiles::Known watchedOrgan;
    std::optional<WorkTracker> tracker;
    Work inFile; // as far as is known
    Transfers keptTransfers;
    UserFiles::Stamp seenStamp;
    std::uint64_t passedOn = 0;

    mutable Mutex shownMutex;
    Shown shown;
};

} // namespace pallet
