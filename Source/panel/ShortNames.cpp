#include "panel/ShortNames.h"

#include "base/Text.h"

#include <map>
#include <set>
#include <sstream>

namespace pallet {
namespace {

using Words = std::vector<std::string>;

Words wordsOf(const std::string& text) {
    std::istringstream stream(text);
    Words words;
    for (std::string word; stream >> word;)
        words.push_back(word);
    return words;
}

std::string withoutMarks(const std::string& word) {
    std::string bare = foldName(word);
    std::erase_if(bare,
                  [](char c) { return std::string_view(".:,-_()[]/").find(c) != std::string_view::npos; });
    return bare;
}

/// As "Gt", "Sw" and "HW" do: the first letter, and others in their order.
bool abbreviates(const std::string& bare, const std::string& heading) {
    std::size_t at = 0;
    for (const char letter : bare) {
        const std::size_t found = heading.find(letter, at);
        if (found == std::string::npos)
            return false;
        at = found + 1;
    }
    return !bare.empty() && bare.front() == heading.front();
}

class Division {
public:
    Division(const std::string& name, std::vector<Words> speakingStops)
        : heading(foldName(name)), stops(std::move(speakingStops)) {
        for (const auto& word : wordsOf(name))
            headingWords.insert(withoutMarks(word));
    }

    [[nodiscard]] std::string shorten(Words words, bool speaks) const {
        const auto isName = [](const std::string& word) {
            return word.size() > 2 && (word[0] < '0' || word[0] > '9') &&
                   word.find_first_not_of("IVX-.") != std::string::npos;
        };
        auto first = words.begin();
        while (first != words.end() && std::any_of(first + 1, words.end(), isName) &&
               saysNothing(words, first - words.begin(), speaks))
            ++first;
        if (speaks && words.end() - first > 1 && words.back().ends_with(')') &&
            words.back().starts_with('(') && abbreviates(withoutMarks(words.back()), heading))
            words.pop_back();
        std::string name;
        for (; first != words.end(); ++first)
            name += name.empty() ? *first : ' ' + *first;
        return name;
    }

private:
    [[nodiscard]] bool saysNothing(const Words& words, std::ptrdiff_t index, bool speaks) const {
        constexpr std::size_t fewestToTell = 5; // two flutes may both be open ones
        const std::string &word = words[index], bare = withoutMarks(word);
        if (bare.empty() || bare == "register" || bare == "coupler" || (bare == "stop" && word != "Stop."))
            return true;
        const auto alike = static_cast<std::size_t>(std::ranges::count_if(
            stops, [&](const Words& other) { return std::ssize(other) > index && other[index] == word; }));
        const bool marked =
            word.ends_with('.') || word.ends_with(':') || 2 * alike > std::max<std::size_t>(stops.size(), 2);
        return speaks && (headingWords.contains(bare) || (marked && abbreviates(bare, heading)) ||
                          (alike == stops.size() && alike >= fewestToTell));
    }

    std::string heading;
    std::set<std::string> headingWords;
    std::vector<Words> stops;
};

} // namespace

std::vector<std::string> shortNames(const Organ& organ) {
    std::vector<std::string> names(organ.drawstops.size());
    std::map<int, std::vector<std::size_t>> slotsOf;
    for (std::size_t slot = 0; slot < names.size(); ++slot)
        if (!organ.drawstops[slot].hidden)
            slotsOf[organ.drawstops[slot].manual].push_back(slot);
    for (const auto& [manual, slots] : slotsOf) {
        std::vector<Words> speaking;
        for (const std::size_t slot : slots)
            if (organ.drawstops[slot].speaks())
                speaking.push_back(wordsOf(organ.drawstops[slot].name));
        const Division division(
            manual == none || organ.manuals[manual].name.empty() ? "-" : organ.manuals[manual].name,
            std::move(speaking));
        std::map<std::string, int> uses;
        for (const std::size_t slot : slots) {
            names[slot] =
                division.shorten(wordsOf(organ.drawstops[slot].name), organ.drawstops[slot].speaks());
            ++uses[names[slot]];
        }
        for (const std::size_t slot : slots)
            if (uses[names[slot]] > 1)
                names[slot] = organ.drawstops[slot].name;
    }
    return names;
}

} // namespace pallet
