#pragma once

#include "console/Action.h"
#include "loader/Instrument.h"

namespace pallet {

/// The pallets that there has been no time to move yet. The loudest pipes go first, each with its
/// microphones, and a pipe's changes keep their order. None waits for over a tenth of a second. Fit for the
/// audio thread.
class Backlog {
public:
    Backlog(const Instrument& played, double rateHz);

    /// The most that it holds, and so hands on at once.
    static std::size_t mostChanges(const Organ& organ) { return 4 * Action::mostChanges(organ); }

    /// Takes in `changes`, and returns about so many of all that wait. Valid until the next call.
    std::span<const PipeChange> admit(std::span<const PipeChange> changes, std::size_t allowed,
                                      std::uint64_t now);
    [[nodiscard]] bool empty() const { return waiting.empty(); }

private:
    struct Waiting {
        PipeChange change;
        std::uint64_t latestFrame;
    };

    /// The place by loudness from which pipes go on waiting.
    std::uint32_t firstToWait(std::size_t allowed);

    const Instrument& instrument;
    std::uint64_t patienceFrames;
    std::vector<Waiting> waiting;
    std::vector<PipeChange> taken;
    std::vector<std::uint32_t> places;
};

} // namespace pallet
