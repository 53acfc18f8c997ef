#include "sample/CodedTail.h"

#include <algorithm>
#include <cstring>

namespace pallet {
namespace {

constexpr std::size_t codeBytes = CodedTail::bands / 2;

float takeFloat(const char*& at) {
    float value = 0;
    std::memcpy(&value, at, sizeof value);
    at += sizeof value;
    return value;
}

std::size_t packedBytes(const std::uint8_t* codes) {
    std::size_t widths = 0;
    for (std::size_t i = 0; i < codeBytes; ++i)
        widths += LappedKernels::widthOf(codes[i] & 15U) + LappedKernels::widthOf(codes[i] >> 4U);
    return widths * LappedKernels::bandSize / 8;
}

} // namespace

const Mdct& CodedTail::transform() {
    static const Mdct mdct(blockFrames);
    return mdct;
}

bool CodedTail::wellFormed() const {
    const char* at = bytes.data();
    const auto left = [&] { return static_cast<std::size_t>(bytes.data() + bytes.size() - at); };
    const auto saneNumber = [&] {
        if (left() < sizeof(float) + codeBytes)
            return false;
        const float value = takeFloat(at);
        return value >= 1e-20f && value <= 1e6f;
    };
    for (std::size_t index = 0; index < blocks; ++index) {
        if (!saneNumber())
            return false;
        for (int c = 0; c < (stereo ? 2 : 1); ++c) {
            if (!saneNumber())
                return false;
            const auto size = codeBytes + packedBytes(reinterpret_cast<const std::uint8_t*>(at));
            if (left() < size + LappedKernels::unpackOverrunBytes)
                return false;
            at += size;
        }
    }
    return true;
}

void TailDecoder::start(const CodedTail& tail) {
    next = tail.bytes.data();
    blocksLeft = tail.blocks;
    decoded = 1;
    overlap = {};
    recent = {};
    window = {.planes = {&samples[0][SampleView::guardFrames],
                         &samples[tail.stereo ? 1 : 0][SampleView::guardFrames]},
              .stereo = tail.stereo};
    readBlock(); // the first block only fills the overlap
    readBlock();
}

void TailDecoder::decodeNext() {
    ++decoded;
    readBlock();
}

void TailDecoder::readBlock() {
    if (blocksLeft == 0) {
        window.scale = 0;
        return;
    }
    --blocksLeft;
    window.scale = takeFloat(next) / 32767;
    alignas(cacheLineBytes) std::array<float, block> coefficients, frames;
    for (std::size_t c = 0; c < (window.stereo ? 2U : 1U); ++c) {
        const float step = takeFloat(next);
        const auto* codes = reinterpret_cast<const std::uint8_t*>(next);
        kernels->unpack(codes, codes + codeBytes, step, coefficients.data(), CodedTail::bands);
        next += codeBytes + packedBytes(codes);
        mdct->inverse(coefficients.data(), overlap[c].data(), frames.data());
        kernels->narrow(recent[c].data(), 1 / window.scale, samples[c].data(), history);
        kernels->narrow(frames.data(), 1 / window.scale, &samples[c][history], block);
        std::copy_n(frames.end() - history, history, recent[c].begin());
    }
}

} // namespace pallet
