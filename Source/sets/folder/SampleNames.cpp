#include "sets/folder/SampleNames.h"

#include "base/Error.h"
#include "base/Text.h"

#include <charconv>

namespace pallet {

NamedNote noteInName(const fs::path& file) {
    const auto stem = lowerAscii(utf8(file.stem()));
    unsigned note = 0;
    const auto [end, fault] = std::from_chars(stem.data(), stem.data() + stem.size(), note);
    if (fault != std::errc() || note >= midiNotes)
        return {};
    const std::size_t digits = end - stem.data(), letter = stem.find_first_not_of("-_ ", digits);
    const bool spelled = letter != std::string::npos && stem[letter] >= 'a' && stem[letter] <= 'h';
    return {static_cast<int>(note), digits == 3 || spelled};
}

bool namedLikeAudio(const fs::path& file) {
    static constexpr std::array extensions{".wav", ".wave", ".wv", ".flac", ".aif", ".aiff", ".aifc"};
    return std::ranges::count(extensions, lowerAscii(utf8(file.extension()))) > 0;
}

std::vector<fs::path> visibleEntries(const fs::path& folder) {
    std::error_code fault;
    std::vector<fs::path> entries;
    for (const auto& entry : fs::directory_iterator(folder, fault))
        if (!utf8(entry.path().filename()).starts_with('.'))
            entries.push_back(entry.path());
    if (fault)
        throw Error(utf8(folder), fault.message());
    std::ranges::sort(entries);
    return entries;
}

} // namespace pallet
