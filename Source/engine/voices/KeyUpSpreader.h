#pragma once

#include "console/Action.h"
#include "loader/Instrument.h"

namespace pallet {

/// Spreads the end of a tutti, as real pallets do not shut on one frame either. The loudest pipes go on their
/// own frame, and the rest in steps over the next 4 ms. The microphones of a pipe stay together. Fit for the
/// audio thread.
class KeyUpSpreader {
public:
    static constexpr std::size_t promptPipes = 128;

    KeyUpSpreader(const Instrument& played, double rateHz);

    /// Keeps some key-ups back, and returns what happens now. A pipe that is pressed again shuts first.
    std::span<const PipeChange> admit(std::span<const PipeChange> changes, std::uint64_t now);
    /// The next step's key-ups, if they are due by `now`. Valid until the next call.
    std::span<const PipeChange> takeDue(std::uint64_t now);
    [[nodiscard]] std::uint64_t nextDue() const { return stepsLeft > 0 ? due : UINT64_MAX; }

private:
    static constexpr std::size_t steps = 3;

    const Instrument& instrument;
    std::vector<std::uint32_t> ranked;
    std::vector<PipeChange> prompt, waiting, taken;
    std::vector<bool> waits;
    std::uint64_t stepFrames, due = 0;
    std::size_t stepsLeft = 0;
};

} // namespace pallet
