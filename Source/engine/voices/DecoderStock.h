#pragma once

#include "base/Ring.h"
#include "base/ThreadChecks.h"
#include "sample/CodedTail.h"

#include <deque>
#include <thread>

namespace pallet {

/// The decoders of coded tails, as many as the playing has called for. The audio thread cannot allocate, so a
/// thread of its own adds to them, ahead of the key-ups that will need them.
class DecoderStock {
public:
    /// It keeps `bytes` at its size.
    DecoderStock(std::size_t first, std::size_t most, bool live, std::atomic<std::size_t>& bytes);
    ~DecoderStock();
    DecoderStock(const DecoderStock&) = delete;
    DecoderStock& operator=(const DecoderStock&) = delete;

    /// These are the audio thread's. Null if there is none, unless it `mayWait` for one to be made.
    TailDecoder* take(bool mayWait);
    void giveBack(TailDecoder* decoder) { spare.push_back(decoder); }
    /// So many voices sound, and each is a tail or may soon be one.
    void expect(std::size_t voices) { expected.store(voices, std::memory_order_relaxed); }

private:
    void growTo(std::size_t count);

    const std::size_t limit;
    std::atomic<std::size_t>& size;
    std::vector<TailDecoder*> spare;
    std::size_t received = 0;
    Ring<TailDecoder*> made;
    std::atomic<std::size_t> expected = 0;
    std::atomic<bool> stopping = false;
    Mutex mutex; // guards `all`, and the writing of `made`
    std::deque<TailDecoder> all;
    std::thread maker;
};

} // namespace pallet
