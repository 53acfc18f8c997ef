#pragma once

#include <string>
#include <vector>

namespace pallet::remote {

/// Rows of squares, true where dark, with the light margin that a scanner needs. Empty if the text is too
/// long.
using QrCode = std::vector<std::vector<bool>>;
QrCode qrCodeOf(const std::string& text);

/// In half blocks, black on white whatever the terminal's own colours.
std::string forTerminal(const QrCode& code);

} // namespace pallet::remote
