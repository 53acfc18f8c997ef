#include "base/CodePage.h"

#include "base/Error.h"
#include "base/Text.h"

#include <array>

#ifdef _WIN32
#include <windows.h>
#else
#include <iconv.h>
#endif

namespace pallet {
namespace {

constexpr CodePage unicodePage{"utf-8", "Unicode", 65001, "UTF-8", ""};
constexpr std::array knownPages{
    CodePage{"windows-1252", "Western European", 1252, "CP1252", " latin1 iso88591 "},
    CodePage{"windows-1250", "Central European", 1250, "CP1250", ""},
    CodePage{"iso-8859-2", "Central European", 28592, "ISO-8859-2", " latin2 "},
    CodePage{"windows-1251", "Cyrillic", 1251, "CP1251", ""},
    CodePage{"koi8-r", "Cyrillic", 20866, "KOI8-R", ""},
    CodePage{"cp866", "Cyrillic", 866, "CP866", " ibm866 "},
    CodePage{"gbk", "Simplified Chinese", 936, "GBK", " gb2312 gb18030 "},
    CodePage{"big5", "Traditional Chinese", 950, "CP950", ""},
    CodePage{"shift-jis", "Japanese", 932, "CP932", " sjis windows31j "},
    CodePage{"euc-jp", "Japanese", 20932, "EUC-JP", ""},
    CodePage{"euc-kr", "Korean", 949, "CP949", ""},
    CodePage{"windows-1253", "Greek", 1253, "CP1253", ""},
    CodePage{"windows-1254", "Turkish", 1254, "CP1254", ""},
    CodePage{"windows-1257", "Baltic", 1257, "CP1257", ""},
    CodePage{"macintosh", "Western European", 10000, "MACINTOSH", " macroman "},
    unicodePage};

std::optional<std::string> recode(std::string_view bytes, const CodePage& from, const CodePage& to) {
    if (bytes.empty())
        return std::string();
    std::string result(4 * bytes.size(), '\0');
#ifdef _WIN32
    std::wstring wide(bytes.size(), L'\0');
    const int units =
        MultiByteToWideChar(from.windowsNumber, MB_ERR_INVALID_CHARS, bytes.data(),
                            static_cast<int>(bytes.size()), wide.data(), static_cast<int>(wide.size()));
    if (units == 0)
        return std::nullopt;
    result.resize(WideCharToMultiByte(to.windowsNumber, 0, wide.data(), units, result.data(),
                                      static_cast<int>(result.size()), nullptr, nullptr));
#else
    iconv_t converter = iconv_open(to.iconvName, from.iconvName);
    if (reinterpret_cast<std::intptr_t>(converter) == -1)
        return std::nullopt;
    char *in = const_cast<char*>(bytes.data()), *out = result.data(); // iconv only reads it
    std::size_t inLeft = bytes.size(), outLeft = result.size();
    iconv(converter, &in, &inLeft, &out, &outLeft);
    iconv_close(converter);
    if (inLeft > 0)
        return std::nullopt;
    result.resize(result.size() - outLeft);
#endif
    return result;
}

} // namespace

std::optional<std::string> CodePage::decode(std::string_view bytes) const {
    return recode(bytes, *this, unicodePage);
}

std::string CodePage::decodeAnyway(std::string_view bytes) const {
    if (auto whole = decode(bytes))
        return *whole;
    std::string text;
    while (!bytes.empty()) {
        const auto line = bytes.substr(0, std::min(bytes.find('\n'), bytes.size() - 1) + 1);
        text += isUnicode(line) ? std::string(line) : decode(line).value_or(decodeText(line));
        bytes.remove_prefix(line.size());
    }
    return text;
}

std::string CodePage::misread(std::string_view text) const {
    const auto saved = recode(text, unicodePage, *this);
    return saved ? decodeText(*saved) : std::string(text);
}

std::span<const CodePage> codePages() {
    return knownPages;
}

const CodePage& findCodePage(std::string_view name) {
    const auto wanted = " " + lettersAndDigits(name) + " ";
    std::string known;
    for (const CodePage& page : knownPages) {
        std::string spellings = " " + lettersAndDigits(page.name) + " ";
        for (const char* prefix : {"", "cp", "windows"})
            spellings.append(prefix).append(std::to_string(page.windowsNumber)).append(" ");
        if (wanted.size() > 2 && spellings.append(page.aliases).find(wanted) != std::string::npos)
            return page;
        known.append(known.empty() ? "" : ", ").append(page.name);
    }
    throw Error("there is no encoding \"" + std::string(name) + "\"; choose from " + known);
}

} // namespace pallet
