#pragma once

#include "base/Text.h"

#include <juce_core/juce_core.h>

namespace pallet {

/// For showing: on one line, and without control characters.
inline juce::String shown(std::string_view text) {
    return juce::String::fromUTF8(printable(text).c_str());
}

inline std::string pathOf(const juce::File& file) {
    return file.getFullPathName().toStdString();
}

} // namespace pallet
