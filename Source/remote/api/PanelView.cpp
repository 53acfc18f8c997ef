#include "remote/api/PanelView.h"

#include "panel/StockColours.h"
#include "player/PanelActions.h"
#include "remote/api/PartIds.h"

namespace pallet::remote {
namespace {

Json describe(const Area& area) {
    return {area.x, area.y, area.width, area.height};
}

Json describe(const Picture& picture) {
    constexpr std::array kinds{"nothing", "wood", "knob", "knob", "label", "shoe", "key", "key"};
    const StockPicture& stock = picture.stock;
    return {{"hasFile", !picture.file.empty()},
            {"hasMask", !picture.file.empty() && !picture.mask.empty()},
            {"meant", picture.meant},
            {"stock", kinds[static_cast<std::size_t>(stock.kind)]},
            {"state", stock.state},
            {"colour", mainColourOf(stock)}};
}

Json describe(const Caption& caption) {
    return {{"text", caption.text},
            {"font", caption.font},
            {"area", describe(caption.area)},
            {"breakWidth", caption.breakWidth},
            {"emPixels", caption.emPixels},
            {"colour", caption.colour},
            {"across", static_cast<int>(caption.across) / 2.0},
            {"down", static_cast<int>(caption.down) / 2.0},
            {"bold", caption.bold},
            {"italic", caption.italic}};
}

Json describe(const PanelElement& element, const Console& console) {
    const MidiTarget part = element.target;
    Json all{{"name", part != MidiTarget{} ? console.handles.title(part) : element.name},
             {"part", idOf(part)},
             {"area", describe(element.area)},
             {"touch", describe(element.mouse)},
             {"isRound", element.mouseRadius > 0},
             {"pictures", element.pictures},
             {"tile", {element.tileX, element.tileY}},
             {"faint", element.idle},
             {"takes", part.isShoe()                          ? "position"
                       : !isPressable(element, console.organ) ? "nothing"
                       : console.handles.springsBack(part)    ? "hold"
                                                              : "press"}};
    if (element.mouseRadius > 0)
        all["touch"] = describe(Area{element.mouse.x, element.mouse.y,
                                     std::min(element.mouse.width, 2 * element.mouseRadius),
                                     std::min(element.mouse.height, 2 * element.mouseRadius)});
    if (element.caption.breakWidth > 0)
        all["caption"] = describe(element.caption);
    for (const PanelKey& key : element.keys)
        all["keys"].push_back({{"area", describe(key.area)}, {"picture", key.up}});
    return all;
}

} // namespace

Json describePanel(const LiveConsole& console, const Panel& panel) {
    Json elements = Json::array(), pictures = Json::object();
    const auto list = [&](int picture) {
        if (picture != none && !pictures.contains(std::to_string(picture)))
            pictures[std::to_string(picture)] = describe(console.instrument->panels.pictures[picture]);
    };
    for (const PanelElement& element : panel.elements) {
        elements.push_back(describe(element, console));
        std::ranges::for_each(element.pictures, list);
        std::ranges::for_each(element.keys, list, &PanelKey::up);
    }
    return {{"name", panel.name},
            {"width", panel.width},
            {"height", panel.height},
            {"elements", std::move(elements)},
            {"pictures", std::move(pictures)}};
}

Json looksOfPanels(Player& player, const LiveConsole& console) {
    ControlStates states(console.organ.controls.size());
    console.registration.read(states);
    Json all = Json::array();
    for (const Panel& panel : console.instrument->panels.panels) {
        Json& looks = all.emplace_back(Json::array());
        for (const PanelElement& element : panel.elements)
            if (const auto text = textOnPanel(element, player, console))
                looks.push_back(*text);
            else if (element.pictures.size() < 2)
                looks.push_back(0);
            else if (element.isButton())
                looks.push_back(isLitOnPanel(element, console, states) ? element.pictures.size() - 1 : 0);
            else
                looks.push_back(pictureOnPanel(element, console));
    }
    return all;
}

Response pictureFile(const Panels& panels, const std::string& file) {
    if (file.empty())
        throw Refusal(404, "That picture has no such file.");
    try {
        std::string bytes = panels.open(file)->readAll(file, limits::pictureFileBytes);
        measurePicture(*openBytes(bytes), file); // a set could name any file as its picture
        const char* kind = bytes[0] == 'B'   ? "bmp"
                           : bytes[0] == 'G' ? "gif"
                           : bytes[1] == 'P' ? "png"
                                             : "jpeg";
        return {200, std::string("image/") + kind, std::move(bytes)};
    } catch (const Error& error) {
        throw Refusal(404, error.what());
    }
}

} // namespace pallet::remote
