#include "loader/CacheFormat.h"

#include "base/Limits.h"
#include "loader/BankCheck.h"

#include <cstring>
#include <map>
#include <utility>

namespace pallet {
namespace {

constexpr std::string_view cacheMagic = "PALLETSB";
constexpr std::size_t cacheHeaderBytes = 48;

void demand(bool condition) {
    if (!condition)
        throw Error("the cache is damaged");
}

/// The catalogue's fields in order, for reading and writing alike.
template <class Archive, class Part>
void describe(Archive& archive, Part& part) {
    using Plain = std::remove_const_t<Part>;
    if constexpr (std::is_same_v<Plain, CacheLabel>)
        archive(part.key, part.location, part.mode);
    else if constexpr (std::is_same_v<Plain, SoundBank>)
        archive(part.attacks, part.releases, part.handovers, part.files, part.takes, part.faults,
                part.warnings);
    else if constexpr (std::is_same_v<Plain, SoundBank::FileFacts>)
        archive(part.note, part.broken);
    else if constexpr (std::is_same_v<Plain, StoredAudio>)
        archive(part.bytes, part.frames, part.scale, part.format, part.stereo);
    else if constexpr (std::is_same_v<Plain, StoredLoop>)
        archive(part.start, part.end, part.leaveAt, part.seamStart, part.seamFrames);
    else if constexpr (std::is_same_v<Plain, Attack>)
        archive(part.audio, part.loops, part.startFrame, part.frames, part.rateHz, part.periodFrames,
                part.level);
    else if constexpr (std::is_same_v<Plain, Release>)
        archive(part.head, part.tail.bytes, part.tail.blocks, part.tail.stereo, part.levels, part.frames,
                part.leadFrames, part.cueInFile, part.rateHz);
    else if constexpr (std::is_same_v<Plain, Handover>)
        archive(part.map, part.table.offsets, part.table.peak, part.held, part.release);
    else if constexpr (std::is_same_v<Plain, HeldPartials>)
        archive(part.bytes, part.partials, part.channels, part.knots, part.speechKnots, part.speechHop,
                part.sustainHop, part.peak);
    else if constexpr (std::is_same_v<Plain, ReleasePartials>)
        archive(part.bytes, part.partials, part.channels, part.knots, part.hop, part.firstFrame, part.scale);
    else
        archive(part.bytes, part.kind, part.hopFrames, part.periodFrames, part.reachFrames, part.leadFrames,
                part.windowFrames, part.speechFrames, part.speechFade, part.sustainFade, part.rateRatio,
                part.typicalCorrelation, part.worstCorrelation);
}

template <class T>
concept StoredAsItIs =
    std::is_arithmetic_v<T> || std::is_enum_v<T> || std::is_same_v<T, decltype(SlopeTable::offsets)>;

template <class T>
concept Listed = requires(T list) { list.resize(0); };

struct CatalogueWriter {
    std::string bytes;
    std::vector<std::span<char>> blobs;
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
            const auto [known, isNew] = numbers.try_emplace({part.data(), part.size()}, blobs.size());
            put(known->second);
            if (isNew) {
                (*this)(std::uint64_t{part.size()}, checksum(part));
                blobs.push_back(part);
            }
        } else if constexpr (Listed<T>) {
            put(static_cast<std::uint32_t>(part.size()));
            for (const auto& item : part)
                put(item);
        } else {
            describe(*this, part);
        }
    }
};

struct CatalogueReader {
    struct Blob {
        std::vector<std::span<char>*> targets;
        std::uint64_t size = 0, sum = 0, offset = 0;
    };
    std::string_view bytes;
    std::vector<Blob> blobs;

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
            demand(bytes.size() >= sizeof part);
            std::memcpy(&part, bytes.data(), sizeof part);
            bytes.remove_prefix(sizeof part);
            if constexpr (std::is_floating_point_v<T>)
                demand(part >= 0 && part < 1e9f);
        } else if constexpr (std::is_same_v<T, std::span<char>>) {
            std::uint32_t number = 0;
            take(number);
            demand(number <= blobs.size());
            if (number == blobs.size()) {
                Blob& blob = blobs.emplace_back();
                (*this)(blob.size, blob.sum);
            }
            blobs[number].targets.push_back(&part);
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
};

/// Section 0 is the label and 1 the catalogue. `end` receives the offset after it.
std::string readCacheSection(ByteSource& bytes, std::size_t section, std::uint64_t& end) {
    const auto header = bytes.slice(0, cacheHeaderBytes);
    demand(header.size() == cacheHeaderBytes && header.starts_with(cacheMagic) &&
           littleEndian(header, 8, 8) == cacheVersion);
    const auto size = littleEndian(header, 16 + 16 * section, 8), labelBytes = littleEndian(header, 16, 8);
    demand(size <= bytes.size() && labelBytes <= bytes.size());
    const auto start = cacheHeaderBytes + section * labelBytes;
    auto content = bytes.slice(start, size);
    demand(content.size() == size && checksum(content) == littleEndian(header, 24 + 16 * section, 8));
    end = start + size;
    return content;
}

} // namespace

std::string cacheHeader(std::string_view label, std::string_view catalogue) {
    CatalogueWriter header{std::string(cacheMagic)};
    header(std::uint64_t{cacheVersion}, std::uint64_t{label.size()}, checksum(label),
           std::uint64_t{catalogue.size()}, checksum(catalogue));
    return header.bytes;
}

void writeCache(std::ostream& out, const CacheLabel& label, const SoundBank& bank) {
    CatalogueWriter first, second;
    first(label);
    second(bank);
    out << cacheHeader(first.bytes, second.bytes) << first.bytes << second.bytes;
    for (const auto blob : second.blobs)
        out.write(blob.data(), std::ssize(blob));
}

CacheLabel readCacheLabel(ByteSource& bytes) {
    std::uint64_t end = 0;
    const auto content = readCacheSection(bytes, 0, end);
    CacheLabel label;
    CatalogueReader{content}(label);
    return label;
}

std::shared_ptr<SoundBank> readCache(const std::function<std::unique_ptr<ByteSource>()>& open,
                                     const Progress& progress) {
    const auto file = open();
    std::uint64_t offset = 0;
    const auto catalogue = readCacheSection(*file, 1, offset);
    auto bank = std::make_shared<SoundBank>();
    CatalogueReader reader{catalogue};
    reader(*bank);

    constexpr std::uint64_t batchBytes = 8 << 20;
    std::vector<std::size_t> batchStarts;
    for (std::size_t index = 0; index < reader.blobs.size(); ++index) {
        auto& blob = reader.blobs[index];
        demand(blob.size <= file->size() - offset);
        if (batchStarts.empty() || offset - reader.blobs[batchStarts.back()].offset > batchBytes)
            batchStarts.push_back(index);
        blob.offset = std::exchange(offset, offset + blob.size);
    }
    demand(offset == file->size());
    batchStarts.push_back(reader.blobs.size());

    // If another process replaces the file meanwhile, the checksums notice.
    parallelFor(batchStarts.size() - 1, "Reading the cache", progress, [&](std::size_t batch) {
        const auto own = open();
        for (std::size_t index = batchStarts[batch]; index < batchStarts[batch + 1]; ++index) {
            const auto& blob = reader.blobs[index];
            const auto block = bank->arena.allocate(blob.size);
            demand(own->read(blob.offset, block) == blob.size && checksum(block) == blob.sum);
            for (auto* target : blob.targets)
                *target = block;
        }
    });
    demand(safeToPlay(*bank));
    return bank;
}

} // namespace pallet
