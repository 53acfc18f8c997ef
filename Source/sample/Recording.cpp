#include "sample/Recording.h"

#include "base/Error.h"
#include "base/Limits.h"
#include "sample/Decoder.h"

#include <algorithm>
#include <cmath>

namespace pallet {
namespace {

std::unique_ptr<Decoder> openDecoder(ByteSource& bytes, const std::string& name, int mostChannels) {
    if (bytes.size() == 0)
        throw Error(name, "the file is empty");
    auto decoder = bytes.slice(0, 4) == "wvpk" ? openWavPack(bytes, name) : openSoundFile(bytes, name);
    auto& header = decoder->header;
    if (header.channels < 1 || header.channels > mostChannels)
        throw Error(name, "has " + std::to_string(header.channels) + " channels; " +
                              (mostChannels == 2 ? "only mono and stereo are played"
                                                 : "the limit is " + std::to_string(mostChannels)));
    if (header.rateHz < limits::lowestRateHz || header.rateHz > limits::highestRateHz)
        throw Error(name, "its sample rate of " + std::to_string(header.rateHz) +
                              " Hz is outside the limits of " + std::to_string(limits::lowestRateHz) +
                              " to " + std::to_string(limits::highestRateHz));
    if (header.frames == 0)
        throw Error(name, "holds no audio");
    if (header.frames > limits::sampleFrames)
        throw Error(name, "longer than the limit of " + std::to_string(limits::sampleFrames) + " frames");

    tidyLoops(header.loops, header.frames, header.warnings);
    if (header.cue && *header.cue >= header.frames) {
        header.warnings.push_back("the cue at frame " + std::to_string(*header.cue) +
                                  " lies past the end; ignored");
        header.cue.reset();
    }
    return decoder;
}

/// Floating-point files can hold anything, and one NaN would spread through the whole mix.
bool silenceWildValues(std::vector<float>& channel) {
    constexpr float loudest = 1000;
    int wild = 0;
    for (float& value : channel) {
        const bool sane = std::abs(value) <= loudest;
        wild |= sane ? 0 : 1;
        value = sane ? value : 0;
    }
    return wild != 0;
}

} // namespace

void tidyLoops(std::vector<Loop>& loops, std::size_t frames, std::vector<std::string>& warnings) {
    if (loops.size() > limits::loops) {
        warnings.push_back("only the first " + std::to_string(limits::loops) + " loops are used");
        loops.resize(limits::loops);
    }
    std::vector<Loop> kept;
    for (Loop loop : loops) {
        const auto label = "the loop from " + std::to_string(loop.start) + " to " + std::to_string(loop.end);
        if (loop.start > loop.end && loop.end > 0 && loop.start <= frames) {
            warnings.push_back(label + " is backwards; its ends were swapped");
            std::swap(loop.start, loop.end);
        }
        if (loop.end == frames) {
            warnings.push_back(label + " ends one frame past the file; read as an exclusive end");
            --loop.end;
        }
        if (loop.start < loop.end && loop.end < frames)
            kept.push_back(loop);
        else
            warnings.push_back(label + " is empty or leaves the file; dropped");
    }
    loops = std::move(kept);
}

RecordingHeader readRecordingHeader(ByteSource& bytes, const std::string& name, int mostChannels) {
    return openDecoder(bytes, name, mostChannels)->header;
}

Recording readRecording(ByteSource& bytes, const std::string& name, int mostChannels) {
    const auto inMemory = openBytes(bytes.readAll(name, limits::sampleBytes));
    const auto decoder = openDecoder(*inMemory, name, mostChannels);
    Recording recording{decoder->header, {}};
    const auto channels = static_cast<std::size_t>(recording.channels);
    recording.audio.resize(channels);
    for (auto& channel : recording.audio)
        channel.reserve(recording.frames);

    constexpr std::size_t chunkFrames = 4096;
    std::vector<float> interleaved(chunkFrames * channels);
    for (std::size_t done = 0; done < recording.frames;) {
        const auto frames =
            decoder->decode(interleaved.data(), std::min(chunkFrames, recording.frames - done));
        if (frames == 0)
            throw Error(name, "truncated or damaged: " + std::to_string(done) + " of " +
                                  std::to_string(recording.frames) + " frames could be read");
        for (std::size_t c = 0; c < channels; ++c) {
            recording.audio[c].resize(done + frames);
            float* out = &recording.audio[c][done];
            for (std::size_t i = 0; i < frames; ++i)
                out[i] = interleaved[i * channels + c];
        }
        done += frames;
    }
    if (recording.bits > 24 && std::ranges::count_if(recording.audio, silenceWildValues) > 0)
        recording.warnings.emplace_back(
            "holds NaN, infinity or values far past full scale; those were silenced");
    return recording;
}

} // namespace pallet
