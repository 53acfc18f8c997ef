#include "engine/streaming/Claims.h"

#include <algorithm>

namespace pallet {

Claims::Outlook Claims::renew(const Voice& voice, const Reach& reach) {
    constexpr int mostStretches = 64;     // a very short loop has shown all its pages by then
    constexpr float headStartSeconds = 1; // of a held note over any tail
    const std::uint64_t end = voice.fall.frames > 0 ? voice.fall.frames - voice.fall.elapsed : endless;
    Voice scout = voice;
    scout.resumes = true;
    Pages ahead;
    std::size_t found = 0;
    Outlook outlook;
    std::uint64_t at = 0;
    for (int stretches = 0; at < end && scout.part != Voice::Part::ended; ++stretches) {
        if (at >= (stretches < mostStretches ? reach.wanted : reach.least) || found == ahead.size()) {
            outlook.claimed = at;
            break;
        }
        const auto [frames, page] = scout.skipStretch();
        if (page != nullptr && std::count(ahead.data(), ahead.data() + found, page) == 0) {
            ahead[found++] = page;
            if (Page** held = std::find(pages.data(), pages.data() + count, page);
                held != pages.data() + count)
                *held = pages[--count];
            else
                page->claim();
            if (!page->present() && (at >= reach.awaited || !page->source->fetch(*page))) {
                page->ask(static_cast<float>(static_cast<double>(at) / reach.rateHz) -
                          (voice.standing == Voice::Standing::held ? headStartSeconds : 0));
                outlook.present = std::min(outlook.present, at);
            }
        }
        at += frames;
    }
    drop();
    count = found;
    std::copy_n(ahead.begin(), count, pages.begin());
    outlook.present = std::min(outlook.present, outlook.claimed);
    return outlook;
}

void Claims::drop() {
    while (count > 0)
        pages[--count]->giveUp();
}

} // namespace pallet
