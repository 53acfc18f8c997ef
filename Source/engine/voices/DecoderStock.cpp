#include "engine/voices/DecoderStock.h"

namespace pallet {

DecoderStock::DecoderStock(std::size_t first, std::size_t most, bool live, std::atomic<std::size_t>& bytes)
    : limit(most), size(bytes), made(most) {
    spare.reserve(most);
    growTo(first);
    if (live)
        maker = std::thread([this] {
            for (; !stopping; std::this_thread::sleep_for(std::chrono::milliseconds(10)))
                growTo(expected * 5 / 4);
        });
}

DecoderStock::~DecoderStock() {
    stopping = true;
    if (maker.joinable())
        maker.join();
    size -= all.size() * sizeof(TailDecoder);
}

void DecoderStock::growTo(std::size_t count) {
    const std::scoped_lock lock(mutex);
    try {
        for (; all.size() < std::min(count, limit); size += sizeof(TailDecoder))
            made.push(1, [decoder = &all.emplace_back()](std::size_t /*index*/) { return decoder; });
    } catch (const std::bad_alloc&) {
        stopping = true; // tails that find no decoder fade early
    }
}

TailDecoder* DecoderStock::take(bool mayWait) {
    if (spare.empty() && mayWait)
        growTo(received + 1);
    if (spare.empty())
        made.drain([&](TailDecoder* decoder) {
            spare.push_back(decoder);
            ++received;
        });
    if (spare.empty())
        return nullptr;
    TailDecoder* decoder = spare.back();
    spare.pop_back();
    return decoder;
}

} // namespace pallet
