#pragma once

#include <atomic>
#include <cstdint>

namespace pallet {

struct Page;

/// Brings pages into memory.
class PageSource {
public:
    virtual ~PageSource() = default;
    /// Waits for a page that the caller has claimed, and says whether it came. Not for a live audio thread.
    virtual bool fetch(Page& page) = 0;

    /// The pages asked for since it last looked, linked by `nextAsked`.
    std::atomic<Page*> asked = nullptr;
};

/// A stretch of a recording that may or may not be in memory. One that is present stays for as long as
/// anyone has a claim on it. All this is fit for the audio thread.
struct Page {
    static constexpr std::uint32_t presentBit = 1U << 31, askedBit = 1U << 30, claimBits = askedBit - 1;

    void claim() {
        state.fetch_add(1);
        used.store(true, std::memory_order_relaxed);
    }
    void giveUp() { state.fetch_sub(1); }
    [[nodiscard]] bool present() const { return (state.load(std::memory_order_acquire) & presentBit) != 0; }
    [[nodiscard]] bool claimed() const { return (state.load(std::memory_order_relaxed) & claimBits) != 0; }

    /// Has a claimed page read, which will be played in so many seconds.
    void ask(float seconds) {
        if ((state.fetch_or(askedBit) & askedBit) != 0)
            return;
        leadSeconds = seconds;
        nextAsked = source->asked.load(std::memory_order_relaxed);
        while (!source->asked.compare_exchange_weak(nextAsked, this)) {
        }
    }

    std::atomic<std::uint32_t> state = 0;
    std::atomic<bool> used = false; ///< since the source last looked for one to drop
    char* data = nullptr;           ///< only to be read under a claim, while it is present
    PageSource* source = nullptr;
    Page* nextAsked = nullptr;
    float leadSeconds = 0;
    std::uint32_t recording = 0; ///< as the source numbers them
};

} // namespace pallet
