#pragma once

#include "base/Text.h"

#include <juce_core/juce_core.h>

namespace pallet {

/// For showing: on one line, and without control characters.
inline juce::String shown(std::string_view text) {
    return juce::String::fromUTF8(printable(text).c_str());
}

/// "2:05"
inline juce::String clockTime(double seconds) {
    const auto whole = static_cast<int>(seconds);
    return juce::String(whole / 60) + ":" + juce::String(whole % 60).paddedLeft('0', 2);
}

inline std::string pathOf(const juce::File& file) {
    return file.getFullPathName().toStdString();
}

} // namespace pallet
