#include "fuzz/Pictures.h"

#include "panel/Picture.h"
#include "support/FileMakers.h"
#include "support/JpegMaker.h"

#define STB_IMAGE_WRITE_IMPLEMENTATION
#define STB_IMAGE_WRITE_STATIC
#define STBI_WRITE_NO_STDIO
#include <stb_image_write.h>

namespace pallet::test {

void fuzzPicture(std::string_view bytes) {
    const auto open = [&](const std::string& /*file*/) { return openBytes(std::string(bytes)); };
    Picture picture{"picture", bytes.size() % 4 == 0 ? "mask" : ""};
    std::tie(picture.width, picture.height) = measurePicture(*open(""), picture.file);
    const auto pixels = static_cast<std::size_t>(picture.width) * picture.height;
    constexpr std::size_t mostPixels = 100'000; // a larger one is only slow
    if (pixels <= mostPixels && decodePicture(picture, open).size() != 4 * pixels)
        throw std::logic_error("a picture is not of the size that it was measured at");
}

std::vector<std::string> pictureSeeds() {
    using namespace std::string_literals;
    constexpr int side = 18, channels = 3;
    const auto colourAt = [](int x, int y) { return static_cast<std::uint32_t>(7 * x + 3 * y); };
    std::vector<std::uint8_t> pixels(std::size_t{side} * side * channels);
    for (std::size_t at = 0; at < pixels.size(); ++at)
        pixels[at] = static_cast<std::uint8_t>(at % 7 * 9);
    const auto append = [](void* file, void* bytes, int count) {
        static_cast<std::string*>(file)->append(static_cast<const char*>(bytes), count);
    };
    std::string png;
    stbi_write_png_to_func(append, &png, side, side, channels, pixels.data(), 0);
    const std::string gif =
        "GIF89a\1\0\1\0\x80\0\0\xff\xff\xff\0\0\0!\xf9\4\1\0\0\0\0,\0\0\0\0\1\0\1\0\0\2\2D\1\0;"s;
    return {png,
            gif,
            jpegFile(side, {90}, false),
            jpegFile(side, {200, 90, 30}, true),
            jpegFile(side, {200, 90, 30, 128}, false),
            bmpFile(side, side, 24, colourAt),
            bmpFile(side, side, 8, colourAt)};
}

} // namespace pallet::test
