#pragma once

#include "ui/parts/Look.h"

#include <optional>

namespace pallet::ui {

/// A stop's name and pitch, set in lines that can be read whole.
class Lettering {
public:
    struct Lines {
        float fontHeight;
        juce::StringArray text;
    };

    Lettering() = default;
    Lettering(const juce::String& name, const juce::String& pitch);

    /// As large as will fit, up to `fontHeight`; none if not even the smallest legible does.
    [[nodiscard]] std::optional<Lines> within(juce::Point<int> room, float fontHeight) const;

private:
    struct Word {
        juce::String text;
        float width; ///< at a height of 1
    };
    [[nodiscard]] std::optional<Lines> setAt(juce::Point<int> room, float fontHeight, bool pitchApart) const;

    std::vector<Word> words; // the pitch is the last
    bool hasPitch = false;
};

/// "Flute Harm." and "8'" for "Flute Harm. 8'". A name with no pitch or count of ranks stays whole.
std::pair<juce::String, juce::String> splitPitch(const juce::String& name);

} // namespace pallet::ui
