#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <vector>

struct sf_private_tag;

namespace pallet {

enum class WavFormat : std::uint8_t { float32, int24, int16 };

/// Writes stereo. Integers are rounded and clipped without dither, so that a sample can come out bit for bit.
/// Every fault is an Error about `displayName`.
class WavWriter {
public:
    /// With `mayBeLong` the file turns into RF64 if it passes 4 GB; without, it is the plainest WAV.
    WavWriter(const std::filesystem::path& path, std::string displayName, int rateHz, WavFormat format,
              bool mayBeLong);

    void write(std::span<const float> left, std::span<const float> right);

    /// Makes all that was written playable, should the process die.
    void updateHeader();
    void close();

private:
    [[noreturn]] void fail() const;

    std::string name;
    int bits;
    std::unique_ptr<sf_private_tag, int (*)(sf_private_tag*)> file;
    std::vector<float> floats;
    std::vector<int> integers;
};

} // namespace pallet
