#include "loader/cache/CacheFormat.h"

#include "base/Limits.h"
#include "loader/cache/BankCheck.h"

#include <cstring>
#include <map>
#include <utility>

namespace pallet {
namespace {

void demand(bool condition) {
    if (!condition)
        throw Error("the cache is damaged");
}

/// The fields in order, for reading and writing alike. Pages of audio come after them all.
template <class Archive, class Part>
void describe(Archive& archive, Part& part) {
    using Plain = std::remove_const_t<Part>;
    if constexpr (std::is_same_v<Plain, CacheLabel>)
        archive(part.location, part.mode);
    else if constexpr (std::is_same_v<Plain, Outline>)
        archive(part.needs.pcmBytes, part.needs.fullBytes, part.needs.compactBytes, part.needs.leastBytes,
                part.batches);
    else if constexpr (std::is_same_v<Plain, Sounds>)
        archive(part.attacks, part.releases, part.handovers, part.files, part.takes, part.faults,
                part.warnings);
    else if constexpr (std::is_same_v<Plain, Sounds::FileFacts>)
        archive(part.note, part.broken);
    else if constexpr (std::is_same_v<Plain, StoredAudio>)
        archive(part.frames, part.smoothFrom, part.scale, part.format, part.stereo, part.raisedBits);
    else if constexpr (std::is_same_v<Plain, StoredLoop>)
        archive(part.start, part.end, part.leaveAt, part.seamStart, part.seamFrames);
    else if constexpr (std::is_same_v<Plain, Attack>)
        archive(part.audio, part.spare.audio, part.spare.first, part.loops, part.startFrame, part.frames,
                part.rateHz, part.periodFrames, part.level);
    else if constexpr (std::is_same_v<Plain, Release>)
        archive(part.head, part.tail.bytes, part.tail.blocks, part.tail.stereo, part.levels, part.frames,
                part.leadFrames, part.cueInFile, part.rateHz, part.leadIn);
    else if constexpr (std::is_same_v<Plain, Handover>)
        archive(part.map, part.table.offsets, part.table.peak, part.tail.decay.powerRate,
                part.tail.decay.roomShare, part.tail.gains, part.held, part.release);
    else if constexpr (std::is_same_v<Plain, HeldPartials>)
        archive(part.bytes, part.partials, part.channels, part.knots, part.speechKnots, part.speechHop,
                part.sustainHop, part.peak);
    else if constexpr (std::is_same_v<Plain, ReleasePartials>)
        archive(part.bytes, part.haste, part.partials, part.channels, part.knots, part.hop, part.firstFrame,
                part.scale);
    else
        archive(part.bytes, part.kind, part.hopFrames, part.periodFrames, part.reachFrames, part.leadFrames,
                part.windowFrames, part.speechFrames, part.speechFade, part.sustainFade, part.rateRatio,
                part.typicalCorrelation, part.worstCorrelation);
}

template <class T>
concept StoredAsItIs =
    std::is_arithmetic_v<T> || std::is_enum_v<T> || std::is_same_v<T, decltype(SlopeTable::offsets)> ||
    std::is_same_v<T, decltype(TailLevel::gains)> || std::is_same_v<T, decltype(StoredAudio::raisedBits)>;

template <class T>
concept Listed = requires(T list) { list.resize(0); };

struct CatalogueWriter {
    std::string bytes;
    std::map<std::pair<const char*, std::size_t>, std::uint32_t>
        numbers; // a block that parts share is stored once

    template <class... Parts>
    void operator()(const Parts&... parts) {
        (put(parts), ...);
    }

    template <class T>
    void put(const T& part) {
        if constexpr (StoredAsItIs<T>) {
            bytes.append(reinterpret_cast<const char*>(&part), sizeof part);
        } else if constexpr (std::is_same_v<T, std::span<char>>) {
            const auto [known, isNew] = numbers.try_emplace({part.data(), part.size()}, numbers.size());
            put(known->second);
            if (isNew) {
                put(std::uint64_t{part.size()});
                bytes.append(part.begin(), part.end());
            }
        } else if constexpr (Listed<T>) {
            put(static_cast<std::uint32_t>(part.size()));
            for (const auto& item : part)
                put(item);
        } else {
            describe(*this, part);
        }
    }

    /// Returns what is left for the body.
    std::span<const char> putPages(const StoredAudio& audio, std::size_t wanted) {
        const std::size_t count = audio.bytes.empty() ? 0 : std::min(wanted, audio.pages());
        put(static_cast<std::uint32_t>(count));
        bytes.append(audio.bytes.data(), audio.bytesOf(count));
        const auto rest = audio.bytes.subspan(audio.bytesOf(count));
        for (std::size_t at = 0; at < rest.size(); at += StoredAudio::pageBytes)
            put(checksum(rest.subspan(at, std::min(StoredAudio::pageBytes, rest.size() - at))));
        return rest;
    }
};

struct CatalogueReader {
    std::string_view bytes;
    Arena* arena = nullptr;
    std::vector<std::span<char>> blocks;

    std::string_view next(std::uint64_t count) {
        demand(count <= bytes.size());
        return std::exchange(bytes, bytes.substr(count)).substr(0, count);
    }

    template <class... Parts>
    void operator()(Parts&... parts) {
        (take(parts), ...);
    }

    template <class T>
    void take(T& part) {
        if constexpr (std::is_same_v<T, bool>) {
            std::uint8_t byte = 0;
            take(byte);
            part = byte != 0;
        } else if constexpr (StoredAsItIs<T>) {
            std::memcpy(&part, next(sizeof part).data(), sizeof part);
            if constexpr (std::is_floating_point_v<T>)
                demand(part >= 0 && part < 1e9f);
        } else if constexpr (std::is_same_v<T, std::span<char>>) {
            std::uint32_t number = 0;
            take(number);
            demand(number <= blocks.size());
            if (number == blocks.size()) {
                std::uint64_t size = 0;
                take(size);
                const auto content = next(size);
                std::ranges::copy(content, blocks.emplace_back(arena->allocateUnset(size)).begin());
            }
            part = blocks[number];
        } else if constexpr (Listed<T>) {
            std::uint32_t count = 0;
            take(count);
            // No item is stored in under an eighth of its size, so a false count cannot ask for much memory.
            demand(count * sizeof(typename T::value_type) <= 8 * bytes.size());
            part.resize(count);
            for (auto& item : part)
                take(item);
        } else {
            describe(*this, part);
        }
    }

    /// `keep` says how many bytes to set aside, given those of the head and of the remainder.
    template <class Keep>
    Remainder takePages(StoredAudio& audio, Keep keep) {
        std::uint32_t count = 0;
        take(count);
        demand(audio.format <= SampleFormat::float32 && audio.frames <= 4 * limits::sampleFrames &&
               count <= audio.pages());
        if (count == 0)
            return {};
        const auto head = next(audio.bytesOf(count));
        Remainder rest{0, count, audio.wholeBytes() - head.size(),
                       std::vector<std::uint64_t>(audio.pages() - count)};
        for (auto& sum : rest.checksums)
            take(sum);
        audio.bytes = arena->allocateUnset(keep(head.size(), rest.bytes));
        head.copy(audio.bytes.data(), audio.bytes.size());
        return rest;
    }
};

template <class T>
T unpackAs(std::string_view bytes) {
    T whole;
    CatalogueReader{bytes}(whole);
    return whole;
}

} // namespace

bool Remainder::matches(std::span<const char> audio) const {
    bool same = audio.size() == bytes;
    for (std::size_t page = 0; same && page < checksums.size(); ++page)
        same = checksum(audio.subspan(page * StoredAudio::pageBytes, bytesOf(page))) == checksums[page];
    return same;
}

std::string pack(const CacheLabel& label) {
    CatalogueWriter writer;
    writer(label);
    return writer.bytes;
}

std::string pack(const Outline& outline) {
    CatalogueWriter writer;
    writer(outline);
    return writer.bytes;
}

Packed pack(const Sounds& sounds, MemoryMode mode) {
    const bool streams = mode != MemoryMode::compact;
    CatalogueWriter writer;
    writer(sounds);
    Packed packed;
    for (const Attack& attack : sounds.attacks) {
        writer.putPages(attack.spare.audio, SIZE_MAX);
        packed.body.push_back(writer.putPages(attack.audio, streams ? attack.headPages() : SIZE_MAX));
    }
    for (const Release& release : sounds.releases)
        packed.body.push_back(writer.putPages(release.head, streams ? release.headPages() : SIZE_MAX));
    packed.front = std::move(writer.bytes);
    return packed;
}

CacheLabel unpackLabel(std::string_view bytes) {
    return unpackAs<CacheLabel>(bytes);
}

Outline unpackOutline(std::string_view bytes) {
    return unpackAs<Outline>(bytes);
}

Unpacked unpackSounds(std::string_view front, std::uint64_t bodyBytes, Arena& arena,
                      const BodyReader& readBody) {
    CatalogueReader reader{front, &arena};
    Unpacked unpacked;
    reader(unpacked.sounds);
    std::uint64_t offset = 0;
    const auto takeAudio = [&](StoredAudio& audio) {
        Remainder& rest = unpacked.remainders.emplace_back(
            reader.takePages(audio, [&](std::size_t head, std::size_t later) {
                demand(later <= bodyBytes - offset);
                return readBody ? head + later : head;
            }));
        rest.offset = std::exchange(offset, offset + rest.bytes);
        if (readBody)
            demand(readBody(rest.offset, audio.bytes.last(rest.bytes)) &&
                   rest.matches(audio.bytes.last(rest.bytes)));
    };
    for (Attack& attack : unpacked.sounds.attacks) {
        reader.takePages(attack.spare.audio, [&](std::size_t head, std::size_t later) {
            demand(later == 0);
            return readBody ? 0 : head;
        });
        if (readBody)
            attack.spare = {};
        takeAudio(attack.audio);
    }
    for (Release& release : unpacked.sounds.releases)
        takeAudio(release.head);
    demand(offset == bodyBytes && safeToPlay(unpacked.sounds));
    return unpacked;
}

} // namespace pallet
