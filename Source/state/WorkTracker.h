#pragma once

#include "state/Work.h"

#include <deque>
#include <functional>

namespace pallet {

/// Follows all that is stored on a console, a step at a time, and can take the steps back. It touches no file
/// and has no lock. Not for the audio thread.
class WorkTracker {
public:
    static constexpr std::size_t mostSteps = 1000;

    /// The settings that are the organ's. Empty where they are a project's.
    struct SettingsLink {
        std::function<Settings()> read;
        std::function<void(const Settings&)> write;
    };

    /// `state` is what was put on the console, and keeps the names that the set lacks.
    WorkTracker(Console& watched, ConsoleState state, SettingsLink link = {});
    /// To another console of the same organ.
    void moveTo(Console& next);

    /// Takes in what has been done at the console, and brings it up to date with the calls below.
    void catchUp();

    /// After something was done to the console itself. Those in a row from one `source`, such as a slider,
    /// are one step.
    void noteEdit(const std::string& cause, Subjects edited, const void* source = nullptr);
    void endStep() { lastSource = nullptr; }
    /// A step that gives those pieces these values.
    void apply(const std::string& cause, Work values, bool replacesCombinations = false);
    /// For each frame, the one whose contents it gets; a number that there is none of empties it.
    struct FrameOrder {
        std::function<int(int frame)> sourceOf;
        int nameless = none; ///< a frame that is a copy
    };
    /// These are a step each. The stepper stays with its frame, also through an undo.
    void reorderFrames(const std::string& cause, const FrameOrder& order);
    void nameFrame(int number, const std::string& name);
    /// For what was done elsewhere, which is no step here. Returns what it replaces.
    Work adopt(const Work& values);

    /// These take the latest step that is about any of those subjects, and only that much of it.
    void undo(Subjects wanted);
    void redo(Subjects wanted);
    /// Its cause; empty if there is none.
    [[nodiscard]] std::string toUndo(Subjects wanted) const;
    [[nodiscard]] std::string toRedo(Subjects wanted) const;

    [[nodiscard]] const Work& work() const { return known; }
    /// What is to be written. A step that goes on comes again, whole, under its ID.
    std::vector<Change> takeChanges() { return std::exchange(changes, {}); }
    /// The Setter's, in the order pressed.
    std::vector<int> takeFileButtons() { return std::exchange(fileButtons, {}); }

private:
    struct Reordering {
        FrameOrder order;
        int stepperWas = 0, stepperIs = 0;
    };
    struct Step {
        Change change;
        Subjects subjects;
        std::optional<Reordering> reordering;
    };
    using Steps = std::deque<Step>;

    [[nodiscard]] Work capture(Subjects wanted) const;
    Work takeEdits(Subjects edited);
    void noteRevisions(Subjects seen);
    void noticeEdits();
    void replay(const StoreLog::Entry& entry);
    [[nodiscard]] std::string keyOfFrame(int number) const;
    [[nodiscard]] Change movedFrames(const std::string& cause, const FrameOrder& order) const;
    void replayShift(int frame, bool inserts, const void* source);
    void record(Change change, const void* source = nullptr);
    void showOnConsole();
    void moveStepper(Reordering& reordering, bool backwards);
    static std::optional<Step> takeLatest(Steps& steps, Subjects wanted);

    Console* console;
    const SettingsLink settings;
    Work known, shipped;
    Steps done, undone;
    std::vector<Change> changes;
    std::vector<int> fileButtons;
    const void* lastSource = nullptr;
    Subjects owed = 0;   // in which the console is behind
    bool unsure = false; // whether the combinations are known
    std::uint32_t seenRewritings = 0, seenMidi = 0, seenVoicing = 0;
};

} // namespace pallet
