#include "store/UserFiles.h"

#include "base/Bytes.h"
#include "base/Limits.h"
#include "base/Text.h"
#include "base/ThreadChecks.h"

namespace pallet {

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
    static Mutex instancesInThisProcess;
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

Screens UserFiles::screens(const Instrument& instrument) const {
    const auto document = read(organFile(instrument.organ.former.organ, instrument.location), organFormat);
    return document ? document->as<Screens>() : Screens();
}

void UserFiles::storeScreens(const Instrument& instrument, const Screens& screens) const {
    update<Screens>(organFile(instrument.organ.former.organ, instrument.location), organFormat,
                    [&](Screens& kept) { kept = screens; });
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

fs::path UserFiles::combinationFile(const Instrument& instrument, std::string name) const {
    std::ranges::replace_if(
        name, [](char c) { return std::string_view(R"(/\:*?"<>|)").find(c) != std::string_view::npos; }, '-');
    const auto own = organFile(instrument.organ.former.organ, instrument.location).replace_extension();
    return name.empty() ? own : own / pathFromUtf8(printable(name) + ".json");
}

std::vector<std::string> UserFiles::combinationFiles(const Instrument& instrument) const {
    std::vector<std::string> names;
    std::error_code fault;
    for (fs::directory_iterator file(combinationFile(instrument, ""), fault), end; !fault && file != end;
         file.increment(fault))
        if (file->path().extension() == ".json")
            names.push_back(utf8(file->path().stem()));
    std::ranges::sort(names);
    return names;
}

void UserFiles::saveCombinations(const Instrument& instrument, const std::string& name,
                                 const ConsoleState& state) const {
    Document document(organFormat);
    document.store(OrganChoice{
        instrument.location, {}, {.combinations = state.combinations, .crescendoAdds = state.crescendoAdds}});
    write(combinationFile(instrument, name), document.text());
}

std::optional<ConsoleState> UserFiles::loadCombinations(const Instrument& instrument,
                                                        const std::string& name) const {
    const fs::path file = combinationFile(instrument, name);
    try {
        return Document(organFormat, readFile(file, limits::stateBytes), utf8(file))
            .as<OrganChoice>()
            .console;
    } catch (const Error& error) {
        report(error.what());
        return std::nullopt;
    }
}

} // namespace pallet
