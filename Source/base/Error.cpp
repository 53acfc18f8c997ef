#include "base/Error.h"

namespace pallet {
namespace {

constexpr std::size_t mostKinds = 500, mostListedOfAKind = 5;

} // namespace

std::string Warnings::kindOf(std::string_view message) {
    std::string kind;
    bool quoted = false;
    for (const char c : message) {
        quoted = quoted != (c == '"');
        if (!quoted && c == ':')
            kind.clear();
        else if (!quoted && (c < '0' || c > '9'))
            kind += c;
    }
    return kind;
}

void Warnings::add(const std::string& message, const std::string& kind) {
    if (kinds.size() == mostKinds && !kindIndex.contains(kind)) {
        ++dropped;
        return;
    }
    if (!seen.insert(std::hash<std::string>()(message)).second)
        return;
    const auto [entry, isNew] = kindIndex.try_emplace(kind, kinds.size());
    Kind& alike = isNew ? kinds.emplace_back() : kinds[entry->second];
    if (++alike.count <= mostListedOfAKind)
        alike.first.push_back(message);
}

std::vector<std::string> Warnings::lines() const {
    std::vector<std::string> result;
    for (const auto& [first, count] : kinds) {
        if (count <= mostListedOfAKind)
            result.insert(result.end(), first.begin(), first.end());
        else
            result.push_back(first.front() + " (the first of " + std::to_string(count) + " like it)");
    }
    if (dropped > 0)
        result.push_back("and " + std::to_string(dropped) + " more warnings");
    return result;
}

} // namespace pallet
