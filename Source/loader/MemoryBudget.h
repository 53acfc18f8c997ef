#pragma once

#include "loader/LoadOptions.h"
#include "loader/Survey.h"

namespace pallet {

/// A set that does not fit. The message says how much each mode needs.
class TooLarge : public Error {
public:
    TooLarge(const std::string& file, const std::string& cause, std::optional<MemoryMode> fitting)
        : Error(file, cause), fits(fitting) {}
    std::optional<MemoryMode> fits; ///< the best mode that would do
};

/// The memory that a set may have, against what it needs.
class MemoryBudget {
public:
    /// `heldBytes` are in use now, and could be given up.
    MemoryBudget(const LoadOptions& options, const MemoryNeeds& ofSet, std::uint64_t heldBytes);

    [[nodiscard]] bool holdsWhole() const { return needs.wholeIn(mode) <= bytes; }
    [[nodiscard]] bool holdsStreamed() const { return needs.leastBytes <= streamingBytes(); }
    /// Whether a second copy, in the system's cache, would be felt.
    [[nodiscard]] bool isLarge() const { return needs.wholeIn(mode) > bytes / 8; }
    /// What a set that is streamed may take, so that the whole process stays within the limit.
    [[nodiscard]] std::uint64_t streamingBytes() const;
    /// `noCache` is why there is no cache to stream from, or empty.
    [[nodiscard]] TooLarge refusal(const std::string& location, const std::string& noCache) const;

    std::uint64_t bytes;

private:
    MemoryNeeds needs;
    MemoryMode mode;
    bool limited;
};

} // namespace pallet
