#pragma once

#include <algorithm>
#include <cstdint>

namespace pallet {

/// How far ahead the tails are mixed. No key changes a tail, so it goes in whole cells, however short the
/// spans are, and keeps a reserve that the block of a great chord lives on. This depends on the engine's
/// frame alone, and not on the block size.
class Lookahead {
public:
    static constexpr std::size_t cellFrames = 256, reserveFrames = 256,
                                 mostFrames = cellFrames + reserveFrames;

    /// Every tail is to be mixed at least this far by that frame.
    [[nodiscard]] std::uint64_t horizon(std::uint64_t frame) const {
        constexpr std::uint64_t slowness = 16; // with which the reserve is made up again
        return frame < restUntil
                   ? restUntil
                   : frame + std::min<std::uint64_t>(reserveFrames, (frame - restUntil) / slowness);
    }
    /// No tail is mixed for as long as the reserve lasts.
    void spendReserve(std::uint64_t now) { restUntil = horizon(now); }

    /// The first end of a cell from that frame on. Pipes differ in it, so that short blocks share the work.
    static std::uint64_t cellEnd(std::uint64_t frame, int pipe) {
        const std::uint64_t stagger =
            (static_cast<std::uint32_t>(pipe) * 2654435769U >> 28) * (cellFrames / 16);
        return frame + (stagger - frame) % cellFrames;
    }

private:
    std::uint64_t restUntil = 0;
};

} // namespace pallet
