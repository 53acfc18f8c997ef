#include "panel/StockColours.h"

#include <array>

namespace pallet {

std::uint32_t mainColourOf(const StockPicture& stock) {
    constexpr std::array<std::uint32_t, 32> woods{
        0x361a13, 0x4b1a13, 0x6a3426, 0x692413, 0x681a19, 0x5b3a15, 0x7c5616, 0x9b762d,
        0xa47316, 0xb17016, 0x2e1c0f, 0x331e0f, 0x52381f, 0x73502d, 0x724f3f, 0xfbf4d0,
        0x1b0e0a, 0xf1bb5f, 0x50190b, 0x8d3a21, 0xc0591f, 0x641f11, 0x5f2c00, 0xae7e41,
        0xdab362, 0xbf7f34, 0x370c00, 0x4e3522, 0x6e4325, 0xeadbc0, 0x272723, 0xd08e53};
    constexpr std::array<std::uint32_t, 15> labels{0xf3ead2, 0xeccdae, 0xeccdae, 0xeccdae, 0xeccdae,
                                                   0xbfc2c4, 0xbfc2c4, 0xbfc2c4, 0x9fdc6a, 0x9fdc6a,
                                                   0x9fdc6a, 0x9fdc6a, 0xdccfb0, 0xc9dcbf, 0xd6d6d2};
    constexpr std::array<std::uint32_t, 4> treads{0xbf9040, 0xc9722c, 0x3b3936, 0x8a968b};
    using Kind = StockPicture::Kind;
    switch (stock.kind) {
    case Kind::wood: return woods.at((stock.style - 1) / 2);
    case Kind::label: return labels.at(stock.style - 1);
    case Kind::shoe: return treads.at(stock.style - 1);
    case Kind::manualKey:
    case Kind::pedalKey:
        return stock.sharp != stock.inverted                  ? 0x27221e
               : stock.kind == Kind::pedalKey || stock.wooden ? 0xd9b67e
                                                              : 0xf6efdc;
    default: return 0xfffaea;
    }
}

} // namespace pallet
