#include "panel/Picture.h"
#include "support/JpegMaker.h"
#include "support/Test.h"

namespace pallet::test {
namespace {

constexpr int jpegSide = 64;

std::vector<std::uint8_t> pixelsOfJpeg(const std::string& file) {
    const auto open = [&](const std::string& /*name*/) { return openBytes(file); };
    Picture picture{"wood.jpg"};
    std::tie(picture.width, picture.height) = measurePicture(*open(""), picture.file);
    return decodePicture(picture, open);
}

void expectColour(const std::string& file, std::array<int, 3> colour) {
    const auto pixels = pixelsOfJpeg(file);
    ASSERT_EQ(pixels.size(), 4U * jpegSide * jpegSide);
    for (std::size_t part = 0; part < colour.size(); ++part) {
        EXPECT_NEAR(pixels[part], colour[part], 2);
        EXPECT_NEAR(pixels[pixels.size() - 4 + part], 0, 2);
    }
    EXPECT_EQ(pixels[3], 255);
}

TEST(Jpeg, EveryKindGivesItsColours) {
    for (const bool progressive : {false, true}) {
        expectColour(jpegFile(jpegSide, {90}, progressive), {90, 90, 90});
        expectColour(jpegFile(jpegSide, {200, 90, 30}, progressive), {200, 90, 30});
        expectColour(jpegFile(jpegSide, {200, 90, 30, 128}, progressive), {100, 45, 15});
    }
}

TEST(Jpeg, ALongHeaderAndAMissingEndChangeNothing) {
    const std::string clean = jpegFile(jpegSide, {200, 90, 30}, false),
                      comment = "\xff\xfe\xff\xff" + std::string(0xfffd, ' ');
    EXPECT_EQ(pixelsOfJpeg(std::string(clean).insert(2, comment + comment)), pixelsOfJpeg(clean));
    EXPECT_EQ(pixelsOfJpeg(clean.substr(0, clean.size() - 2)), pixelsOfJpeg(clean));
}

TEST(Jpeg, OneThatIsCutOffOrHasTooManyCodesIsCalledDamaged) {
    const std::string clean = jpegFile(jpegSide, {200, 90, 30}, false);
    const std::string progressive = jpegFile(jpegSide, {200, 90, 30}, true);
    const std::size_t codeCounts = clean.find("\xff\xc4") + 5;
    for (const std::string& file : {clean.substr(0, 30), clean.substr(0, clean.size() - 20),
                                    progressive.substr(0, progressive.rfind("\xff\xda")),
                                    std::string(clean).replace(codeCounts, 16, 16, '\xff')})
        EXPECT_EQ(errorOf([&] { pixelsOfJpeg(file); }), "wood.jpg: is a damaged picture");
}

} // namespace
} // namespace pallet::test
