#pragma once

#include "sample/Recording.h"

#include <algorithm>
#include <cstdio>
#include <memory>

namespace pallet {

/// An open sample file. Its header is as the file states it, not yet checked.
class Decoder {
public:
    virtual ~Decoder() = default;

    /// The next frames, interleaved. Returns how many there were: 0 at the end, or on damage.
    virtual std::size_t decode(float* interleaved, std::size_t frames) = 0;

    RecordingHeader header;
};

/// WAV, RF64, AIFF, FLAC and whatever else libsndfile reads. `bytes` must outlive the decoder.
std::unique_ptr<Decoder> openSoundFile(ByteSource& bytes, const std::string& name);
std::unique_ptr<Decoder> openWavPack(ByteSource& bytes, const std::string& name);

/// A file position over a stretch of a ByteSource, as the C libraries expect.
struct ByteCursor {
    ByteSource* bytes;
    std::int64_t start, length;
    std::int64_t position = 0;

    std::int64_t read(void* into, std::int64_t count) {
        count = std::min(count, length - position);
        if (count <= 0)
            return 0;
        const auto got = static_cast<std::int64_t>(
            bytes->read(start + position, {static_cast<char*>(into), static_cast<std::size_t>(count)}));
        position += got;
        return got;
    }

    std::int64_t seek(std::int64_t offset, int whence) {
        const std::int64_t from = whence == SEEK_SET ? 0 : whence == SEEK_CUR ? position : length;
        return position = from + std::clamp(offset, -from, length - from);
    }
};

} // namespace pallet
