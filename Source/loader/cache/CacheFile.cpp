#include "loader/cache/CacheFile.h"

#include <utility>

namespace pallet {
namespace {

constexpr std::string_view cacheMagic = "PALLETSB";
constexpr std::size_t openingBytes = 32;

template <class... Numbers>
std::string withNumbers(std::string bytes, Numbers... numbers) {
    for (const std::uint64_t number : {std::uint64_t{numbers}...})
        for (int shift = 0; shift < 64; shift += 8)
            bytes += static_cast<char>(number >> shift);
    return bytes;
}

std::string openingFor(const std::string& label) {
    return withNumbers(std::string(cacheMagic), cacheVersion, label.size(), checksum(label)) + label;
}

std::string headerFor(const std::string& key, const CacheFile::Record& record) {
    const std::string fields = withNumbers(key, record.frontBytes, record.bodyBytes, record.frontChecksum);
    return withNumbers(fields, checksum(fields));
}

/// Empty unless all of it is there.
std::string readPart(const SharedFile& file, std::uint64_t offset, std::size_t count) {
    std::string bytes(count, '\0');
    return file.read(offset, bytes) ? std::move(bytes) : std::string();
}

} // namespace

CacheFile::CacheFile(const fs::path& where, const CacheLabel& label, SharedFile::Opening how)
    : path(where), file(where, how), opening(openingFor(pack(label))) {
    const std::scoped_lock lock(mutex);
    catchUp();
}

std::optional<CacheLabel> CacheFile::labelOf(const fs::path& path) {
    constexpr std::size_t mostLabelBytes = 1 << 16;
    try {
        const std::string start = openFile(path)->slice(0, mostLabelBytes);
        const std::string label =
            start.substr(std::min(openingBytes, start.size()), littleEndian(start, 16, 8));
        return start.starts_with(openingFor(label)) ? std::optional(unpackLabel(label)) : std::nullopt;
    } catch (const Error&) {
        return std::nullopt;
    }
}

std::optional<std::pair<std::string, CacheFile::Record>> CacheFile::recordAt(std::uint64_t offset) const {
    const std::string header = readPart(file, offset, Record::headerBytes),
                      key = header.substr(0, Record::keyBytes);
    const auto number = [&](std::size_t index) {
        return littleEndian(header, Record::keyBytes + 8 * index, 8);
    };
    const Record record{offset, number(0), number(1), number(2)};
    return header == headerFor(key, record) ? std::optional(std::pair(key, record)) : std::nullopt;
}

void CacheFile::catchUp() {
    mutex.assertHeld();
    const std::uint64_t size = file.size();
    if (size < end) { // it has been cut short
        records.clear();
        end = 0;
    }
    if (end == 0 && readPart(file, 0, opening.size()) != opening)
        return;
    for (end = std::max<std::uint64_t>(end, opening.size()); const auto found = recordAt(end);) {
        const Record& record = found->second;
        if (record.frontBytes > size || record.bodyBytes > size || record.end() > size)
            break;
        records[found->first] = record;
        end = record.end();
    }
}

std::optional<CacheFile::Record> CacheFile::find(const std::string& key) const {
    const std::scoped_lock lock(mutex);
    const auto found = records.find(key);
    return found != records.end() ? std::optional(found->second) : std::nullopt;
}

std::map<std::string, CacheFile::Record> CacheFile::findAll(std::string_view keyPrefix) const {
    const std::scoped_lock lock(mutex);
    std::map<std::string, Record> found;
    std::ranges::copy_if(records, std::inserter(found, found.end()),
                         [&](const auto& entry) { return entry.first.starts_with(keyPrefix); });
    return found;
}

std::string CacheFile::front(const Record& record) const {
    std::string bytes = readPart(file, record.offset + Record::headerBytes, record.frontBytes);
    if (checksum(bytes) != record.frontChecksum)
        throw Error(utf8(path), "is damaged");
    if (leavesNoCopy)
        file.forget(record.offset, record.body() - record.offset);
    return bytes;
}

bool CacheFile::readBody(const Record& record, std::uint64_t offset, std::span<char> into,
                         bool keepCopy) const {
    const bool whole = file.read(record.body() + offset, into);
    if (leavesNoCopy && !keepCopy)
        file.forget(record.body() + offset, into.size());
    return whole;
}

CacheFile::Record CacheFile::add(const std::string& key, const Packed& packed) {
    Record record{0, packed.front.size(), 0, checksum(packed.front)};
    for (const auto part : packed.body)
        record.bodyBytes += part.size();
    const std::scoped_lock threads(mutex);
    const std::scoped_lock processes(file);
    const std::uint64_t known = end;
    catchUp();
    if (const auto theirs = records.find(key); theirs != records.end() && theirs->second.offset >= known)
        return theirs->second;

    // Nothing is flushed: after a power cut the checksums tell.
    bool written = file.size() == end || file.cutTo(end);
    std::uint64_t at = end;
    const auto append = [&](std::span<const char> bytes) {
        written = written && file.write(std::exchange(at, at + bytes.size()), bytes);
    };
    if (end == 0)
        append(opening);
    record.offset = at;
    append(headerFor(key, record));
    append(packed.front);
    std::ranges::for_each(packed.body, append);
    if (!written)
        throw Error(utf8(path), "could not be written");
    end = at;
    // What is not on the disk yet cannot be dropped, so each round takes what the last had to leave.
    if (constexpr std::uint64_t roundBytes = 128'000'000; leavesNoCopy && end > forgottenAt + roundBytes)
        file.forget(0, forgottenAt = record.offset);
    return records[key] = record;
}

void CacheFile::mend(const Record& record, std::uint64_t offset, std::span<const char> bytes) {
    const std::scoped_lock threads(mutex);
    const std::scoped_lock processes(file);
    if (const auto there = recordAt(record.offset); there && there->second == record)
        std::ignore = file.write(record.body() + offset, bytes);
}

} // namespace pallet
