#include "panel/Panel.h"

#include "base/Text.h"

#include <algorithm>
#include <cmath>
#include <sstream>

namespace pallet {
namespace {

bool holds(const Area& area, int x, int y) {
    return x >= area.x && y >= area.y && x < area.x + area.width && y < area.y + area.height;
}

} // namespace

std::vector<std::string> breakLines(const std::string& text, int breakWidth,
                                    const std::function<float(const std::string&)>& widthOf) {
    std::vector<std::string> result;
    const auto place = [&](const std::string& words) {
        if (!result.empty() && widthOf(result.back() + ' ' + words) <= static_cast<float>(breakWidth))
            result.back() += ' ' + words;
        else
            result.push_back(words);
    };
    std::istringstream stream(text);
    std::string clinging;
    for (std::string word; stream >> word;) {
        clinging += clinging.empty() ? word : ' ' + word;
        if (characters(word).size() > 1) {
            place(clinging);
            clinging.clear();
        }
    }
    if (!clinging.empty())
        place(clinging);
    return result;
}

void PanelElement::coverKeys() {
    area = keys.empty() ? Area() : keys.front().area;
    for (const PanelKey& key : keys) {
        const int x = std::min(area.x, key.area.x), y = std::min(area.y, key.area.y);
        area = {x, y, std::max(area.x + area.width, key.area.x + key.area.width) - x,
                std::max(area.y + area.height, key.area.y + key.area.height) - y};
    }
    mouse = area;
}

bool PanelElement::isHit(int x, int y) const {
    if (kind == Kind::keyboard)
        return noteAt(x, y) != none;
    return holds(mouse, x, y) && (mouseRadius == 0 || std::hypot(x - mouse.x - mouseRadius,
                                                                 y - mouse.y - mouseRadius) <= mouseRadius);
}

int PanelElement::noteAt(int x, int y) const {
    for (const bool sharp : {true, false})
        for (const PanelKey& key : keys)
            if (key.sharp == sharp && holds(key.mouse, x, y))
                return key.note;
    return none;
}

std::uint64_t Panels::pictureBytes() const {
    std::uint64_t bytes = 0;
    for (const Picture& picture : std::span(pictures).first(std::min(usualPictures, pictures.size())))
        bytes += picture.file.empty() ? 0 : std::uint64_t{4} * picture.width * picture.height;
    return bytes;
}

bool Panels::opensOnMain() const {
    return !panels.empty() && std::ranges::any_of(panels.front().elements, [](const PanelElement& element) {
        return element.target.kind == MidiTarget::Kind::control;
    });
}

} // namespace pallet
