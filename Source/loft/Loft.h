#pragma once

#include "base/Notices.h"
#include "base/ThreadChecks.h"
#include "engine/Stage.h"
#include "loft/CombinationFiles.h"
#include "loft/LoadState.h"
#include "loft/WorkKeeper.h"

#include <condition_variable>
#include <thread>

namespace pallet {

/// The organ that a plugin or the app has open. A thread of its own loads sets, frees old engines and passes
/// on what the player sets, while the old organ plays on, if there is room for both. Unless marked, calls
/// are for any thread but the audio thread.
class Loft {
public:
    using Status = LoftStatus;

    /// With `alwaysSounds` the built-in organ stands in for a saved set that cannot be opened.
    Loft(Stage& played, const UserFiles& userFiles, WorkKeeper& changes, CombinationFiles& named,
         Notices& sink, bool alwaysSounds = false);
    ~Loft();
    Loft(const Loft&) = delete;
    Loft& operator=(const Loft&) = delete;

    /// Opens a set as the player last left it. If that fails, the old one stays.
    void open(const std::string& location);
    /// Opens a saved choice. If that fails, the choice is kept, to be saved again or located.
    void restore(const OrganChoice& saved);
    void locate(const std::string& location);
    void changeOptions(const LoadOptions& options);
    /// Gives up a load, or puts its failure away.
    void cancel();
    /// Loads the built-in organ if nothing else was asked for. Until then its console is there, and silent.
    void wake();
    void waitUntilLoaded();
    /// Passes on what the player has stored, and serves the buttons that the audio thread cannot. Its own
    /// thread does so twenty times a second.
    void keepUp();

    /// Starts afresh at this rate. The audio thread must not be running.
    void prepare(double rateHz);
    void setLimits(int voiceLimit, int threads);

    [[nodiscard]] EngineSetup setup() const;
    [[nodiscard]] std::shared_ptr<LiveConsole> console() const;
    [[nodiscard]] OrganChoice choice() const;
    [[nodiscard]] Status status() const;

    /// Whether the player, rather than a saved state, has asked for a set since this was last called.
    bool takePlayersChange() { return playersChange.exchange(false); }

    /// False while a saved choice waits for its own set. Fit for the audio thread.
    [[nodiscard]] bool isChosen(const LiveConsole& candidate) const { return chosen == &candidate; }

private:
    /// The organ that the player sits at.
    struct Seat {
        std::shared_ptr<LiveConsole> console;
        OrganChoice choice; ///< as it was installed; it keeps the names that the set lacks
        UserFiles::Known known;
        std::shared_ptr<const std::vector<RankGroup>> ranks; ///< an open window asks thirty times a second

        [[nodiscard]] bool silent() const { return console->instrument->sounds.empty(); }
    };

    /// An organ that is being opened.
    struct Arrival {
        UserFiles::Known known;
        OrganChoice remembered; ///< with the options that it is loaded with
    };

    // These expect the mutex to be held.
    /// No other organ may play a project's song in place of its own.
    [[nodiscard]] bool waitsInSilence() const { return kept && !standsIn; }
    void askAsPlayer(SetRequest request);
    void wakeIfSilent();
    /// Tells the other threads how things now stand.
    void settle();
    [[nodiscard]] std::unique_ptr<Engine> makeEngine(const std::shared_ptr<LiveConsole>& played) const;
    void offerEngine();
    void parkKept();
    [[nodiscard]] bool isSeated(const StoredOrgan& known) const;
    [[nodiscard]] OrganChoice stateFor(const Arrival& arrival) const;
    void install(const std::shared_ptr<LiveConsole>& arrived, const Arrival& arrival);

    [[nodiscard]] OrganChoice recall(const Console& console, const StoredOrgan& known) const;
    void takeIn(const UserFiles::Known& known, const OrganChoice& saved) const;
    [[nodiscard]] OrganChoice resumed(const OrganChoice& saved, OrganChoice remembered) const;

    void work();
    void keepHouse();
    void load(const SetRequest& request, std::uint64_t ticket);
    void loadSounds(SampleSet set, const Arrival& arrival, std::uint64_t ticket);
    void welcome(const std::shared_ptr<const Instrument>& instrument, Arrival arrival, std::uint64_t ticket);
    /// Silences the present organ and frees its audio. Its console stays.
    void vacate(std::uint64_t ticket);

    Stage& stage;
    const UserFiles& files;
    WorkKeeper& keeper;
    CombinationFiles& combinations;
    Notices& notices; // for faults outside the set, such as a damaged settings file
    const bool standsIn;

    std::atomic<const LiveConsole*> chosen = nullptr;
    std::atomic<bool> playersChange = false;
    std::pair<const LiveConsole*, std::uint32_t> preferred; // the worker's: the registration last passed on

    Mutex servingMutex;
    mutable Mutex mutex; // guards the rest
    std::condition_variable_any changed;
    LoadState loadState;
    Seat seat;
    std::optional<OrganChoice> kept; // saved, and not loaded yet
    EngineSetup engineSetup{.realTime = true};
    std::uint32_t routing = 0; // that the last engine was made for
    bool prepared = false, stopping = false;
    std::thread worker;
};

} // namespace pallet
