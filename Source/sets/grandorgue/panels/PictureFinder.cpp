#include "sets/grandorgue/panels/PictureFinder.h"

#include "sets/grandorgue/panels/DisplayNames.h"

namespace pallet::definition {

Area partOf(const Area& whole, DisplayKeys keys, const std::string& stem, int left, int top, int bottom) {
    left = keys.number(stem + "Left", 0, whole.width, left);
    top = keys.number(stem + "Top", 0, whole.height, top);
    return {whole.x + left, whole.y + top,
            keys.number(stem + "Width", 1, whole.width - left, whole.width - left),
            keys.number(stem + "Height", 1, whole.height - top, whole.height - top - bottom)};
}

const std::string& PictureFinder::resolved(const std::string& written) {
    const auto [entry, isNew] = files.try_emplace(written);
    if (isNew && !written.empty())
        entry->second = context.fileNamed(written);
    return entry->second;
}

int PictureFinder::picture(const std::string& written, const std::string& mask, const StockPicture& standIn) {
    if (const auto stock = stockPictureNamed(written); stock || written.empty())
        return index.add(stock.value_or(standIn));
    return index.add(resolved(written), resolved(mask), standIn);
}

std::vector<PanelKey> PictureFinder::keyboard(const Manual& manual, DisplayKeys keys, PanelGrid::Point pen,
                                              bool pedal) {
    constexpr std::array shapes{"C", "Cis", "D", "Dis", "E", "F", "Fis", "G", "Gis", "A", "Ais", "B"};
    constexpr int furthest = 500;
    const auto drawn = drawnKeys(manual, keys);
    StockPicture stock{.kind = pedal ? StockPicture::Kind::pedalKey : StockPicture::Kind::manualKey,
                       .style = keys.number("DispImageNum", 1, 2, 1),
                       .inverted = keys.flag("DispKeyColourInverted"),
                       .wooden = !pedal && keys.flag("DispKeyColourWooden")};
    std::vector<PanelKey> result;
    for (int at = 0; at < countOf(drawn); ++at) {
        const bool last = at + 1 == countOf(drawn);
        const std::string shape = std::string(at == 0 ? "_First"
                                              : last  ? "_Last"
                                                      : "_") +
                                  shapes[drawn[at].shape % 12],
                          own = numbered("Key", at + 1);
        const auto text = [&](const std::string& key, const std::string& usual = {}) {
            return keys.text(own + key, keys.text(key + shape, usual));
        };
        const auto number = [&](const std::string& key, int usual) {
            return keys.number(own + key, -furthest, furthest,
                               keys.number(key + shape, -furthest, furthest, usual));
        };
        PanelKey& key =
            result.emplace_back(PanelKey{drawn[at].note, stock.sharp = isSharpNote(drawn[at].shape)});
        stock.state = 0;
        key.up = picture(text("ImageOff"), text("MaskOff", keys.text("MaskOn" + shape)), stock);
        stock.state = 1;
        key.down = picture(text("ImageOn"), text("MaskOn"), stock);
        const int width = index[key.up].width;
        const bool between = key.sharp && !pedal,
                   beforeGap = pedal && !key.sharp && !last && !isSharpNote(drawn[at + 1].shape);
        key.area = {pen.x + number("Offset", between ? -(width / 2) : 0), pen.y + number("YOffset", 0), width,
                    index[key.up].height};
        key.mouse = partOf(key.area, keys, own + "MouseRect");
        pen.x += number("Width", between ? 0 : beforeGap ? 2 * width : width);
    }
    // A set's naturals are notched for the sharps, and the stand-ins are not.
    if (std::ranges::any_of(result,
                            [&](const PanelKey& key) { return !key.sharp && index[key.up].file.empty(); }))
        std::ranges::stable_partition(result, std::not_fn(&PanelKey::sharp));
    return result;
}

} // namespace pallet::definition
