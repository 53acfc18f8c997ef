#include "sets/grandorgue/panels/DisplayNames.h"

#include "base/Text.h"

#include <algorithm>
#include <array>

namespace pallet::definition {

std::optional<StockPicture> stockPictureNamed(std::string_view written) {
    using Kind = StockPicture::Kind;
    const std::string lower = lowerAscii(written);
    if (!lower.starts_with("../go:") && !lower.starts_with("..\\go:"))
        return std::nullopt;
    const std::string name = lower.substr(6);
    const auto has = [&](const char* part) { return name.find(part) != std::string::npos; };
    const int number =
        std::atoi(name.substr(std::min(name.find_first_of("0123456789"), name.size()), 2).c_str());
    if (constexpr std::string_view shoe = "enclosure"; name.starts_with(shoe) && name.size() > shoe.size())
        return StockPicture{Kind::shoe, std::clamp(name[shoe.size()] - 'a' + 1, 1, 4),
                            std::min(number, StockPicture::shoeFrames - 1)};
    for (const auto& [stem, kind, styles] : {std::tuple("wood", Kind::wood, 64),
                                             {"drawstop", Kind::drawstop, 7},
                                             {"piston", Kind::piston, 5},
                                             {"label", Kind::label, 15},
                                             {"manual", Kind::manualKey, 2},
                                             {"pedal", Kind::pedalKey, 2}})
        if (name.starts_with(stem))
            return StockPicture{kind,
                                std::clamp(number, 1, styles),
                                has("_on") || has("on_") ? 1 : 0,
                                has("sharp"),
                                has("inverted"),
                                kind == Kind::manualKey && has("wood")};
    return StockPicture{};
}

std::uint32_t colourNamed(std::string_view written, std::uint32_t usual) {
    constexpr std::array<std::pair<std::string_view, std::uint32_t>, 11> colours{{{"black", 0},
                                                                                  {"white", 0xffffff},
                                                                                  {"light grey", 0xc0c0c0},
                                                                                  {"grey", 0x808080},
                                                                                  {"brown", 0xa52a2a},
                                                                                  {"red", 0xff0000},
                                                                                  {"green", 0x00ff00},
                                                                                  {"blue", 0x0000ff},
                                                                                  {"cyan", 0x00ffff},
                                                                                  {"magenta", 0xff00ff},
                                                                                  {"yellow", 0xffff00}}};
    const std::string name = lowerAscii(written);
    constexpr std::string_view digits = "0123456789abcdef";
    if (name.size() == 7 && name[0] == '#' && name.find_first_not_of(digits, 1) == std::string::npos) {
        // GrandOrgue counts the first of two digits as tens, and sets were designed to what it shows.
        std::uint32_t colour = 0;
        for (std::size_t at = 1; at < name.size(); at += 2)
            colour = colour << 8 |
                     static_cast<std::uint32_t>(10 * digits.find(name[at]) + digits.find(name[at + 1]));
        return colour;
    }
    const bool dark = name.starts_with("dark ");
    for (const auto& [known, colour] : colours)
        if (known == std::string_view(name).substr(dark ? 5 : 0))
            return dark ? colour & 0x808080 : colour;
    return usual;
}

} // namespace pallet::definition
