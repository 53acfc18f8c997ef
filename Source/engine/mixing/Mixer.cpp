#include "engine/mixing/Mixer.h"

#include "base/Numbers.h"
#include "dsp/Prefetch.h"

#include <map>

namespace pallet {
namespace {

void addSpan(const float* from, float* to, float gain, const float* gains, std::size_t frames) {
    for (std::size_t i = 0; i < frames; ++i)
        to[i] += from[i] * (gains != nullptr ? gain * gains[i] : gain);
}

bool mayHaveOtherRates(const Instrument& instrument, double rateHz) {
    return !instrument.complete() || std::ranges::any_of(instrument.bank->attacks, [&](const Attack& attack) {
        return attack.rateHz != rateHz;
    });
}

/// For each chest, the first that is moved just as it is, and so can share its buses.
std::vector<int> firstAlike(const Organ& organ) {
    std::map<std::tuple<int, std::vector<int>, std::vector<int>, std::vector<int>>, int> known;
    std::vector<int> firsts(organ.windchests.size());
    for (int index = 0; const Windchest& chest : organ.windchests) {
        const int source = chest.windOf != none ? chest.windOf : index;
        firsts[index] = known.try_emplace({source, chest.enclosures, chest.shades, chest.tremulants}, index)
                            .first->second;
        ++index;
    }
    return firsts;
}

} // namespace

Mixer::Mixer(const LiveConsole& console, double outputRateHz, std::size_t mostVoices, int threads,
             bool realTime)
    : rateHz(outputRateHz), guardsDeadline(realTime),
      fullTreble(Shelf::of(Wind::trebleHz, rateHz, 1, 2).treble), workspaces(threads) {
    const Organ& organ = console.organ;
    std::map<std::tuple<int, int, Stand>, int> known;
    const auto busFor = [&](int division, int pair, Stand stand, int room) {
        const auto [entry, isNew] = known.try_emplace({division, pair, stand}, countOf(buses));
        if (isNew)
            buses.push_back({division, pair, stand, room, Shelf::of(Wind::trebleHz, rateHz, 1, 1)});
        return entry->second;
    };
    const std::vector<int> chests = firstAlike(organ);
    for (int index = 0; index < countOf(organ.pipes); ++index) {
        const Pipe& pipe = organ.pipes[index];
        const Rank& rank = organ.ranks[pipe.rank];
        const int pair = console.voicer.of(index).pair, room = busFor(rank.manual, pair, {}, none);
        const auto kind = pipe.traits.windless ? Stand::windless : rank.reed ? Stand::reeds : Stand::flues;
        pipeBuses.push_back(busFor(rank.manual, pair, {chests[pipe.windchest], kind}, room));
    }
    spanVoices.reserve(mostVoices);
    const bool sharesFilters = mayHaveOtherRates(*console.instrument, rateHz);
    for (auto& workspace : workspaces) {
        workspace.buses.resize(buses.size());
        for (std::size_t bus = 0; sharesFilters && bus < buses.size(); ++bus)
            if (buses[bus].room != none) // a chest's, where held voices are
                workspace.buses[bus].unfiltered.resize(2);
    }
    if (threads > 1)
        workers = std::make_unique<Workers>(threads - 1, realTime, [this](int thread, std::size_t batch) {
            const auto rest = std::span(spanVoices).subspan(batch * batchVoices);
            renderVoices(workspaces[thread], rest.first(std::min(batchVoices, rest.size())));
        });
}

void Mixer::BusAudio::advance(std::size_t frames) {
    const std::size_t kept = usedFrames - std::min(usedFrames, frames);
    for (float* channel : {left.data(), right.data()}) {
        std::copy_n(channel + frames, kept, channel);
        std::fill_n(channel + kept, frames, 0.0f);
    }
    usedFrames = kept;
}

void Mixer::renderOn(Workspace& workspace, Voice& voice) const {
    BusAudio& bus = workspace.buses[voice.bus];
    const std::size_t first = voice.mixedTo - spanStart, end = aimOf(voice) - spanStart;
    voice.render(kernels, &bus.left[first], &bus.right[first], end - first, workspace.envelope.data(),
                 {workspace.left.data(), workspace.right.data()});
    voice.mixedTo += voice.renderedFrames;
    bus.usedFrames = std::max(bus.usedFrames, end);
}

void Mixer::renderVoices(Workspace& workspace, std::span<Voice* const> voices) const {
    constexpr std::size_t lead = 5; // in short blocks a voice is mixed sooner than memory answers
    for (std::size_t index = 0; index < voices.size(); ++index) {
        if (index + 2 * lead < voices.size())
            prefetchBytes(voices[index + 2 * lead], 3 * cacheLineBytes); // the fields that mixing reads
        if (index + lead < voices.size())
            voices[index + lead]->prefetch(aimOf(*voices[index + lead]) - voices[index + lead]->mixedTo);
        Voice& voice = *voices[index];
        BusAudio& bus = workspace.buses[voice.bus];
        if (voice.steady() && !bus.unfiltered.empty() &&
            voice.position % oneFrame == Voice::sharedPhase(spanStart, voice.step) &&
            (bus.filter == nullptr || bus.step == voice.step)) {
            bus.filter = voice.filter;
            bus.step = voice.step;
            voice.renderUnfiltered(kernels, bus.unfiltered[0].data(), bus.unfiltered[1].data(), spanLength);
            voice.mixedTo += voice.renderedFrames;
            bus.usedFrames = spanLength;
            continue;
        }
        renderOn(workspace, voice);
        if (voice.mixedTo < horizon && goesAhead(voice)) // its join has just ended
            renderOn(workspace, voice);
    }
}

void Mixer::filterSteady(BusAudio& bus) const {
    const auto taps = static_cast<std::size_t>(bus.filter->taps);
    const SampleView sum{.planes = {&bus.unfiltered[0][taps / 2], &bus.unfiltered[1][taps / 2]},
                         .format = SampleFormat::float32,
                         .stereo = true};
    kernels.mix({&sum, std::exchange(bus.filter, nullptr), Voice::sharedPhase(spanStart, bus.step), bus.step,
                 1, nullptr, bus.left.data(), bus.right.data(), spanLength});
    for (auto& channel : bus.unfiltered)
        std::fill_n(channel.begin(), spanLength * bus.step / oneFrame + taps + 2, 0.0f);
}

void Mixer::renderAll() {
    constexpr std::size_t batchVoiceFrames = 8192; // some ten microseconds
    batchVoices = batchVoiceFrames / (spanLength + 32) + 1;
    const std::size_t batches = (spanVoices.size() + batchVoices - 1) / batchVoices;
    framesAlone -= std::min(framesAlone, spanLength);
    if (!workers || batches < 4 || framesAlone > 0) {
        renderVoices(workspaces[0], spanVoices);
        return;
    }
    const std::chrono::duration<double> heldUp = workers->run(batches);
    if (guardsDeadline && heldUp.count() > std::max(0.0003, 0.25 * static_cast<double>(spanLength) / rateHz))
        framesAlone = static_cast<std::size_t>(2 * rateHz);
}

/// Sums every thread's share of a bus. Null if it is silent.
Mixer::BusAudio* Mixer::gather(std::size_t bus) {
    BusAudio* sum = nullptr;
    for (auto& workspace : workspaces) {
        BusAudio& share = workspace.buses[bus];
        if (share.usedFrames == 0)
            continue;
        if (share.filter != nullptr)
            filterSteady(share);
        if (sum == nullptr) {
            sum = &share;
        } else {
            addSpan(share.left.data(), sum->left.data(), 1, nullptr, spanLength);
            addSpan(share.right.data(), sum->right.data(), 1, nullptr, spanLength);
            share.advance(spanLength);
        }
    }
    return sum;
}

void Mixer::mix(std::span<Voice* const> voices, Wind& wind, float gain, const float* gains,
                const Outputs& out, std::uint64_t now, std::size_t frames) {
    spanStart = now;
    spanLength = frames;
    horizon = lookahead.horizon(now + frames);
    spanVoices.clear();
    for (Voice* voice : voices)
        if (voice->mixedTo < horizon) {
            voice->mixedTo = std::max(voice->mixedTo, now); // a new one has none yet
            spanVoices.push_back(voice);
        }
    renderAll();
    for (std::size_t index = 0; index < buses.size(); ++index) {
        Bus& bus = buses[index];
        BusAudio* audio = gather(index);
        const auto shading = audio != nullptr ? wind.shadingOf(bus.stand, frames) : Wind::Shading();
        bus.shelf.treble = fullTreble * shading.treble;
        if (shading.treble != 0)
            shelves.filter({&bus.shelf, {audio->left.data(), audio->right.data()}, frames, shading.trebles});
        else
            bus.shelf.bass = {};
        if (audio == nullptr)
            continue;
        const float* moving = shading.gains != nullptr ? shading.gains : gains;
        if (shading.gains != nullptr && gains != nullptr) {
            std::transform(gains, gains + frames, shading.gains, busGains.begin(), std::multiplies());
            moving = busGains.data();
        }
        const StereoOut& pair = out.destination(bus.pair, bus.division);
        addSpan(audio->left.data(), pair.left, gain * shading.gain, moving, frames);
        addSpan(audio->right.data(), pair.right, gain * shading.gain, moving, frames);
        audio->advance(frames);
    }
}

} // namespace pallet
