#include "sample/Riff.h"

#include "base/Limits.h"

#include <algorithm>

namespace pallet {
namespace {

constexpr std::uint64_t unknownChunkSize = 0xffffffff;
constexpr std::size_t pointBytes = 24; // of a loop and of a cue point alike

/// How much the bytes at `offset` look like a chunk: 0 not at all, 1 by its name, 2 by its size too, and 3
/// for one that we read.
int chunkLikeness(ByteSource& bytes, std::uint64_t offset) {
    const auto head = bytes.slice(offset, 8);
    const auto isText = [](char c) { return c >= ' ' && c <= '~'; };
    if (head.size() < 8 || !std::all_of(head.begin(), head.begin() + 4, isText))
        return 0;
    if (std::ranges::count(std::array{"fmt ", "data", "smpl", "cue ", "LIST"}, head.substr(0, 4)) > 0)
        return 3;
    return offset + 8 + littleEndian(head, 4, 4) <= bytes.size() ? 2 : 1;
}

void readFormatChunk(std::string_view body, RiffLayout& layout) {
    constexpr int extensibleTag = 0xfffe;
    const auto field = [body](std::size_t offset) { return static_cast<int>(littleEndian(body, offset, 2)); };
    layout.formatTag = field(0) == extensibleTag ? field(24) : field(0);
    layout.channels = field(2);
    layout.rateHz = static_cast<int>(std::min<std::uint64_t>(littleEndian(body, 4, 4), 1 << 30));
    layout.bytesPerSample = (field(14) + 7) / 8;
    if (layout.bytesPerSample == 3 && field(12) == 4 * layout.channels)
        layout.bytesPerSample = 4; // 24 bits in a 32-bit container
}

void readSamplerChunk(std::string_view body, RecordingHeader& header) {
    constexpr std::size_t loopsOffset = 36;
    if (body.size() < loopsOffset) {
        header.warnings.emplace_back("its smpl chunk is too short; ignored");
        return;
    }
    if (const auto note = littleEndian(body, 12, 4); note > 0 && note < 140)
        header.note = static_cast<double>(note) + static_cast<double>(littleEndian(body, 16, 4)) * 0x1p-32;
    const std::uint64_t claimed = littleEndian(body, 28, 4),
                        present = (body.size() - loopsOffset) / pointBytes;
    if (claimed > present && present <= limits::loops)
        header.warnings.emplace_back("its smpl chunk counts more loops than it holds");
    header.loops.clear();
    for (std::size_t i = 0; i < std::min<std::uint64_t>(claimed, present); ++i) {
        const auto loop = body.substr(loopsOffset + i * pointBytes);
        header.loops.push_back({littleEndian(loop, 8, 4), littleEndian(loop, 12, 4)});
    }
}

void readCueChunk(std::string_view body, RecordingHeader& header) {
    const auto count = littleEndian(body, 0, 4);
    std::size_t byOffset = 0, byPosition = 0;
    for (std::size_t i = 0, at = 4; i < count && at + pointBytes <= body.size(); ++i, at += pointBytes) {
        byOffset = std::max<std::size_t>(byOffset, littleEndian(body, at + 20, 4));
        byPosition = std::max<std::size_t>(byPosition, littleEndian(body, at + 4, 4));
        header.cue = byOffset > 0 ? byOffset : byPosition;
    }
    if (byOffset == 0 && byPosition > 0)
        header.warnings.emplace_back("its cue has a position but no sample offset; the position is used");
}

} // namespace

bool looksLikeRiff(ByteSource& bytes) {
    const auto head = bytes.slice(0, 12);
    return (head.starts_with("RIFF") || head.starts_with("RF64") || head.starts_with("BW64")) &&
           head.ends_with("WAVE");
}

RiffLayout readRiff(ByteSource& bytes, bool dataHasBody, RecordingHeader& header) {
    constexpr std::size_t largestMarkerChunk = 1 << 20, mostChunks = 10'000;
    RiffLayout layout;
    std::optional<std::uint64_t> longDataBytes;
    std::uint64_t at = 12;
    for (std::size_t chunks = 0; chunks < mostChunks && at + 8 <= bytes.size(); ++chunks) {
        const auto head = bytes.slice(at, 8);
        std::uint64_t size = littleEndian(head, 4, 4);
        at += 8;
        const auto body = [&] { return bytes.slice(at, std::min<std::uint64_t>(size, largestMarkerChunk)); };
        if (head.starts_with("fmt ")) {
            readFormatChunk(body(), layout);
        } else if (head.starts_with("smpl")) {
            readSamplerChunk(body(), header);
        } else if (head.starts_with("cue ")) {
            readCueChunk(body(), header);
        } else if (head.starts_with("ds64")) {
            longDataBytes = std::min(littleEndian(body(), 8, 8), std::uint64_t{1} << 60);
        } else if (head.starts_with("data") && !dataHasBody) {
            size %= 2; // a pad byte may or may not have been kept
            at -= size;
        } else if (head.starts_with("data") && !layout.hasData) {
            if (size == unknownChunkSize && longDataBytes) {
                size = *longDataBytes;
            } else if (size == unknownChunkSize ||
                       (size == 0 && at < bytes.size() && chunkLikeness(bytes, at) < 2)) {
                header.warnings.emplace_back("the size of its audio was never filled in; read to the end");
                size = bytes.size() - at;
            }
            layout.hasData = true;
            layout.dataOffset = at;
            layout.dataBytes = size;
        }
        at += size;
        if (size % 2 == 1 && chunkLikeness(bytes, at + 1) >= chunkLikeness(bytes, at))
            ++at;
    }
    return layout;
}

} // namespace pallet
