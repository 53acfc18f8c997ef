#include "store/Draft.h"

#include "base/Bytes.h"
#include "base/Error.h"
#include "base/Text.h"

#include <set>

namespace pallet {

std::optional<std::string> Draft::bytesOf(const std::string& file) const {
    if (const auto place = places.find(file); place != places.end())
        return written[place->second].second;
    return has(file) ? std::optional(readFile(pathOf(file), limits::stateBytes)) : std::nullopt;
}

bool Draft::has(const std::string& file) const {
    if (const auto place = places.find(file); place != places.end())
        return written[place->second].second.has_value();
    std::error_code fault; // one that cannot even be looked at may well be there
    return !folder.empty() && fs::status(pathOf(file), fault).type() != fs::file_type::not_found;
}

std::vector<std::string> Draft::list(const std::string& subfolder) const {
    constexpr std::string_view ending = ".json";
    std::set<std::string> names;
    const auto note = [&](std::string name, bool isThere) {
        if (!name.ends_with(ending) || name.find('/') != std::string::npos)
            return;
        name.resize(name.size() - ending.size());
        isThere ? void(names.insert(std::move(name))) : void(names.erase(name));
    };
    std::error_code fault;
    for (fs::directory_iterator file(pathOf(subfolder), fault), end; !fault && file != end;
         file.increment(fault))
        note(utf8(file->path().filename()), true);
    for (const auto& [file, bytes] : written)
        if (file.starts_with(subfolder + "/"))
            note(file.substr(subfolder.size() + 1), bytes.has_value());
    return {names.begin(), names.end()};
}

std::vector<std::string> Draft::foldersIn(const std::string& subfolder) const {
    std::set<std::string> names;
    std::error_code fault, ignored;
    for (fs::directory_iterator file(pathOf(subfolder), fault), end; !fault && file != end;
         file.increment(fault))
        if (file->is_directory(ignored))
            names.insert(utf8(file->path().filename()));
    const std::size_t start = subfolder.size() + 1;
    for (const auto& [file, bytes] : written)
        if (const auto slash = file.find('/', start);
            file.starts_with(subfolder + "/") && slash != std::string::npos)
            names.insert(file.substr(start, slash - start));
    return {names.begin(), names.end()};
}

Document Draft::open(const std::string& file, std::string_view format) {
    auto bytes = bytesOf(file);
    try {
        return bytes ? Document(format, *bytes, utf8(pathOf(file))) : Document(format);
    } catch (const Error& error) {
        const std::string aside = file + ".damaged-" + fingerprint(*bytes).substr(0, 8);
        put(aside, std::move(bytes));
        remove(file);
        damaged[file] = format;
        report(error.what() + std::string("; it was set aside as ") + utf8(pathOf(aside).filename()));
        return Document(format);
    }
}

std::optional<Document> Draft::peek(const std::string& file, std::string_view format) const {
    try {
        const auto bytes = bytesOf(file);
        return bytes ? std::optional<Document>(std::in_place, format, *bytes, file) : std::nullopt;
    } catch (const Error&) {
        return std::nullopt;
    }
}

void Draft::write(const std::string& file, std::string bytes) {
    if (bytes.size() > limits::stateBytes && file.ends_with(".json")) // it could not be read again
        throw Error(utf8(pathOf(file)),
                    "would be larger than the limit of " + formatBytes(limits::stateBytes));
    put(file, std::move(bytes));
}

void Draft::writeLast(const std::string& file) {
    std::ranges::stable_partition(written, [&](const Written& each) { return each.first != file; });
    for (std::size_t place = 0; place < written.size(); ++place)
        places[written[place].first] = place;
}

void Draft::put(const std::string& file, std::optional<std::string> bytes) {
    if (const auto [place, isNew] = places.try_emplace(file, written.size()); isNew)
        written.emplace_back(file, std::move(bytes));
    else
        written[place->second].second = std::move(bytes);
}

} // namespace pallet
