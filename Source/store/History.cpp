#include "store/History.h"

#include "base/Bytes.h"
#include "base/Text.h"

#include <charconv>

namespace pallet {
namespace {

std::string markOf(const Work& pieces) {
    return fingerprint(Change::passedMark("", pieces)).substr(0, 16);
}

} // namespace

std::string HistoryEntry::summary() const {
    std::map<std::string, std::uint64_t> counts;
    for (const auto& [key, value] : before)
        if (!value.is_null() && key != keys::presentFile && !key.starts_with(keys::everyOrgan))
            ++counts[key.starts_with(keys::namedFile)     ? "file"
                     : key.starts_with(keys::combination) ? "combination"
                     : key.starts_with("trims")           ? "trim"
                     : subjectOf(key) == subjects::midi   ? "binding"
                                                          : "setting"];
    std::string words;
    for (const auto& [noun, count] : counts)
        words += (words.empty() ? "Keeps " : ", ") + counted(count, noun);
    return words;
}

HistoryEntry HistoryEntry::fromJson(const nlohmann::json& json) {
    using namespace stored;
    constexpr double farFuture = 1e11;
    return {static_cast<std::int64_t>(number(field(json, "unixSeconds"), 0, farFuture, 0)),
            text(field(json, "cause")), flag(field(json, "aside"), false),
            object(json, "before").get<Work>()};
}

nlohmann::json HistoryEntry::toJson() const {
    return {{"unixSeconds", unixSeconds}, {"cause", cause}, {"aside", aside}, {"before", before}};
}

std::optional<HistoryEntry> History::read(const Draft& files, const std::string& organId,
                                          const std::string& name) {
    const auto document = files.peek(fileOf(organId, name), HistoryEntry::format);
    return document ? std::optional(document->as<HistoryEntry>()) : std::nullopt;
}

std::string History::nameWith(const std::string& id) const {
    const auto found =
        std::find_if(entries.rbegin(), entries.rend(),
                     [ending = "-" + id](const std::string& name) { return name.ends_with(ending); });
    return found != entries.rend() ? *found : "";
}

std::optional<HistoryEntry> History::ofChange(const std::string& id) const {
    const std::string name = nameWith(id);
    return name.empty() ? std::nullopt : read(name);
}

void History::write(const std::string& name, const HistoryEntry& entry) {
    Document document(HistoryEntry::format);
    document.store(entry);
    draft.write(fileOf(name), document.text());
}

void History::keep(const std::string& id, HistoryEntry entry) {
    if (entry.before.empty())
        return;
    if (auto earlier = ofChange(id)) {
        const std::size_t had = earlier->before.size();
        std::erase_if(entry.before, [&](const auto& piece) {
            return earlier->before.insert(piece).first->second == piece.second;
        });
        if (earlier->before.size() > had)
            write(nameWith(id), *earlier);
        const std::string further = id + "+" + markOf(entry.before);
        return keep(further, std::move(entry));
    }
    // Numbers keep the order where the clock does not, as on a small computer that has none of its own.
    std::uint64_t last = 0;
    for (auto name = entries.rbegin(); name != entries.rend() && last == 0; ++name)
        std::from_chars(name->data(), name->data() + name->size(), last);
    constexpr std::uint64_t tenDigits = 10'000'000'000;
    entries.push_back(std::to_string(tenDigits + (last + 1) % tenDigits).substr(1) + "-" + id);
    write(entries.back(), entry);
    constexpr std::size_t largeBytes = 1 << 16; // a look at every file is dear, and small ones add little
    if (bounds.checkedEvery > 0 &&
        ((last + 1) % bounds.checkedEvery == 0 || draft.bytesOf(fileOf(entries.back()))->size() > largeBytes))
        prune();
}

void History::keepAside(const std::string& cause, Work pieces) {
    std::erase_if(pieces, [](const auto& piece) { return piece.second.is_null(); });
    const std::string id = markOf(pieces);
    keep(id, {Change::now(cause).unixSeconds, cause, true, std::move(pieces)});
}

void History::prune() {
    const auto oldest = fs::file_time_type::clock::now() - std::chrono::hours(24 * bounds.days);
    std::uint64_t bytes = 0;
    std::size_t kept = 0;
    for (auto name = entries.rbegin(); name != entries.rend() && kept < bounds.entries; ++name, ++kept) {
        std::error_code onlyInDraft;
        const fs::path file = draft.pathOf(fileOf(*name));
        const auto size = file_size(file, onlyInDraft);
        bytes += onlyInDraft ? draft.bytesOf(fileOf(*name)).value_or("").size() : size;
        if ((kept > 0 && bytes > bounds.bytes) ||
            (kept >= bounds.ageless && !onlyInDraft && last_write_time(file, onlyInDraft) < oldest))
            break;
    }
    const auto firstKept = entries.end() - static_cast<std::ptrdiff_t>(kept);
    std::for_each(entries.begin(), firstKept, [&](const std::string& name) { draft.remove(fileOf(name)); });
    entries.erase(entries.begin(), firstKept);
}

Work History::valuesBefore(const std::string& name, bool undoesLaterOnes) const {
    Work values;
    for (auto each = std::ranges::find(entries, name); each != entries.end(); ++each) {
        const auto entry = read(*each);
        if (entry && (*each == name || !entry->aside))
            values.insert(entry->before.begin(), entry->before.end()); // the earliest holds
        if (!undoesLaterOnes)
            break;
    }
    return values;
}

} // namespace pallet
