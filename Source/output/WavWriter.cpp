#include "output/WavWriter.h"

#include "base/Error.h"

#include <sndfile.h>

#include <algorithm>
#include <cmath>

namespace pallet {

WavWriter::WavWriter(const std::filesystem::path& path, std::string displayName, int rateHz, WavFormat format,
                     bool mayBeLong)
    : name(std::move(displayName)), bits(format == WavFormat::int16   ? 16
                                         : format == WavFormat::int24 ? 24
                                                                      : 32),
      file(nullptr, sf_close) {
    const int encoding = bits == 16 ? SF_FORMAT_PCM_16 : bits == 24 ? SF_FORMAT_PCM_24 : SF_FORMAT_FLOAT;
    SF_INFO info{.samplerate = rateHz,
                 .channels = 2,
                 .format = (mayBeLong ? SF_FORMAT_RF64 : SF_FORMAT_WAV) | encoding};
#ifdef _WIN32
    file.reset(sf_wchar_open(path.c_str(), SFM_WRITE, &info));
#else
    file.reset(sf_open(path.c_str(), SFM_WRITE, &info));
#endif
    if (!file)
        fail();
    if (mayBeLong)
        sf_command(file.get(), SFC_RF64_AUTO_DOWNGRADE, nullptr, SF_TRUE);
    else // the peak chunk carries the time of day, which would make equal renders differ
        sf_command(file.get(), SFC_SET_ADD_PEAK_CHUNK, nullptr, SF_FALSE);
}

void WavWriter::write(std::span<const float> left, std::span<const float> right) {
    floats.resize(2 * left.size());
    for (std::size_t i = 0; i < left.size(); ++i) {
        floats[2 * i] = left[i];
        floats[2 * i + 1] = right[i];
    }
    if (bits < 32) {
        const float fullScale = std::ldexp(1.0f, bits - 1);
        integers.resize(floats.size());
        std::ranges::transform(floats, integers.begin(), [&](float x) {
            return static_cast<int>(std::lrint(std::clamp(x * fullScale, -fullScale, fullScale - 1)))
                   << (32 - bits);
        });
    }
    const auto frames = std::ssize(left);
    if (frames != (bits < 32 ? sf_writef_int(file.get(), integers.data(), frames)
                             : sf_writef_float(file.get(), floats.data(), frames)))
        fail();
}

void WavWriter::updateHeader() {
    sf_command(file.get(), SFC_UPDATE_HEADER_NOW, nullptr, 0);
}

void WavWriter::close() {
    if (const int fault = sf_close(file.release()); fault != 0)
        throw Error(name, std::string("cannot be written: ") + sf_error_number(fault));
}

void WavWriter::fail() const {
    throw Error(name, std::string("cannot be written: ") + sf_strerror(file.get()));
}

} // namespace pallet
