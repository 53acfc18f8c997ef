#include "import/Import.h"

#include "base/Limits.h"
#include "base/Text.h"
#include "import/Readers.h"
#include "sets/InstalledSets.h"
#include "sets/grandorgue/CmbVoicing.h"

namespace pallet {
namespace {

/// Settings open with a section, and may well have those words in a name or a comment.
bool isYaml(std::string_view text) {
    for (std::size_t at = 0; at < text.size();) {
        const std::size_t end = std::min(text.find_first_of("\r\n", at), text.size());
        if (const auto line = trim(text.substr(at, end - at));
            !line.empty() && line[0] != ';' && line[0] != '#')
            return line[0] != '[' && text.find("content-type") != std::string_view::npos;
        at = end + 1;
    }
    return false;
}

void importInto(const std::string& text, const std::string& name, Console& console, bool forSongs,
                Warnings& warnings) {
    if (isYaml(text))
        return importYaml(text, name, console, forSongs, warnings);
    const IniFile file(name, text, warnings);
    const auto* head = file.find("Organ");
    if (head == nullptr)
        throw Error(name, "is neither GrandOrgue's settings nor its combinations");
    warnIfForAnother(console.organ, head->text("ChurchName"), name, warnings);
    importCmbCombinations(file, console);
    importCmbBindings(file, console, forSongs, warnings);
    Voicing voicing = console.voicer.get();
    readCmbVoicing(file, console.organ, voicing);
    console.voicer.set(voicing);
    warnings.add(name + ": levels, tuning, volume and temperament are not carried over");
}

/// A coupler that sounds must be in sight.
void showCouplersInUse(Console& console) {
    Registration& registration = console.registration;
    std::vector<bool> stored(console.organ.controls.size());
    for (int slot = 0; slot < registration.slots.count(); ++slot)
        if (registration.isPlayersOwn(slot))
            for (const auto& [control, on] : registration.combination(slot))
                stored[control] = stored[control] || on;
    for (const int coupler : addedCouplers(console.organ))
        if (stored[coupler] || registration.isOn(coupler) ||
            !console.midi.bindingsOf({MidiTarget::Kind::control, coupler}).empty())
            registration.fittings.show(coupler, true);
}

} // namespace

std::vector<std::string> importSettings(std::string_view bytes, const std::string& name, Console& console,
                                        bool forSongs) {
    if (console.organ.lists.empty())
        throw Error(name, "is for a GrandOrgue set, and this organ is none");
    const std::string text = decodeText(unpacked(name, bytes));
    Warnings warnings, again;
    Console trial(console.organ);
    importInto(text, name, trial, forSongs, warnings);
    importInto(text, name, console, forSongs, again);
    showCouplersInUse(console);
    console.setter.layCrescendo();
    console.registration.noteChange(true);
    return warnings.lines();
}

fs::path findGrandOrgueSettings(const Organ& organ) {
    std::vector<std::pair<fs::file_time_type, fs::path>> found;
    for (const fs::path& folder : grandOrgueFolders()) {
        std::error_code fault, ignored;
        for (fs::directory_iterator file(folder / "Data", fault), end; !fault && file != end;
             file.increment(fault))
            if (file->path().extension() == ".cmb")
                found.emplace_back(file->last_write_time(ignored), file->path());
    }
    std::ranges::sort(found, std::greater{});
    for (const auto& [time, path] : found) {
        try {
            Warnings ignored;
            const IniFile file(utf8(path), readFile(path, limits::definitionBytes), ignored);
            if (const auto* head = file.find("Organ");
                head != nullptr && head->text("ChurchName") == organ.name)
                return path;
        } catch (const Error&) {
            // It is no one's settings, and an older one may serve.
        }
    }
    return {};
}

} // namespace pallet
