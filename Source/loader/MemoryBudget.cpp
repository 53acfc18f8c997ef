#include "loader/MemoryBudget.h"

#include "base/Text.h"

namespace pallet {

MemoryBudget::MemoryBudget(const LoadOptions& options, const MemoryNeeds& ofSet, std::uint64_t heldBytes)
    : bytes((freeMemoryBytes().value_or(UINT64_MAX / 2) + heldBytes) / 10 * 9), // the rest is for the host
      needs(ofSet), mode(options.memory),
      limited(options.memoryLimitBytes > 0 && options.memoryLimitBytes <= bytes) {
    if (limited)
        bytes = options.memoryLimitBytes;
}

std::uint64_t MemoryBudget::streamingBytes() const {
    constexpr std::uint64_t mostReservedBytes = 400'000'000; // for the engine, the window and the analyser
    return bytes - std::min(bytes / 10, mostReservedBytes);
}

TooLarge MemoryBudget::refusal(const std::string& location, const std::string& noCache) const {
    std::string cause = "needs " + formatBytes(needs.fullBytes) + " of memory in full mode, " +
                        formatBytes(needs.compactBytes) + " in compact and " +
                        formatBytes(needs.leastLimitBytes()) + " in auto, but " +
                        (limited ? "the limit is " + formatBytes(bytes) : formatBytes(bytes) + " is free");
    const bool compactFits = needs.compactBytes <= bytes;
    if (holdsStreamed() && noCache.empty())
        return {location, cause + (compactFits ? "; choose compact or auto" : "; choose auto"),
                MemoryMode::automatic};
    if (holdsStreamed())
        cause += ", and auto has no cache to stream from (" + noCache + "); give it one, or";
    else
        cause += ";";
    return {location, cause + (compactFits ? " choose compact" : " leave some ranks unloaded"),
            compactFits ? std::optional(MemoryMode::compact) : std::nullopt};
}

} // namespace pallet
