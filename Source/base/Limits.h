#pragma once

#include <cstddef>
#include <cstdint>

/// What Pallet refuses to go beyond. Each is well above any real set; docs/reliability.md lists them.
namespace pallet::limits {

inline constexpr std::size_t definitionBytes = std::size_t{128} << 20; // on disk and inflated
inline constexpr std::size_t definitionKeys = 4'000'000;
inline constexpr std::size_t sections = 200'000;
inline constexpr std::size_t pipes = 200'000;
inline constexpr std::size_t keyToPipeLinks = 4'000'000;
inline constexpr std::size_t controls = 8'000;
inline constexpr std::size_t pistons = 2'000;
inline constexpr std::size_t enclosures = 999;
inline constexpr std::size_t followers = 16'000;
inline constexpr std::size_t chests = 4'000;    // and as many shades
inline constexpr std::size_t waveforms = 4'000; // of tremulants
inline constexpr std::size_t waveformFrames = std::size_t{1} << 29;
inline constexpr std::size_t joins = 2'000'000; // pairs of attack and release
inline constexpr int referenceDepth = 256;

inline constexpr std::size_t sampleFrames = std::size_t{1} << 25;
inline constexpr std::size_t sampleBytes = std::size_t{512} << 20; // on disk and inflated
inline constexpr std::size_t loops = 256;
inline constexpr int lowestRateHz = 4'000;
inline constexpr int highestRateHz = 384'000;

inline constexpr std::size_t panelParts = 500'000; // elements, keys and frames
inline constexpr int pictureSide = 16'384;
inline constexpr std::size_t picturePixels = std::size_t{64} << 20;
inline constexpr std::size_t pictureFileBytes = std::size_t{256} << 20;
inline constexpr std::uint64_t allPicturesBytes = std::uint64_t{2} << 30; // decoded

inline constexpr std::size_t songBytes = std::size_t{64} << 20;
inline constexpr int songHours = 12;
inline constexpr std::size_t stateBytes = std::size_t{16} << 20;
inline constexpr std::size_t backupBytes = std::size_t{1} << 30;
inline constexpr std::size_t temperamentBytes = std::size_t{1} << 20;
inline constexpr int stateDepth = 64;
inline constexpr int impulseSeconds = 20;

} // namespace pallet::limits
