#pragma once

#include "console/Action.h"
#include "loader/Instrument.h"

namespace pallet {

/// The pallets that there has been no time to move yet. The loudest pipes go first, each with its
/// microphones, and a pipe's changes keep their order. Fit for the audio thread.
class Backlog {
public:
    explicit Backlog(const Instrument& played);

    /// The most that it holds, and so hands on at once.
    static std::size_t mostChanges(const Organ& organ) { return 4 * Action::mostChanges(organ); }

    /// Takes in `changes`, and returns about so many of all that wait. Valid until the next call.
    std::span<const PipeChange> admit(std::span<const PipeChange> changes, std::size_t allowed);
    [[nodiscard]] bool empty() const { return waiting.empty(); }

private:
    const Instrument& instrument;
    std::vector<PipeChange> waiting, taken;
    std::vector<std::uint32_t> places;
};

} // namespace pallet
