#include "ui/console/Lettering.h"

namespace pallet::ui {

std::pair<juce::String, juce::String> splitPitch(const juce::String& name) {
    auto words = juce::StringArray::fromTokens(name, " ", "");
    words.removeEmptyStrings();
    const auto isPitch = [](const juce::String& word) {
        return juce::CharacterFunctions::isDigit(word[0]) || word.containsOnly("IVX-") ||
               word.equalsIgnoreCase("ft") || word.equalsIgnoreCase("fach") ||
               word.startsWithIgnoreCase("rks") || word.startsWithIgnoreCase("rgs") || word == "Bass" ||
               word == "Treble";
    };
    int first = words.size();
    while (first > 1 && isPitch(words[first - 1]))
        --first;
    while (first < words.size() &&
           (words[first] == "Bass" || words[first] == "Treble")) // as in "Open Bass 16"
        ++first;
    return {words.joinIntoString(" ", 0, first), words.joinIntoString(" ", first)};
}

Lettering::Lettering(const juce::String& name, const juce::String& pitch) : hasPitch(pitch.isNotEmpty()) {
    constexpr float measuredAt = 100;
    auto all = juce::StringArray::fromTokens(name, " ", "");
    all.add(pitch);
    all.removeEmptyStrings();
    for (const auto& word : all)
        words.push_back({word, plainFont(measuredAt).getStringWidthFloat(word) / measuredAt});
}

std::optional<Lettering::Lines> Lettering::setAt(juce::Point<int> room, float fontHeight,
                                                 bool pitchApart) const {
    constexpr float blank = 0.3f;
    const float width = static_cast<float>(room.x) / fontHeight;
    Lines lines{fontHeight};
    float used = width;
    for (const Word& word : words) {
        if (word.width > width)
            return std::nullopt;
        used += blank + word.width;
        if (used > width || (pitchApart && &word == &words.back())) {
            lines.text.add(word.text);
            used = word.width;
        } else {
            lines.text.getReference(lines.text.size() - 1) += " " + word.text;
        }
    }
    return static_cast<float>(lines.text.size()) * fontHeight <= static_cast<float>(room.y)
               ? std::optional(lines)
               : std::nullopt;
}

std::optional<Lettering::Lines> Lettering::within(juce::Point<int> room, float fontHeight) const {
    constexpr int smallest = 13;
    for (const bool pitchApart : {hasPitch, false})
        for (auto height = static_cast<int>(fontHeight); height >= smallest; --height)
            if (auto lines = setAt(room, static_cast<float>(height), pitchApart))
                return lines;
    return std::nullopt;
}

} // namespace pallet::ui
