#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <string_view>

namespace pallet {

/// Random access to a file, a package's entry or memory. One thread at a time.
class ByteSource {
public:
    virtual ~ByteSource() = default;
    [[nodiscard]] virtual std::uint64_t size() const = 0;

    /// Fills as much of `into` as exists from `offset` on, and returns how much that was.
    virtual std::size_t read(std::uint64_t offset, std::span<char> into) = 0;

    /// Up to `count` bytes from `offset`.
    std::string slice(std::uint64_t offset, std::size_t count);

    /// Throws an Error about `name` if there is more than `limitBytes`, or if not all can be read.
    std::string readAll(const std::string& name, std::size_t limitBytes);
};

std::unique_ptr<ByteSource> openBytes(std::string bytes);

/// Throws an Error unless `path` is a regular file that can be read.
std::unique_ptr<ByteSource> openFile(const std::filesystem::path& path);

/// Unsigned integers of `width` bytes. Bytes past the end count as zero.
std::uint64_t littleEndian(std::string_view bytes, std::size_t offset, std::size_t width);
std::uint64_t bigEndian(std::string_view bytes, std::size_t offset, std::size_t width);

std::uint64_t checksum(std::span<const char> bytes);

/// 32 hexadecimal digits that stand for `bytes`.
std::string fingerprint(std::string_view bytes);

} // namespace pallet
