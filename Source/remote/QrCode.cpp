#include "remote/QrCode.h"

#include <qrencode.h>

#include <array>
#include <memory>

namespace pallet::remote {

QrCode qrCodeOf(const std::string& text) {
    constexpr int margin = 4;
    const std::unique_ptr<QRcode, void (*)(QRcode*)> made(
        QRcode_encodeString8bit(text.c_str(), 0, QR_ECLEVEL_M), QRcode_free);
    if (!made)
        return {};
    QrCode code(made->width + 2 * margin, std::vector<bool>(made->width + 2 * margin));
    for (int y = 0; y < made->width; ++y)
        for (int x = 0; x < made->width; ++x)
            code[y + margin][x + margin] = (made->data[y * made->width + x] & 1) != 0;
    return code;
}

std::string forTerminal(const QrCode& code) {
    constexpr std::array blocks{" ", "\xe2\x96\x80", "\xe2\x96\x84", "\xe2\x96\x88"};
    std::string text;
    for (std::size_t y = 0; y < code.size(); y += 2) {
        text += "\x1b[30;107m";
        for (std::size_t x = 0; x < code.size(); ++x)
            text += blocks[(code[y][x] ? 1 : 0) + (y + 1 < code.size() && code[y + 1][x] ? 2 : 0)];
        text += "\x1b[0m\n";
    }
    return text;
}

} // namespace pallet::remote
