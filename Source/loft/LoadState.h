#pragma once

#include "organ/RankGroups.h"
#include "state/Session.h"

#include <variant>

namespace pallet {

/// How the opening of a set stands, for the player to see.
struct LoftStatus {
    enum class Phase : std::uint8_t { ready, loading, failed, missing, tooLarge, unfinished };
    Phase phase = Phase::ready;
    std::string location, message; ///< what is being opened, and how it goes or why it failed
    double fraction = 0;
    std::optional<MemoryMode> fits; ///< for a set that was too large
    /// Of the set that was too large, or else of the one that plays.
    LoadOptions options;
    std::shared_ptr<const std::vector<RankGroup>> ranks; ///< null while a saved set is awaited
};

struct SetRequest {
    std::string location;
    std::optional<LoadOptions> options; ///< or else as remembered
    std::optional<OrganChoice> saved;   ///< or else the console stays as it is, or is as remembered
    /// A folder that was saved as such was played as bare samples, and stays so.
    bool bareSamples = true;
    bool byPlayer = false; ///< only then are its options remembered
};

/// What the loft has been asked to open. It has no thread and no lock of its own.
///
///     any state --ask--> Loading --succeed--> Idle
///                        Loading --fail-----> Failed, where a stand-in may load behind the message
///     any state --drop--> Idle
///
/// Each load has a ticket. Whatever is reported under an older one is ignored, which cancels that load.
class LoadState {
public:
    struct Job {
        SetRequest request;
        std::uint64_t ticket;
    };

    /// A load of the same set with the same options goes on.
    void ask(SetRequest request);
    /// Asks for something to play, and leaves a failure on show.
    void askStandIn(SetRequest request);
    void drop() { state = Idle{}; }
    /// Gives up whatever is loading, and shows why.
    void refuse(LoftStatus why) { state = Failed{{}, std::move(why)}; }

    /// These are the loader's, about `job()`.
    void advance(std::string_view stage, double fraction);
    void succeed();
    void fail(LoftStatus why);

    /// Null while there is nothing to load.
    [[nodiscard]] const Job* job() const;
    [[nodiscard]] bool wants(std::uint64_t ticket) const {
        return job() != nullptr && job()->ticket == ticket;
    }
    [[nodiscard]] bool loading() const { return std::holds_alternative<Loading>(state); }
    /// The request that did not fit in memory, or null.
    [[nodiscard]] const SetRequest* tooLarge() const;
    [[nodiscard]] LoftStatus status() const;

private:
    struct Idle {};
    struct Loading {
        Job job;
        std::string stage;
        double fraction;
    };
    struct Failed {
        SetRequest request;
        LoftStatus why;
        std::optional<Job> standIn;
    };

    std::variant<Idle, Loading, Failed> state;
    std::uint64_t tickets = 0;
};

} // namespace pallet
