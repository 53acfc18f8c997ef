#include "plugin/Reverb.h"

#include "reverb/Room.h"

#include <juce_dsp/juce_dsp.h>

namespace pallet {
namespace {

constexpr std::size_t reverbChunkFrames = 256;

std::shared_ptr<const Recording> builtinRoom() {
    static const auto room = std::make_shared<const Recording>(syntheticRoom());
    return room;
}

} // namespace

/// One room at one rate, made whole before the audio thread sees it: JUCE's own way of changing the response
/// takes effect at no certain moment, which an offline render cannot have.
class Reverb::Chamber {
public:
    Chamber(const Recording& room, double rateHz)
        : send(0, rateHz), level(1, rateHz),
          ringFrames(static_cast<std::int64_t>(static_cast<double>(room.frames) * rateHz / room.rateHz) +
                     4 * headFrames) {
        juce::AudioBuffer<float> buffer(room.channels, static_cast<int>(room.frames));
        for (int channel = 0; channel < room.channels; ++channel)
            buffer.copyFrom(channel, 0, room.audio[channel].data(), buffer.getNumSamples());
        using Convolution = juce::dsp::Convolution;
        convolution.loadImpulseResponse(std::move(buffer), room.rateHz, Convolution::Stereo::yes,
                                        Convolution::Trim::no, Convolution::Normalise::no);
        convolution.prepare({rateHz, reverbChunkFrames, 2});
    }

    void listen(StereoOut dry, std::size_t frames) {
        const bool moving = send.advance(gains.data(), frames);
        framesToRing = moving || send.value() > 0
                           ? ringFrames
                           : std::max<std::int64_t>(0, framesToRing - static_cast<std::int64_t>(frames));
        if (framesToRing == 0)
            return;
        for (std::size_t i = 0; i < frames; ++i) {
            const float gain = moving ? gains[i] : static_cast<float>(send.value());
            left[i] = dry.left[i] * gain;
            right[i] = dry.right[i] * gain;
        }
        std::array channels{left.data(), right.data()};
        juce::dsp::AudioBlock<float> block(channels.data(), channels.size(), frames);
        convolution.process(juce::dsp::ProcessContextReplacing<float>(block));
    }

    void answer(StereoOut out, std::size_t frames) {
        const bool moving = level.advance(gains.data(), frames);
        for (std::size_t i = 0; framesToRing > 0 && i < frames; ++i) {
            const float gain = moving ? gains[i] : static_cast<float>(level.value());
            out.left[i] += left[i] * gain;
            out.right[i] += right[i] * gain;
        }
    }

    [[nodiscard]] bool silent() const { return framesToRing == 0 || level.value() == 0; }

    Glide send, level;

private:
    static constexpr std::int64_t headFrames = 2048;
    juce::dsp::Convolution convolution{juce::dsp::Convolution::NonUniform{headFrames}};
    std::array<float, reverbChunkFrames> left{}, right{}, gains{};
    std::int64_t ringFrames, framesToRing = 0;
};

Reverb::Reverb() : response(builtinRoom()) {}
Reverb::~Reverb() = default;

void Reverb::offerChamber() {
    handOver.collect();
    if (rate > 0)
        handOver.offer(std::make_unique<Chamber>(*response, rate));
}

void Reverb::prepare(double rateHz) {
    const std::scoped_lock lock(mutex);
    rate = rateHz;
    open.reset();
    closing.reset();
    offerChamber();
}

void Reverb::setImpulse(const std::string& path) {
    const std::scoped_lock lock(mutex);
    if (path == impulsePath && (path.empty() || response != builtinRoom()))
        return;
    impulsePath = path;
    response = builtinRoom();
    const juce::ScopeGuard evenOnFailure{[this] { offerChamber(); }};
    if (!path.empty())
        response = std::make_shared<const Recording>(readRoom(path));
}

std::string Reverb::impulse() const {
    const std::scoped_lock lock(mutex);
    return impulsePath;
}

double Reverb::seconds() const {
    const std::scoped_lock lock(mutex);
    return static_cast<double>(response->frames) / response->rateHz;
}

void Reverb::collect() {
    handOver.collect();
}

void Reverb::process(StereoOut signal, std::size_t frames, double amount) {
    if (closing && closing->silent())
        handOver.giveBack(closing);
    if (auto next = !closing && handOver.waiting() ? handOver.take() : nullptr)
        closing = std::exchange(open, std::move(next));
    if (closing)
        closing->level.aim(0);
    if (open)
        open->send.aim(amount);
    for (std::size_t done = 0; done < frames; done += reverbChunkFrames) {
        const StereoOut chunk{signal.left + done, signal.right + done};
        for (const auto step : {&Chamber::listen, &Chamber::answer})
            for (Chamber* chamber : {open.get(), closing.get()})
                if (chamber != nullptr)
                    (chamber->*step)(chunk, std::min(reverbChunkFrames, frames - done));
    }
}

} // namespace pallet
