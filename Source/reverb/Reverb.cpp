#include "reverb/Reverb.h"

#include "dsp/VectorTarget.h"
#include "dsp/filter/Glide.h"
#include "reverb/Convolver.h"
#include "reverb/Room.h"

#include <algorithm>
#include <utility>

namespace pallet {
namespace {

constexpr std::size_t reverbChunkFrames = 256;

std::shared_ptr<const Recording> builtinRoom() {
    static const auto room = std::make_shared<const Recording>(syntheticRoom());
    return room;
}

} // namespace

/// One room at one rate, made whole before the audio thread sees it.
class Reverb::Chamber {
public:
    Chamber(const Recording& room, double rateHz)
        : send(0, rateHz), level(1, rateHz), convolver(responseAt(room, rateHz)) {}

    void listen(StereoOut dry, std::size_t frames) {
        const bool moving = send.advance(gains.data(), frames);
        framesToRing = moving || send.value() > 0 ? convolver.memoryFrames()
                                                  : framesToRing - std::min(framesToRing, frames);
        if (framesToRing == 0)
            return;
        for (std::size_t i = 0; i < frames; ++i) {
            const float gain = moving ? gains[i] : static_cast<float>(send.value());
            left[i] = dry.left[i] * gain;
            right[i] = dry.right[i] * gain;
        }
        convolver.process({left.data(), right.data()}, frames);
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
    Convolver convolver;
    std::array<float, reverbChunkFrames> left{}, right{}, gains{};
    std::size_t framesToRing = 0;
};

Reverb::Reverb() : response(builtinRoom()) {}
Reverb::~Reverb() = default;

void Reverb::offerChamber() {
    mailbox.collect();
    if (rate > 0)
        mailbox.offer(std::make_unique<Chamber>(*response, rate));
}

void Reverb::prepare(double rateHz) {
    const OneThreadAtATime::Use use(audioSide);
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
    try {
        if (!path.empty())
            response = std::make_shared<const Recording>(readRoom(path));
    } catch (...) {
        offerChamber();
        throw;
    }
    offerChamber();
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
    mailbox.collect();
}

void Reverb::process(StereoOut signal, std::size_t frames, double amount) {
    const OneThreadAtATime::Use use(audioSide);
    const FlushDenormals flush;
    const bool first = !open;
    if (closing && closing->silent())
        mailbox.giveBack(closing);
    if (auto next = !closing && mailbox.waiting() ? mailbox.take() : nullptr)
        closing = std::exchange(open, std::move(next));
    if (closing)
        closing->level.aim(0);
    if (open)
        open->send.aim(amount);
    if (open && first)
        open->send.arrive();
    for (std::size_t done = 0; done < frames; done += reverbChunkFrames) {
        const StereoOut chunk{signal.left + done, signal.right + done};
        for (const auto step : {&Chamber::listen, &Chamber::answer})
            for (Chamber* chamber : {open.get(), closing.get()})
                if (chamber != nullptr)
                    (chamber->*step)(chunk, std::min(reverbChunkFrames, frames - done));
    }
}

} // namespace pallet
