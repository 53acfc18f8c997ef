#pragma once

#include "base/Text.h"
#include "sets/grandorgue/IniFile.h"

#include <algorithm>

namespace pallet::definition {

/// A section's keys for the display, of which none is worth a fault: what is absent or senseless has its
/// usual value, and a number is held to its range.
struct DisplayKeys {
    const IniSection* section = nullptr;

    [[nodiscard]] bool has(const std::string& key) const { return section != nullptr && section->has(key); }

    [[nodiscard]] int number(const std::string& key, int low, int high, int usual) const {
        return has(key) ? std::clamp(section->displayNumber(key, usual), low, std::max(low, high)) : usual;
    }

    [[nodiscard]] bool flag(const std::string& key, bool usual = false) const {
        const std::string word = lowerAscii(text(key));
        return word.empty() ? usual : word[0] == 'y' || word == "1" || word == "true";
    }

    /// A key without a value gives no text, rather than the usual.
    [[nodiscard]] std::string text(const std::string& key, const std::string& usual = {}) const {
        return section != nullptr && section->lists(key) ? section->text(key) : usual;
    }
};

} // namespace pallet::definition
