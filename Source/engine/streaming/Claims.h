#pragma once

#include "engine/voices/Voice.h"

namespace pallet {

/// One voice's hold on the streamed pages that it is about to play. Fit for the audio thread.
class Claims {
public:
    static constexpr std::uint64_t endless = std::uint64_t{1} << 62;

    /// In output frames: how far it must be able to tell, how far it should claim, and how far it is to wait
    /// for the disk, which only an offline render may do.
    struct Reach {
        std::uint64_t least, wanted, awaited;
        double rateHz;
    };
    /// For how many frames the voice's pages are in memory, and for how many they are claimed.
    struct Outlook {
        std::uint64_t present = endless, claimed = endless;
    };

    Claims() = default;
    ~Claims() { drop(); }
    Claims(const Claims&) = delete;
    Claims& operator=(const Claims&) = delete;

    /// Claims and asks for what lies ahead of the voice, and gives up what lies behind it. One on a spare
    /// loop is taken to leave that.
    Outlook renew(const Voice& voice, const Reach& reach);
    void drop();

private:
    using Pages = std::array<Page*, 15>; // enough for a span at the fastest step

    Pages pages;
    std::size_t count = 0;
};

} // namespace pallet
