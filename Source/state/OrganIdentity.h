#pragma once

#include "sets/SampleSet.h"

#include <nlohmann/json_fwd.hpp>
#include <set>

namespace pallet {

/// What an organ is, wherever it lies and whatever its file is called. It is kept in that organ's file.
struct OrganIdentity {
    /// It reads a few of the samples.
    static OrganIdentity of(const SampleSet& set);

    /// Whether the other could be a new edition of this, or the same set with other microphones.
    [[nodiscard]] bool isRelatedTo(const OrganIdentity& other) const;

    [[nodiscard]] bool hasTaken(const std::string& id) const;

    std::string name,
        builder; ///< in small letters; the first without its version, and empty if the set has none
    std::set<std::string> stops;    ///< likewise
    std::string sound;              ///< a fingerprint of those samples
    std::string location;           ///< where it was last opened
    std::set<std::string> editions; ///< a fingerprint for each that has used the file
    /// What has been taken into this file: the ID of another or `file` for a named one, each with a colon and
    /// a fingerprint of what it held, and the names of parked files.
    std::set<std::string> carriedOver;
    std::set<std::string> labels; ///< what its stops are called in what is stored

    static OrganIdentity fromJson(const nlohmann::json& json);
    [[nodiscard]] nlohmann::json toJson() const;
    bool operator==(const OrganIdentity&) const = default;
};

} // namespace pallet
