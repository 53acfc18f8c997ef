#pragma once

#include "engine/LiveConsole.h"
#include "engine/voices/VoicePool.h"

namespace pallet {

/// Keeps streamed voices in pages, and decides what happens when the disk is late: a tail fades early, and a
/// held pipe goes over to its spare loop until the disk has caught up. Fit for the audio thread.
class PageFeeder {
public:
    PageFeeder(LiveConsole& shared, VoicePool& voices, double outputRateHz);

    /// Call it before each span. Returns the held voices that must go over to their spare loops now, with the
    /// frames that they have left to do it in.
    std::span<const std::pair<Voice*, std::uint32_t>> tend(std::uint64_t now, std::size_t frames);
    /// A voice has begun, or its way has changed.
    void stir() { tendedUntil = 0; }

    /// For an offline render, which then has the very samples of one from memory.
    bool waitsForDisk = false;

private:
    void look(Voice& voice, std::uint64_t now);

    LiveConsole& console;
    const Pager* pager;
    VoicePool& pool;
    double rateHz;
    std::uint64_t tendedUntil = 0;
    std::vector<std::pair<Voice*, std::uint32_t>> starving;
};

} // namespace pallet
