#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <vector>

struct sf_private_tag;

namespace pallet {

enum class Depth : std::uint8_t { float32, int24, int16 };
enum class Container : std::uint8_t { wav, flac, aiff, ogg };

/// By the extension; WAV for any other.
Container containerFor(const std::filesystem::path& file);

/// Writes pairs of channels. Integers are rounded and clipped without dither, so that a sample can come out
/// bit for bit. FLAC has no floating point, and Ogg Vorbis no depth. Every fault is an Error about
/// `displayName`.
class AudioWriter {
public:
    /// With `mayBeLong` a WAV turns into RF64 if it passes 4 GB; without, it is the plainest WAV.
    AudioWriter(const std::filesystem::path& path, std::string displayName, int rateHz, Container container,
                Depth depth, bool mayBeLong, int pairs = 1);

    void write(std::span<const std::span<const float>> channels);
    void write(std::span<const float> left, std::span<const float> right) { write(std::array{left, right}); }

    /// Makes all that was written playable, should the process die.
    void updateHeader();
    void close();

private:
    [[noreturn]] void fail() const;

    std::string name;
    int bits;
    bool empty = true;
    std::int64_t roomFrames = INT64_MAX;
    std::unique_ptr<sf_private_tag, int (*)(sf_private_tag*)> file;
    std::vector<float> floats;
    std::vector<int> integers;
};

} // namespace pallet
