#include "reverb/Room.h"

#include "base/Error.h"
#include "base/Files.h"
#include "base/Limits.h"
#include "base/Numbers.h"
#include "base/Random.h"
#include "dsp/mix/SincFilter.h"
#include "sample/StoredAudio.h"

namespace pallet {
namespace {

constexpr int roomRateHz = 48000;

/// An organ's power lies below a few kHz, so that is where the room is weighed.
double lowBandEnergy(const Recording& room) {
    const double pace = 1 - std::exp(-2 * pi * 2000 / room.rateHz);
    double energy = 0;
    for (const auto& channel : room.audio) {
        double smoothed = 0;
        for (const float value : channel) {
            smoothed += pace * (value - smoothed);
            energy += smoothed * smoothed;
        }
    }
    const double ofOneClick = pace / (2 - pace);
    return energy / ofOneClick / std::min(room.channels, 2);
}

Recording normalised(Recording room) {
    const auto gain = static_cast<float>(1 / std::sqrt(lowBandEnergy(room)));
    for (auto& channel : room.audio)
        for (float& value : channel)
            value *= gain;
    return room;
}

} // namespace

Recording syntheticRoom() {
    constexpr double decaySeconds = 3, firstReflectionSeconds = 0.018, buildSeconds = 0.05;
    Recording room{{.rateHz = roomRateHz,
                    .channels = 2,
                    .bits = 32,
                    .frames = static_cast<std::size_t>(1.1 * decaySeconds * roomRateHz)},
                   {}};
    Random random(7);
    for (int side = 0; side < 2; ++side) {
        auto& channel = room.audio.emplace_back(room.frames);
        double air = 0;
        for (std::size_t i = 0; i < room.frames; ++i) {
            const double seconds = static_cast<double>(i) / roomRateHz;
            // The air takes the treble first.
            air += (1 - std::exp(-2 * pi * 9000 / (1 + 3 * seconds) / roomRateHz)) * (random.noise() - air);
            channel[i] =
                static_cast<float>(air * raisedCosine((seconds - firstReflectionSeconds) / buildSeconds) *
                                   gainFromDb(-60 * seconds / decaySeconds));
        }
    }
    return normalised(std::move(room));
}

Recording readRoom(const std::string& path) {
    constexpr int trueStereo = 4;
    const auto bytes = openFile(pathFromUtf8(path));
    if (const auto header = readRecordingHeader(*bytes, path, trueStereo);
        header.frames > std::size_t{limits::impulseSeconds} * header.rateHz)
        throw Error(path, "is longer than the limit of " + std::to_string(limits::impulseSeconds) +
                              " s for an impulse response");
    Recording room = readRecording(*bytes, path, trueStereo);
    if (room.channels == 3)
        throw Error(path, "has 3 channels; an impulse response has 1, 2 or 4");
    if (lowBandEnergy(room) < 1e-12)
        throw Error(path, "is silent");
    return normalised(std::move(room));
}

Channels responseAt(const Recording& room, double rateHz) {
    if (rateHz == room.rateHz)
        return room.audio;
    const double step = room.rateHz / rateHz;
    Channels response;
    for (const auto& channel : room.audio)
        for (float& value : response.emplace_back(resample(
                 channel, 0, step, static_cast<std::size_t>(static_cast<double>(room.frames) / step) + 1)))
            value *= static_cast<float>(step);
    return response;
}

} // namespace pallet
