#pragma once

#include "panel/Thumbnail.h"

namespace pallet {

/// What the library shows of a set.
struct OrganCard {
    std::string name, builder;
    int manuals = 0, stops = 0;
    bool pedal = false;
    std::uint64_t sampleBytes = 0; ///< as PCM, estimated from some of them
    Thumbnail picture;
    std::string fault; ///< why it cannot be opened

    /// "2 manuals and pedal, 19 stops, about 90 MB"
    [[nodiscard]] std::string size() const;
    bool operator==(const OrganCard&) const = default;
};

/// Reads the set, which can take seconds, unless the cache folder has its card and the file is unchanged. It
/// throws nothing.
OrganCard cardOf(const std::string& location);

} // namespace pallet
