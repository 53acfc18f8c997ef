#pragma once

#include "sample/Recording.h"

namespace pallet {

/// Where a WAVE file keeps its audio, and in what form.
struct RiffLayout {
    static constexpr int integerTag = 1, floatTag = 3;

    int formatTag = 0; ///< 0 without a format chunk; the extensible tag is resolved
    int channels = 0, rateHz = 0, bytesPerSample = 0;
    bool hasData = false;
    std::uint64_t dataOffset = 0, dataBytes = 0;
};

bool looksLikeRiff(ByteSource& bytes);

/// Walks a RIFF or RF64 file's chunks, in any order and whatever size its header claims, and puts its loops,
/// cue and pitch in `header`. libsndfile cannot serve here: it caps the loops and rounds the pitch. WavPack
/// and FLAC keep the chunks without the audio, so there the data chunk has no body.
RiffLayout readRiff(ByteSource& bytes, bool dataHasBody, RecordingHeader& header);

} // namespace pallet
