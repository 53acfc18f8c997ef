#include "ui/panels/PictureShelf.h"

#include "base/Error.h"
#include "base/Scheduling.h"
#include "ui/panels/Wood.h"

namespace pallet::ui {
namespace {

juce::Image imageOf(const Picture& picture, const FileOpener& open) {
    const auto bytes = decodePicture(picture, open);
    juce::Image image(juce::Image::ARGB, picture.width, picture.height, false, juce::SoftwareImageType());
    const juce::Image::BitmapData pixels(image, juce::Image::BitmapData::writeOnly);
    const std::uint8_t* from = bytes.data();
    for (int y = 0; y < picture.height; ++y)
        for (auto& pixel :
             std::span(reinterpret_cast<juce::PixelARGB*>(pixels.getLinePointer(y)), picture.width)) {
            pixel.setARGB(from[3], from[0], from[1], from[2]);
            pixel.premultiply();
            from += 4;
        }
    return image;
}

} // namespace

PictureShelf::PictureShelf(const Panels& panels, Report tell)
    : pictures(panels.pictures), open(panels.open), report(std::move(tell)),
      wanted(std::min(panels.usualPictures, pictures.size())), images(pictures.size()) {
    startDecoding();
}

void PictureShelf::startDecoding() {
    finished = done = false;
    decoder =
        std::thread([this, first = std::exchange(ordered, wanted), end = wanted] { decode(first, end); });
}

PictureShelf::~PictureShelf() {
    stopping = true;
    decoder.join();
}

void PictureShelf::decode(std::size_t first, std::size_t end) {
    lowerThisThread();
    Warnings faults;
    for (std::size_t index = first; index < end && !stopping; ++index) {
        const Picture& picture = pictures[index];
        if (picture.file.empty() && picture.stock.kind != StockPicture::Kind::wood)
            continue;
        try {
            auto image = picture.file.empty() ? woodTile(picture.stock.style) : imageOf(picture, open);
            const std::scoped_lock lock(mutex);
            decoded.emplace_back(index, std::move(image));
        } catch (const Error& fault) {
            faults.add(fault.what() + std::string("; a stand-in is drawn"), "picture");
        } catch (const std::bad_alloc&) {
            faults.add(picture.file + ": does not fit in memory; a stand-in is drawn", "picture");
        }
    }
    for (const auto& line : faults.lines())
        report(line);
    finished = true;
}

void PictureShelf::collect() {
    if (done && ordered < wanted) {
        decoder.join();
        startDecoding();
    }
    if (done)
        return;
    done = finished;
    const std::scoped_lock lock(mutex);
    arrivals += decoded.empty() ? 0 : 1;
    for (auto& [index, image] : std::exchange(decoded, {}))
        images[index] = {std::move(image)};
}

/// Drawing skips pixels where it shrinks by more than half, so a picture is halved first.
juce::Image PictureShelf::image(int picture, float scale) {
    std::vector<juce::Image>& sizes = images[picture];
    if (sizes.empty())
        return {};
    const float width = scale * static_cast<float>(pictures[picture].width);
    std::size_t level = 0;
    for (; static_cast<float>(sizes[level].getWidth()) > 2 * width &&
           std::min(sizes[level].getWidth(), sizes[level].getHeight()) > 3;
         ++level)
        if (level + 1 == sizes.size())
            sizes.push_back(sizes.back().rescaled(sizes.back().getWidth() / 2, sizes.back().getHeight() / 2));
    return sizes[level];
}

} // namespace pallet::ui
