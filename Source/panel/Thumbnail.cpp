#include "panel/Thumbnail.h"

#include "base/Error.h"

#include <algorithm>
#include <cmath>

namespace pallet {
namespace {

/// The panel is sampled this many times across and down each pixel, and then averaged.
constexpr int oversampling = 4;

/// 0xRRGGBB, or none where it is clear. The point is given in shares of the picture's width and height.
std::optional<std::uint32_t> stockColour(const StockPicture& stock, double across, double down) {
    using Kind = StockPicture::Kind;
    switch (stock.kind) {
    case Kind::nothing: return std::nullopt;
    case Kind::wood: return 0x6b4a2a + 0x060402 * (stock.style % 5);
    case Kind::drawstop:
    case Kind::piston:
        return std::hypot(across - 0.5, down - 0.5) < 0.48 ? std::optional(0xe8dfc8U) : std::nullopt;
    case Kind::label: return 0xc8c2b4;
    case Kind::shoe: return 0x24201c;
    default:
        return stock.sharp != stock.inverted || across > 0.88 ? 0x24201c
               : stock.kind == Kind::pedalKey                 ? 0xc4a57a
                                                              : 0xf2ead8;
    }
}

class ThumbnailCanvas {
public:
    ThumbnailCanvas(const Panels& all, const Panel& panel)
        : panels(all), scale(oversampling * std::min(1.0 * Thumbnail::mostWidth / panel.width,
                                                     1.0 * Thumbnail::mostHeight / panel.height)),
          width(lengthOf(panel.width)), height(lengthOf(panel.height)),
          samples(std::size_t{3} * width * height) {}

    void draw(int index, const Area& area, int tileX = 0, int tileY = 0) {
        if (index == none || area.width <= 0 || area.height <= 0)
            return;
        const Picture& picture = panels.pictures[index];
        const auto& rgba = decoded(index);
        for (int y = firstFrom(area.y, height); y < firstFrom(1.0 * area.y + area.height, height); ++y)
            for (int x = firstFrom(area.x, width); x < firstFrom(1.0 * area.x + area.width, width); ++x) {
                const double across = std::max(0.0, x / scale - area.x),
                             down = std::max(0.0, y / scale - area.y);
                const auto place = [](double own, int tile, int size) {
                    return static_cast<std::size_t>(std::max(0.0, own + tile)) % size;
                };
                if (!rgba.empty())
                    blend(x, y,
                          &rgba[4 * (place(down, tileY, picture.height) * picture.width +
                                     place(across, tileX, picture.width))]);
                else if (const auto colour =
                             stockColour(picture.stock, across / area.width, down / area.height))
                    blend(
                        x, y,
                        std::array{byteOf(*colour >> 16), byteOf(*colour >> 8), byteOf(*colour), byteOf(255)}
                            .data());
            }
    }

    [[nodiscard]] Thumbnail averaged() const {
        Thumbnail small{width / oversampling, height / oversampling};
        std::vector<std::uint32_t> sums(samples.size() / oversampling / oversampling);
        for (int y = 0; y < height; ++y)
            for (int x = 0; x < width; ++x)
                for (int colour = 0; colour < 3; ++colour)
                    sums[3 * (y / oversampling * small.width + x / oversampling) + colour] +=
                        samples[3 * (y * width + x) + colour];
        for (const std::uint32_t sum : sums)
            small.rgb.push_back(byteOf(sum / oversampling / oversampling));
        return small;
    }

private:
    static std::uint8_t byteOf(std::uint32_t value) { return static_cast<std::uint8_t>(value); }
    [[nodiscard]] int lengthOf(int panelPixels) const {
        return oversampling * std::max(1, static_cast<int>(panelPixels * scale / oversampling + 1e-6));
    }
    [[nodiscard]] int firstFrom(double panelPixels, int most) const {
        return static_cast<int>(std::clamp<double>(std::ceil(panelPixels * scale), 0, most));
    }

    void blend(int x, int y, const std::uint8_t* rgba) {
        for (int colour = 0; colour < 3; ++colour) {
            std::uint8_t& sample = samples[3 * (y * width + x) + colour];
            sample = byteOf((rgba[colour] * rgba[3] + sample * (255 - rgba[3])) / 255);
        }
    }

    const std::vector<std::uint8_t>& decoded(int index) {
        constexpr std::size_t mostHeldBytes = 64'000'000;
        if (!held.contains(index) && heldBytes > mostHeldBytes) {
            held.clear();
            heldBytes = 0;
        }
        const auto [entry, isNew] = held.try_emplace(index);
        try {
            if (isNew && !panels.pictures[index].file.empty())
                entry->second = decodePicture(panels.pictures[index], panels.open);
        } catch (const Error&) {
            entry->second.clear(); // it is reported when the set is opened
        }
        heldBytes += isNew ? entry->second.size() : 0;
        return entry->second;
    }

    const Panels& panels;
    const double scale;
    const int width, height;
    std::vector<std::uint8_t> samples;
    std::map<int, std::vector<std::uint8_t>> held;
    std::size_t heldBytes = 0;
};

} // namespace

Thumbnail thumbnailOf(const Panels& panels) {
    if (panels.panels.empty() || panels.panels[0].width <= 0 || panels.panels[0].height <= 0)
        return {};
    ThumbnailCanvas canvas(panels, panels.panels[0]);
    for (const PanelElement& element : panels.panels[0].elements) {
        for (const PanelKey& key : element.keys)
            canvas.draw(key.up, key.area);
        if (!element.pictures.empty())
            canvas.draw(element.pictures.front(), element.area, element.tileX, element.tileY);
    }
    return canvas.averaged();
}

} // namespace pallet
