#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace pallet {

/// One of the encodings in which Windows, and older systems, saved text.
struct CodePage {
    std::string_view name, region;
    unsigned windowsNumber;
    const char* iconvName;
    std::string_view aliases; ///< between blanks, in small letters and digits

    /// To UTF-8; nothing if the bytes are not of this code page.
    [[nodiscard]] std::optional<std::string> decode(std::string_view bytes) const;
    /// Line by line, and where that fails as `decodeText` does.
    [[nodiscard]] std::string decodeAnyway(std::string_view bytes) const;
    /// What `decodeText` makes of this UTF-8 text once it is saved in this code page.
    [[nodiscard]] std::string misread(std::string_view text) const;
};

/// Windows-1252 first.
std::span<const CodePage> codePages();

/// However it is spelled: "windows-1251", "CP1251" or "1251". An unknown name is an Error that lists them.
const CodePage& findCodePage(std::string_view name);

} // namespace pallet
