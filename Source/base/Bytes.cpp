#include "base/Bytes.h"

#include "base/Error.h"
#include "base/Files.h"
#include "base/Text.h"

#include <xxhash.h>

#include <algorithm>
#include <cerrno>
#include <fstream>

namespace pallet {
namespace {

class MemoryBytes final : public ByteSource {
public:
    explicit MemoryBytes(std::string content) : bytes(std::move(content)) {}
    [[nodiscard]] std::uint64_t size() const override { return bytes.size(); }

    std::size_t read(std::uint64_t offset, std::span<char> into) override {
        return offset < bytes.size() ? bytes.copy(into.data(), into.size(), offset) : 0;
    }

private:
    std::string bytes;
};

class FileBytes final : public ByteSource {
public:
    explicit FileBytes(const std::filesystem::path& path) {
        std::error_code fault;
        const auto status = std::filesystem::status(path, fault);
        if (fault)
            throw Error(utf8(path), fault.message());
        // A pipe or a device could block for ever.
        if (!is_regular_file(status))
            throw Error(utf8(path), is_directory(status) ? "is a folder, not a file" : "not a regular file");
        stream.open(path, std::ios::binary);
        if (!stream)
            throw Error(utf8(path), std::generic_category().message(errno));
        length = file_size(path, fault);
    }

    [[nodiscard]] std::uint64_t size() const override { return length; }

    std::size_t read(std::uint64_t offset, std::span<char> into) override {
        stream.clear();
        if (offset != position)
            stream.seekg(static_cast<std::streamoff>(offset));
        const auto count = static_cast<std::size_t>(stream.read(into.data(), std::ssize(into)).gcount());
        position = offset + count;
        return count;
    }

private:
    std::ifstream stream;
    std::uint64_t length = 0;
    std::uint64_t position = 0;
};

} // namespace

std::string ByteSource::slice(std::uint64_t offset, std::size_t count) {
    std::string bytes(offset < size() ? std::min<std::uint64_t>(count, size() - offset) : 0, '\0');
    if (!bytes.empty())
        bytes.resize(read(offset, bytes));
    return bytes;
}

std::string ByteSource::readAll(const std::string& name, std::size_t limitBytes) {
    if (size() > limitBytes)
        throw Error(name, "larger than the limit of " + std::to_string(limitBytes >> 20) + " MiB");
    auto bytes = slice(0, size());
    if (bytes.size() != size())
        throw Error(name, "could not be read to its end");
    return bytes;
}

std::unique_ptr<ByteSource> openBytes(std::string bytes) {
    return std::make_unique<MemoryBytes>(std::move(bytes));
}

std::unique_ptr<ByteSource> openFile(const std::filesystem::path& path) {
    return std::make_unique<FileBytes>(path);
}

std::uint64_t littleEndian(std::string_view bytes, std::size_t offset, std::size_t width) {
    std::uint64_t value = 0;
    for (std::size_t i = 0; i < width && offset + i < bytes.size(); ++i)
        value |= std::uint64_t{static_cast<unsigned char>(bytes[offset + i])} << (8 * i);
    return value;
}

std::uint64_t bigEndian(std::string_view bytes, std::size_t offset, std::size_t width) {
    std::uint64_t value = 0;
    for (std::size_t i = 0; i < width; ++i)
        value = value << 8 | littleEndian(bytes, offset + i, 1);
    return value;
}

std::uint64_t checksum(std::span<const char> bytes) {
    return XXH3_64bits(bytes.data(), bytes.size());
}

std::string fingerprint(std::string_view bytes) {
    const auto hash = XXH3_128bits(bytes.data(), bytes.size());
    std::string digits;
    for (const auto half : {hash.high64, hash.low64})
        for (int shift = 60; shift >= 0; shift -= 4)
            digits += "0123456789abcdef"[half >> shift & 15];
    return digits;
}

} // namespace pallet
