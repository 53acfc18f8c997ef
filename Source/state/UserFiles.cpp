#include "state/UserFiles.h"

#include "base/Bytes.h"
#include "base/Limits.h"

namespace pallet {

Preferences Preferences::fromJson(const nlohmann::json& json) {
    Preferences preferences{.keyboards = keyboardsFromJson(json),
                            .audioDevice = stored::text(stored::field(json, "audioDevice"))};
    for (const auto& location : stored::array(json, "recent"))
        preferences.recent.push_back(stored::text(location));
    return preferences;
}

nlohmann::json Preferences::toJson() const {
    auto locations = nlohmann::json::array();
    std::ranges::transform(recent, std::back_inserter(locations), stored::fromText);
    return {{"recent", locations}, {"keyboards", keyboardsToJson(keyboards)}, {"audioDevice", audioDevice}};
}

std::optional<Document> UserFiles::read(const fs::path& file, std::string_view format) const {
    std::error_code fault;
    if (!exists(file, fault))
        return Document(format);
    std::string bytes;
    try {
        bytes = readFile(file, limits::stateBytes);
    } catch (const Error& error) {
        report(std::string(error.what()) + "; it is left as it is");
        return std::nullopt;
    }
    try {
        return Document(format, bytes, utf8(file));
    } catch (const Error& error) {
        fs::path aside = file;
        aside += ".damaged-" + fingerprint(bytes).substr(0, 8);
        rename(file, aside, fault);
        report(error.what() +
               (fault ? "; it is left as it is" : "; it was set aside as " + utf8(aside.filename())));
        return fault ? std::nullopt : std::optional(Document(format));
    }
}

void UserFiles::write(const fs::path& file, const std::string& text) const {
    try {
        std::error_code saidByTheWrite;
        create_directories(file.parent_path(), saidByTheWrite);
        writeFileAtomically(file, text);
    } catch (const std::runtime_error& error) {
        report(error.what());
    }
}

template <class T>
void UserFiles::update(const fs::path& file, std::string_view format,
                       const std::function<void(T&)>& change) const {
    static std::mutex instancesInThisProcess;
    const std::scoped_lock lock(instancesInThisProcess);
    auto document = read(file, format);
    if (!document)
        return;
    T value = document->as<T>();
    change(value);
    if (value == document->as<T>())
        return;
    document->store(value);
    write(file, document->text());
}

Preferences UserFiles::preferences() const {
    const auto document = read(folder / "preferences.json", Preferences::format);
    return document ? document->as<Preferences>() : Preferences();
}

void UserFiles::changePreferences(const std::function<void(Preferences&)>& change) const {
    update(folder / "preferences.json", Preferences::format, change);
}

fs::path UserFiles::organFile(const std::string& name, const std::string& location) const {
    return folder / "organs" /
           (fingerprint(name + "\n" + utf8(pathFromUtf8(location).filename())).substr(0, 16) + ".json");
}

OrganChoice UserFiles::organ(const std::string& name, const std::string& location) const {
    const auto document = read(organFile(name, location), organFormat);
    return document ? document->as<OrganChoice>() : OrganChoice();
}

void UserFiles::changeOrgan(const std::string& name, const std::string& location,
                            const std::function<void(OrganChoice&)>& change) const {
    update(organFile(name, location), organFormat, change);
}

std::optional<std::string> UserFiles::appSession() const {
    const auto document = read(folder / "session.json", Session::format);
    return document && document->text() != Document(Session::format).text() ? std::optional(document->text())
                                                                            : std::nullopt;
}

void UserFiles::storeAppSession(const std::string& text) const {
    if (const auto old = read(folder / "session.json", Session::format); old && old->text() != text)
        write(folder / "session.json", text);
}

void UserFiles::setAsideState(std::string_view bytes) const {
    const fs::path file = folder / ("state.damaged-" + fingerprint(bytes).substr(0, 8));
    report("The saved state is damaged; it was set aside as " + utf8(file));
    write(file, std::string(bytes));
}

} // namespace pallet
