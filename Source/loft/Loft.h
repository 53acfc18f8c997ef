#pragma once

#include "engine/Stage.h"
#include "state/UserFiles.h"

#include <condition_variable>
#include <thread>

namespace pallet {

/// The organ that a plugin or the app has open. A thread of its own loads sets, frees old engines and writes
/// down what the player sets, while the old organ plays on. Unless marked, calls are for any thread but the
/// audio thread.
class Loft {
public:
    struct Status {
        enum class Phase : std::uint8_t { ready, loading, failed, missing, tooLarge };
        Phase phase = Phase::ready;
        std::string location, message; ///< what is being opened, and how it goes or why it failed
        double fraction = 0;
        bool compactFits = false;
        /// Of the set that was too large, or else of the one that plays.
        LoadOptions options;
        std::vector<std::string> ranks;
    };

    /// With `alwaysSounds` the built-in organ stands in for a saved set that cannot be opened.
    explicit Loft(bool alwaysSounds = false);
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

    /// Starts afresh at this rate. The audio thread must not be running.
    void prepare(double rateHz);
    void setLimits(int voiceLimit, int threads);

    [[nodiscard]] EngineSetup setup() const;
    [[nodiscard]] std::shared_ptr<Console> console() const;
    [[nodiscard]] OrganChoice choice() const;
    [[nodiscard]] Status status() const;
    /// Faults outside the set, such as a damaged settings file, oldest first.
    [[nodiscard]] std::vector<std::string> notices() const;
    void notice(const std::string& message);

    /// Whether the player, rather than a saved state, has asked for a set since this was last called.
    bool takePlayersChange() { return playersChange.exchange(false); }

    /// False while a saved choice waits for its own set. Fit for the audio thread.
    [[nodiscard]] bool isChosen(const Console& candidate) const { return chosen == &candidate; }

    Stage stage;
    const UserFiles files;

private:
    struct Request {
        std::string location;
        std::optional<LoadOptions> options;  ///< or else as remembered
        std::optional<ConsoleState> console; ///< a saved one; or else the present one, or as remembered
        bool standIn = false;
    };

    // These expect the mutex to be held.
    void ask(Request request);
    void withdraw();
    void wakeLocked();
    void offerEngine();
    void install(std::shared_ptr<Console> arrived, const Request& request, const OrganChoice& remembered);
    [[nodiscard]] bool isSilent() const { return current->instrument->sounds.empty(); }

    void work();
    void load(const Request& request, std::uint64_t ticket);
    void fail(const Request& request, std::uint64_t ticket, Status failure);
    void rememberChanges();

    const bool standsIn;
    mutable std::mutex mutex, noticeMutex;
    std::condition_variable changed;
    std::shared_ptr<Console> current;
    std::vector<std::string> currentRanks; // an open window asks thirty times a second
    OrganChoice playing;                   // as it was installed; it keeps the names that the set lacks
    std::optional<OrganChoice> kept;       // saved, and not loaded yet
    std::optional<Request> wanted, refused;
    ConsoleState lastRemembered;
    std::array<std::uint32_t, 2> rememberedRevisions{};
    Status state;
    EngineSetup engineSetup{.realTime = true};
    bool prepared = false, stopping = false;
    std::uint64_t latestTicket = 0;
    std::atomic<const Console*> chosen = nullptr;
    std::atomic<bool> playersChange = false;
    Warnings noticed;
    std::thread worker;
};

} // namespace pallet
