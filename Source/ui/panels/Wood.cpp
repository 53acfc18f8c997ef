#include "ui/panels/Wood.h"

#include "base/Numbers.h"
#include "base/Random.h"
#include "panel/StockColours.h"

namespace pallet::ui {
namespace {

constexpr int tilePixels = 512;

/// Smooth noise from -1 to 1 that repeats with the tile.
class Grain {
public:
    Grain(int cellsAcross, int cellsAlong, Random& random)
        : across(cellsAcross), along(cellsAlong), knots(static_cast<std::size_t>(across) * along) {
        for (float& knot : knots)
            knot = static_cast<float>(random.between(-1, 1));
    }

    /// In tiles, from 0 up.
    float operator()(float u, float v) const {
        const auto split = [](float position) {
            const float part = position - std::floor(position);
            return std::pair(static_cast<int>(position), part * part * (3 - 2 * part));
        };
        const auto [column, right] = split(u * static_cast<float>(across));
        const auto [row, down] = split(v * static_cast<float>(along));
        const auto at = [&](int x, int y) { return knots[y % along * across + x % across]; };
        return std::lerp(std::lerp(at(column, row), at(column + 1, row), right),
                         std::lerp(at(column, row + 1), at(column + 1, row + 1), right), down);
    }

private:
    int across, along;
    std::vector<float> knots;
};

} // namespace

juce::Image woodTile(int number) {
    const juce::Colour mean(0xff000000 | mainColourOf({StockPicture::Kind::wood, number}));
    Random random(static_cast<std::uint64_t>(number + 1) / 2);
    const Grain sway(4, 3, random), boards(7, 1, random), streaks(37, 2, random), fibres(150, 5, random),
        pores(256, 40, random);
    const float depth = 1.2f - mean.getPerceivedBrightness(); // a pale wood shows less
    juce::Image tile(juce::Image::RGB, tilePixels, tilePixels, false, juce::SoftwareImageType());
    const juce::Image::BitmapData pixels(tile, juce::Image::BitmapData::writeOnly);
    for (int y = 0; y < tilePixels; ++y)
        for (int x = 0; x < tilePixels; ++x) {
            const float v = static_cast<float>(y) / tilePixels, straight = static_cast<float>(x) / tilePixels;
            const float u = 1 + straight + 0.018f * sway(straight, v);
            const float shade =
                1 + depth * (0.08f * boards(u, v) + 0.11f * streaks(u, v) + 0.1f * fibres(u, v) -
                             0.2f * std::max(0.0f, pores(u, v) - 0.45f));
            const auto colour = juce::Colour::fromFloatRGBA(
                mean.getFloatRed() * shade, mean.getFloatGreen() * shade, mean.getFloatBlue() * shade, 1);
            number % 2 != 0 ? pixels.setPixelColour(x, y, colour) : pixels.setPixelColour(y, x, colour);
        }
    return tile;
}

} // namespace pallet::ui
