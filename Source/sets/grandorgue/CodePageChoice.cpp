// General detectors want paragraphs, and a definition may have five foreign words. So each reading is asked
// only whether its words could be words at all.

#include "sets/grandorgue/CodePageChoice.h"

#include "base/Text.h"

#include <algorithm>
#include <set>
#include <utility>

namespace pallet {
namespace {

using Word = std::u32string_view;

bool isForeign(char32_t c) {
    return c > 127;
}

bool holds(Word letters, char32_t c) {
    return letters.find(c) != Word::npos;
}

/// How many foreign characters stand in words that `plausible` rejects.
template <class Plausible>
std::size_t oddities(const std::u32string& text, Plausible plausible) {
    const auto inWord = [](char32_t c) {
        return isForeign(c) ? !holds(U"\u00a0°ºª´’‘“”„«»–—…·•©®™№", c) : (c | 32) >= 'a' && (c | 32) <= 'z';
    };
    std::size_t odd = 0;
    for (auto at = std::ranges::find_if(text, inWord); at != text.end();
         at = std::find_if(at, text.end(), inWord)) {
        const Word word(at, std::find_if_not(at, text.end(), inWord));
        if (const auto foreign = std::ranges::count_if(word, isForeign); foreign > 0 && !plausible(word))
            odd += foreign;
        at += std::ssize(word);
    }
    return odd;
}

bool spelledWith(Word word, Word letters) {
    return std::ranges::all_of(word, [&](char32_t c) { return !isForeign(c) || holds(letters, c); }) &&
           std::ranges::search_n(word, 4, true, {}, isForeign).empty();
}

/// An organ's stops are named in many languages, so each word may have its own.
bool isWestern(Word word) {
    constexpr std::array<Word, 6> alphabets{U"àâçéèêëîïôœùûüÿ", U"äöüßåéë",      U"æøåéó",
                                            U"áéíóúüñ¡",        U"áâãàçéêíóôõú", U"áðéíóúýþæö"};
    const bool symbol = word.size() == 1 && word[0] >= 0xa0;
    const bool italian = holds(U"ìò", word.back()) && spelledWith(word.substr(0, word.size() - 1), U"");
    const bool strayGrave = holds(word.substr(0, word.size() - 1), U'ù');
    return symbol || italian || (!strayGrave && std::ranges::any_of(alphabets, [&](Word letters) {
               return spelledWith(word, letters);
           }));
}

std::size_t centralOddities(const std::u32string& text) {
    std::size_t fewest = SIZE_MAX;
    for (const Word letters :
         {U"áčďéěíňóřšťúůýž", U"áčďéíĺľňóôšťúýž", U"ąćęłńóśźż", U"áéíóőúű", U"čćđšž", U"ăâîşţ"})
        fewest = std::min(fewest, oddities(text, [&](Word word) {
                              return spelledWith(word, letters) || spelledWith(word, U"äöüßéâç") ||
                                     spelledWith(word, std::u32string(letters) + U"äöü");
                          }));
    return fewest;
}

bool isCyrillic(Word word) {
    const auto small = [](char32_t c) { return (c >= U'а' && c <= U'я') || holds(U"ёіїєґўјљњћђџ", c); };
    const auto capital = [](char32_t c) { return (c >= U'А' && c <= U'Я') || holds(U"ЁІЇЄҐЎЈЉЊЋЂЏ", c); };
    const bool cased = std::ranges::all_of(word, capital) ||
                       ((capital(word[0]) || small(word[0])) && std::ranges::all_of(word.substr(1), small));
    return cased && (word.size() < 3 || word.find_first_of(U"аеёиоуыэюяіїєъАЕЁИОУЫЭЮЯІЇЄЪ") != Word::npos);
}

/// The bytes of characters outside the ranges in which a double-byte code page keeps its everyday ones.
std::size_t rareCharacters(std::string_view bytes, unsigned windowsNumber) {
    std::size_t rare = 0;
    bool afterLetter = false;
    for (std::size_t at = 0; at + 1 < bytes.size(); ++at) {
        const unsigned lead = static_cast<unsigned char>(bytes[at]);
        const bool inLatinWord = std::exchange(afterLetter, lead >= 'a' && lead <= 'z');
        if (lead < 0x80)
            continue;
        if (windowsNumber == 932 && lead >= 0xa1 && lead <= 0xdf) { // half-width kana
            ++rare;
            continue;
        }
        const unsigned trail = static_cast<unsigned char>(bytes[++at]);
        const bool common =
            windowsNumber == 936
                ? trail >= 0xa1 && (lead == 0xa1 || lead == 0xa3 || (lead >= 0xb0 && lead <= 0xd7))
            : windowsNumber == 950 ? lead == 0xa1 || (lead >= 0xa4 && lead <= 0xc6)
                                   : (lead >= 0x81 && lead <= 0x83) || (lead >= 0x88 && lead <= 0x98);
        rare += common && !inLatinWord ? 0 : 2;
    }
    return rare;
}

struct Candidate {
    const CodePage* page;
    std::string text;
    std::size_t filesFound = 0, odd = SIZE_MAX;
};

std::size_t odditiesOf(const Candidate& reading, std::string_view bytes) {
    const CodePage& page = *reading.page;
    if (page.windowsNumber == 1252)
        return oddities(characters(foldName(reading.text)), isWestern);
    if (page.region == "Central European")
        return centralOddities(characters(foldName(reading.text)));
    if (page.region == "Cyrillic")
        return oddities(characters(reading.text), isCyrillic);
    const bool known = page.windowsNumber == 932 || page.windowsNumber == 936 || page.windowsNumber == 950;
    return known ? rareCharacters(bytes, page.windowsNumber) : SIZE_MAX;
}

template <class Visit>
void forEachLine(std::string_view text, Visit visit) {
    while (!text.empty()) {
        const auto line = text.substr(0, text.find_first_of("\r\n"));
        visit(line);
        text.remove_prefix(std::min(line.size() + 1, text.size()));
    }
}

/// The lines that are not ASCII. Of those that differ only in their numbers, one is enough.
std::string foreignLines(std::string_view bytes) {
    constexpr std::size_t enoughBytes = 1 << 15;
    std::string lines;
    std::set<std::string> shapes;
    forEachLine(bytes, [&](std::string_view line) {
        if (lines.size() > enoughBytes || line.size() > enoughBytes ||
            std::ranges::none_of(line, [](char c) { return (c & 0x80) != 0; }))
            return;
        std::string shape(line);
        std::erase_if(shape, [](char c) { return c >= '0' && c <= '9'; });
        if (shapes.insert(shape).second)
            lines.append(line).append("\n");
    });
    return lines;
}

std::size_t countFiles(std::string_view lines, SetFiles& files) {
    std::size_t found = 0;
    forEachLine(lines, [&](std::string_view line) {
        line = line.substr(0, line.find(';'));
        if (const auto value = trim(line.substr(line.find('=') + 1));
            value.find('.') != std::string_view::npos)
            found += files.has(files.resolve(value)) ? 1 : 0;
    });
    return found;
}

} // namespace

const CodePage* chooseCodePage(const std::string& name, std::string_view bytes, const std::string& encoding,
                               SetFiles& files, Warnings& warnings) {
    const CodePage* usual = &codePages().front();
    if (!encoding.empty())
        return &findCodePage(encoding) == usual || declaresUnicode(bytes) ? nullptr : &findCodePage(encoding);
    if (isUnicode(bytes))
        return nullptr;
    const std::string lines = foreignLines(bytes);
    std::vector<Candidate> readings;
    for (const CodePage& page : codePages())
        if (const auto text = &page == usual ? decodeText(lines) : page.decode(lines)) {
            Candidate& reading = readings.emplace_back(Candidate{&page, *text, countFiles(*text, files)});
            reading.odd = odditiesOf(reading, lines);
        }

    // Files that the usual reading finds prove nothing: their names may have been garbled in the same way.
    const std::size_t mostFiles = std::ranges::max(readings, {}, &Candidate::filesFound).filesFound;
    const bool filesTell = mostFiles > readings.front().filesFound;
    if (filesTell)
        std::erase_if(readings, [&](const Candidate& reading) { return reading.filesFound < mostFiles; });
    std::ranges::stable_sort(readings, {}, &Candidate::odd);
    const Candidate& best = readings.front();
    const bool convinces =
        best.odd <=
        static_cast<std::size_t>(std::ranges::count_if(lines, [](char c) { return (c & 0x80) != 0; })) / 5;
    const bool rivalled = best.page != usual && std::ranges::any_of(readings, [&](const Candidate& other) {
                              return other.odd == best.odd && other.text != best.text;
                          });
    const CodePage* chosen = convinces || filesTell ? best.page : usual;
    if (!filesTell && (!convinces || rivalled))
        warnings.add(name + ": its encoding is uncertain, and it is read as " + std::string(chosen->name) +
                     "; if names look wrong, choose another (--encoding, or the Loading page)");
    return chosen == usual ? nullptr : chosen;
}

} // namespace pallet
