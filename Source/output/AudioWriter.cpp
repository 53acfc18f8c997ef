#include "output/AudioWriter.h"

#include "base/Error.h"
#include "base/Files.h"
#include "base/Text.h"

#include <sndfile.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace pallet {
namespace {

template <std::size_t width>
void interleave(std::span<const std::span<const float>, width> channels, float* to) {
    for (std::size_t i = 0; i < channels[0].size(); ++i)
        for (const auto channel : channels)
            *to++ = channel[i];
}

} // namespace

Container containerFor(const std::filesystem::path& file) {
    const auto extension = lowerAscii(utf8(file.extension()));
    if (extension == ".aif" || extension == ".aiff" || extension == ".aifc")
        return Container::aiff;
    if (extension == ".ogg" || extension == ".oga")
        return Container::ogg;
    return extension == ".flac" ? Container::flac : Container::wav;
}

AudioWriter::AudioWriter(const std::filesystem::path& path, std::string displayName, int rateHz,
                         Container container, Depth depth, bool mayBeLong, int pairs)
    : name(std::move(displayName)), bits(container == Container::ogg                             ? 32
                                         : depth == Depth::int16                                 ? 16
                                         : depth == Depth::int24 || container == Container::flac ? 24
                                                                                                 : 32),
      file(nullptr, sf_close) {
    constexpr int highestVorbisRateHz = 192'000;
    if (container == Container::ogg && rateHz > highestVorbisRateHz)
        throw Error(name, "cannot be written: Ogg Vorbis goes up to " + std::to_string(highestVorbisRateHz) +
                              " Hz");
    if (container == Container::aiff)
        roomFrames = (std::int64_t{UINT32_MAX} - 1024) / (bits / 4 * pairs);
    if (constexpr int mostInFlac = 4; container == Container::flac && pairs > mostInFlac)
        throw Error(name, "cannot be written: FLAC holds four pairs at most; use WAV");
    const int encoding = bits == 16 ? SF_FORMAT_PCM_16 : bits == 24 ? SF_FORMAT_PCM_24 : SF_FORMAT_FLOAT;
    const std::array formats{(mayBeLong ? SF_FORMAT_RF64 : SF_FORMAT_WAV) | encoding,
                             SF_FORMAT_FLAC | encoding, SF_FORMAT_AIFF | encoding,
                             SF_FORMAT_OGG | SF_FORMAT_VORBIS};
    SF_INFO info{
        .samplerate = rateHz, .channels = 2 * pairs, .format = formats[static_cast<std::size_t>(container)]};
#ifdef _WIN32
    file.reset(sf_wchar_open(path.c_str(), SFM_WRITE, &info));
#else
    file.reset(sf_open(path.c_str(), SFM_WRITE, &info));
#endif
    if (!file)
        fail();
    if (double quality = 0.8; container == Container::ogg)
        sf_command(file.get(), SFC_SET_VBR_ENCODING_QUALITY, &quality, sizeof quality);
    else if (mayBeLong && container == Container::wav)
        sf_command(file.get(), SFC_RF64_AUTO_DOWNGRADE, nullptr, SF_TRUE);
    else // the peak chunk carries the time of day, which would make equal renders differ
        sf_command(file.get(), SFC_SET_ADD_PEAK_CHUNK, nullptr, SF_FALSE);
}

void AudioWriter::write(std::span<const std::span<const float>> channels) {
    floats.resize(channels.size() * channels[0].size());
    if (channels.size() == 2) // a constant width lets the loop vectorise
        interleave(channels.first<2>(), floats.data());
    else
        interleave(channels, floats.data());
    if (bits < 32) {
        const float fullScale = std::ldexp(1.0f, bits - 1);
        integers.resize(floats.size());
        std::ranges::transform(floats, integers.begin(), [&](float x) {
            return static_cast<int>(std::lrint(std::clamp(x * fullScale, -fullScale, fullScale - 1)))
                   << (32 - bits);
        });
    }
    const auto frames = std::ssize(channels[0]);
    empty &= frames == 0;
    roomFrames -= frames;
    if (roomFrames < 0)
        throw Error(name, "cannot be written: AIFF ends at 4 GB; use WAV or FLAC");
    if (frames != (bits < 32 ? sf_writef_int(file.get(), integers.data(), frames)
                             : sf_writef_float(file.get(), floats.data(), frames)))
        fail();
}

void AudioWriter::updateHeader() {
    sf_command(file.get(), SFC_UPDATE_HEADER_NOW, nullptr, 0);
}

void AudioWriter::close() {
    if (empty) // an empty FLAC would get no header
        updateHeader();
    if (const int fault = sf_close(file.release()); fault != 0)
        throw Error(name, std::string("cannot be written: ") + sf_error_number(fault));
}

void AudioWriter::fail() const {
    throw Error(name, std::string("cannot be written: ") + sf_strerror(file.get()));
}

} // namespace pallet
