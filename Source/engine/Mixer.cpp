#include "engine/Mixer.h"

#include "base/Numbers.h"

#include <map>

namespace pallet {
namespace {

void addAndClear(SpanBuffer& from, float* to, float gain, const float* gains, std::size_t frames) {
    for (std::size_t i = 0; i < frames; ++i)
        to[i] += from[i] * (gains != nullptr ? gain * gains[i] : gain);
    std::fill_n(from.begin(), frames, 0.0f);
}

} // namespace

Outputs Outputs::from(std::size_t frame) const {
    const auto later = [&](StereoOut pair) {
        return pair.left != nullptr ? StereoOut{pair.left + frame, pair.right + frame} : pair;
    };
    Outputs moved{later(main)};
    std::ranges::transform(divisions, moved.divisions.begin(), later);
    return moved;
}

void Outputs::clear(std::size_t frames) const {
    forEachChannel([&](float* channel) { std::fill_n(channel, frames, 0.0f); });
}

Mixer::Mixer(const Organ& organ, double outputRateHz, int threads, bool realTime)
    : rateHz(outputRateHz), guardsDeadline(realTime), desks(threads) {
    std::map<std::tuple<int, std::vector<int>, std::vector<int>>, int> known;
    const auto busFor = [&](int division, const Windchest& chest) {
        const auto [entry, isNew] =
            known.try_emplace({division, chest.enclosures, chest.tremulants}, countOf(buses));
        if (isNew)
            buses.push_back({division, chest});
        return entry->second;
    };
    for (int division = 0; division < countOf(organ.manuals); ++division)
        busFor(division, {});
    for (const Pipe& pipe : organ.pipes)
        pipeBuses.push_back(busFor(organ.ranks[pipe.rank].manual, organ.windchests[pipe.windchest]));
    for (auto& desk : desks)
        desk.buses.resize(buses.size());
    if (threads > 1)
        workers = std::make_unique<Workers>(threads - 1, realTime, [this](int thread, std::size_t batch) {
            const auto rest = spanVoices.subspan(batch * batchVoices);
            renderVoices(desks[thread], rest.first(std::min(batchVoices, rest.size())));
        });
}

void Mixer::renderVoices(Desk& desk, std::span<Voice* const> voices) const {
    constexpr std::size_t lead = 5; // in short blocks a voice is mixed sooner than memory answers
    for (std::size_t index = 0; index < voices.size(); ++index) {
        if (index + lead < voices.size())
            voices[index + lead]->prefetch(spanLength);
        BusAudio& bus = desk.buses[voices[index]->bus];
        bus.used = true;
        voices[index]->render(kernels, bus.left.data(), bus.right.data(), spanLength, desk.envelope.data());
    }
}

void Mixer::renderAll() {
    constexpr std::size_t batchVoiceFrames = 8192; // some ten microseconds
    batchVoices = batchVoiceFrames / (spanLength + 32) + 1;
    const std::size_t batches = (spanVoices.size() + batchVoices - 1) / batchVoices;
    framesAlone -= std::min(framesAlone, spanLength);
    if (!workers || batches < 4 || framesAlone > 0) {
        renderVoices(desks[0], spanVoices);
        return;
    }
    const std::chrono::duration<double> heldUp = workers->run(batches);
    if (guardsDeadline && heldUp.count() > std::max(0.0003, 0.25 * static_cast<double>(spanLength) / rateHz))
        framesAlone = static_cast<std::size_t>(2 * rateHz);
}

/// Sums every thread's share of a bus. Null if it is silent.
Mixer::BusAudio* Mixer::gather(std::size_t bus) {
    BusAudio* sum = nullptr;
    for (auto& desk : desks) {
        BusAudio& share = desk.buses[bus];
        if (!std::exchange(share.used, false))
            continue;
        if (sum == nullptr) {
            sum = &share;
        } else {
            addAndClear(share.left, sum->left.data(), 1, nullptr, spanLength);
            addAndClear(share.right, sum->right.data(), 1, nullptr, spanLength);
        }
    }
    return sum;
}

void Mixer::mix(std::span<Voice* const> voices, const Wind& wind, float gain, const float* gains,
                const Outputs& out, std::size_t frames) {
    spanVoices = voices;
    spanLength = frames;
    renderAll();
    for (std::size_t bus = 0; bus < buses.size(); ++bus) {
        BusAudio* audio = gather(bus);
        if (audio == nullptr)
            continue;
        bool moving = false;
        const float steady = gain * wind.gainsOf(buses[bus].chest, busGains.data(), frames, moving);
        if (moving && gains != nullptr)
            std::transform(gains, gains + frames, busGains.begin(), busGains.begin(), std::multiplies());
        const std::size_t division = buses[bus].division;
        const bool ownPair = division < Outputs::mostDivisions && out.divisions[division].left != nullptr;
        const StereoOut& pair = ownPair ? out.divisions[division] : out.main;
        addAndClear(audio->left, pair.left, steady, moving ? busGains.data() : gains, frames);
        addAndClear(audio->right, pair.right, steady, moving ? busGains.data() : gains, frames);
    }
}

} // namespace pallet
