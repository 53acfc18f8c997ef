#include "panel/Picture.h"

#include "base/Error.h"
#include "base/Limits.h"
#include "panel/Jpeg.h"

#include <array>
#include <cstring>

// Its JPEG decoder is left out, since a damaged file can make that write out of bounds.
#define STB_IMAGE_IMPLEMENTATION
#define STB_IMAGE_STATIC // a host may have its own
#define STBI_NO_STDIO
#define STBI_NO_LINEAR
#define STBI_NO_SIMD
#define STBI_ONLY_PNG
#define STBI_ONLY_BMP
#define STBI_ONLY_GIF
#define STBI_ASSERT(condition) (void)0
// It copies the empty chunk that a PNG may begin with to a null pointer, which `memcpy` does not allow.
#define memcpy(to, from, bytes) ((bytes) == 0 ? nullptr : std::memcpy(to, from, bytes))
#include <stb_image.h>
#undef memcpy

namespace pallet {
namespace {

constexpr int pixelBytes = 4;

struct PictureStream {
    ByteSource& bytes;
    std::uint64_t position = 0;

    static PictureStream& of(void* user) { return *static_cast<PictureStream*>(user); }
    static int read(void* user, char* into, int count) {
        const std::size_t got =
            of(user).bytes.read(of(user).position, {into, static_cast<std::size_t>(count)});
        of(user).position += got;
        return static_cast<int>(got);
    }
    static void skip(void* user, int count) { of(user).position += count; }
    static int atEnd(void* user) { return of(user).position >= of(user).bytes.size() ? 1 : 0; }
};

constexpr stbi_io_callbacks streamCalls{PictureStream::read, PictureStream::skip, PictureStream::atEnd};

bool isJpeg(ByteSource& bytes) {
    return bytes.slice(0, 2) == "\xff\xd8";
}

std::optional<std::pair<int, int>> statedSize(ByteSource& bytes) {
    if (isJpeg(bytes)) {
        constexpr std::size_t usualHeaderBytes = 65536;
        const auto size = measureJpeg(bytes.slice(0, usualHeaderBytes));
        return size ? size : measureJpeg(bytes.slice(0, limits::pictureFileBytes));
    }
    PictureStream stream{bytes};
    int width = 0, height = 0, channels = 0;
    if (stbi_info_from_callbacks(&streamCalls, &stream, &width, &height, &channels) == 0)
        return std::nullopt;
    return std::pair(width, height);
}

/// Nothing for a damaged file.
std::vector<std::uint8_t> pixelsOf(ByteSource& bytes) {
    if (isJpeg(bytes))
        return decodeJpeg(bytes.slice(0, limits::pictureFileBytes));
    PictureStream stream{bytes};
    int width = 0, height = 0;
    const std::unique_ptr<stbi_uc, void (*)(void*)> pixels(
        stbi_load_from_callbacks(&streamCalls, &stream, &width, &height, nullptr, pixelBytes),
        stbi_image_free);
    if (!pixels)
        return {};
    return {pixels.get(), pixels.get() + std::size_t{pixelBytes} * width * height};
}

std::vector<std::uint8_t> decodeFile(const std::string& file, const Picture& picture,
                                     const FileOpener& open) {
    const auto source = openBytes(open(file)->readAll(file, limits::pictureFileBytes));
    if (measurePicture(*source, file) != std::pair(picture.width, picture.height))
        throw Error(file, file == picture.file ? "has changed since the set was opened"
                                               : "is not the size of the picture that it masks");
    auto pixels = pixelsOf(*source);
    if (pixels.size() != std::size_t{pixelBytes} * picture.width * picture.height)
        throw Error(file, "is a damaged picture");
    return pixels;
}

} // namespace

std::pair<int, int> StockPicture::size() const {
    constexpr std::array<std::pair<int, int>, 15> labels{{{80, 25},
                                                          {80, 50},
                                                          {80, 25},
                                                          {160, 25},
                                                          {200, 50},
                                                          {80, 50},
                                                          {80, 25},
                                                          {160, 25},
                                                          {80, 50},
                                                          {80, 25},
                                                          {160, 25},
                                                          {200, 50},
                                                          {400, 50},
                                                          {400, 50},
                                                          {400, 50}}};
    switch (kind) {
    case Kind::wood: return {256, 256};
    case Kind::drawstop: return {65, 65};
    case Kind::piston: return {32, 32};
    case Kind::label: return labels.at(style - 1);
    case Kind::shoe: return {46, 61};
    case Kind::manualKey: return sharp ? std::pair(6, 19) : std::pair(12, 32);
    case Kind::pedalKey: return {7, sharp && style == 1 ? 18 : 40};
    case Kind::nothing: break;
    }
    return labels.front();
}

std::pair<int, int> measurePicture(ByteSource& bytes, const std::string& name) {
    const auto size = statedSize(bytes);
    if (!size)
        throw Error(name, isJpeg(bytes) ? "is a damaged picture"
                                        : "is not a PNG, JPEG, GIF or uncompressed BMP picture");
    const auto [width, height] = *size;
    const std::int64_t rows = std::abs(std::int64_t{height}); // a BMP may run from the top
    if (width < 1 || rows < 1 || width > limits::pictureSide || rows > limits::pictureSide ||
        static_cast<std::size_t>(width * rows) > limits::picturePixels)
        throw Error(name, "is a picture of " + std::to_string(width) + " by " + std::to_string(rows) +
                              " pixels, which is past the limits");
    return {width, static_cast<int>(rows)};
}

std::vector<std::uint8_t> decodePicture(const Picture& picture, const FileOpener& open) {
    auto pixels = decodeFile(picture.file, picture, open);
    const auto mask =
        picture.mask.empty() ? std::vector<std::uint8_t>() : decodeFile(picture.mask, picture, open);
    for (std::size_t at = 0; at < mask.size(); at += pixelBytes)
        if ((mask[at] & mask[at + 1] & mask[at + 2]) == 255)
            pixels[at + 3] = 0;
    return pixels;
}

} // namespace pallet
