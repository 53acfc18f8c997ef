#pragma once

#include "base/Files.h"

#include <cstdint>
#include <span>

namespace pallet {

/// A file that several threads and processes read and write by position. It can be deleted while it is open.
class SharedFile {
public:
    /// Throws an Error. One that is only to be found, and cannot be written, is opened for reading.
    enum class Opening : bool { find, create };
    SharedFile(const fs::path& path, Opening opening);
    ~SharedFile();
    SharedFile(const SharedFile&) = delete;
    SharedFile& operator=(const SharedFile&) = delete;

    [[nodiscard]] std::uint64_t size() const;
    /// These say whether all of it was done.
    [[nodiscard]] bool read(std::uint64_t offset, std::span<char> into) const;
    [[nodiscard]] bool write(std::uint64_t offset, std::span<const char> bytes) const;
    [[nodiscard]] bool cutTo(std::uint64_t bytes) const;

    /// Has the system start on what will soon be read, where it can.
    void expect(std::uint64_t offset, std::uint64_t bytes) const;
    /// Has it drop its own copy of what has been read or written, where it can.
    void forget(std::uint64_t offset, std::uint64_t bytes) const;

    /// Keeps out other processes that lock it too, but not this one's other threads.
    void lock() const;
    /// False if another has it. Here this process is kept out too, where it has opened the file twice.
    [[nodiscard]] bool tryLock() const;
    void unlock() const;

private:
    std::intptr_t handle;
};

} // namespace pallet
