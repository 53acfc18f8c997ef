#include "sets/SampleSet.h"

#include "base/Limits.h"
#include "base/Text.h"
#include "organ/AddedControls.h"
#include "sets/InstalledSets.h"
#include "sets/archive/Package.h"
#include "sets/builtin/Builtin.h"
#include "sets/folder/Folder.h"
#include "sets/grandorgue/Definition.h"
#include "sets/hauptwerk/Hauptwerk.h"
#include "sets/layout/Drawstops.h"

namespace pallet {
namespace {

bool beginsAsAudio(std::string_view head) {
    return head.starts_with("RIFF") || head.starts_with("wvpk") || head.starts_with("FORM") ||
           head.starts_with("fLaC");
}

bool looksLikeDefinition(const fs::path& path, ByteSource& bytes) {
    const auto head = bytes.slice(0, 1 << 16);
    if (beginsAsAudio(head))
        return false;
    return isGzip(head) || lowerAscii(utf8(path.extension())) == ".organ" ||
           lowerAscii(decodeText(head)).find("[organ]") != std::string::npos;
}

void readDefinitionFile(const fs::path& path, const Reading& reading, SampleSet& set) {
    const auto folder = std::make_shared<DiskFiles>(fs::absolute(path).parent_path());
    const auto shipped = readSettingsBeside(*folder, utf8(path.filename()), set.warnings);
    readDefinition({utf8(path), readFile(path, limits::definitionBytes), reading}, shipped.get(), folder,
                   set);
}

void readFolder(const fs::path& folder, SampleSet& set) {
    refusePackedHauptwerk(folder, false);
    try {
        readSampleFolder(folder, set);
    } catch (const Error&) {
        refusePackedHauptwerk(folder, true); // beside samples, it would be only a backup
        throw;
    }
}

/// The one organ that a folder holds, or the folder itself if it holds none.
fs::path organIn(const fs::path& folder) {
    auto found = setsIn(folder, 0);
    if (found.empty())
        found = setsIn(folder, 1);
    if (found.size() > 1)
        std::erase_if(found, suppliesOnlySamples);
    if (found.size() < 2)
        return found.empty() ? folder : found.front();
    std::string list;
    for (const auto& file : found)
        list += (list.empty() ? "" : ", ") + utf8(file.lexically_relative(folder));
    throw Error(utf8(folder), "holds " + counted(found.size(), "organ") + "; open one of them: " + list);
}

} // namespace

SampleSet openSampleSet(const std::string& instrument, const Reading& reading) {
    SampleSet set;
    auto path = pathFromUtf8(instrument);
    std::error_code ignored;
    if (instrument != builtinName && !reading.bareSamples && is_directory(path, ignored))
        path = organIn(path);
    if (instrument == builtinName) {
        describeBuiltin(set);
    } else if (is_directory(path, ignored)) {
        readFolder(path, set);
    } else if (const auto bytes = openFile(path); bytes->slice(0, 2) == "PK") {
        readPackage(path, reading, set);
    } else if (looksLikeHauptwerk(path, *bytes)) {
        readHauptwerkFile(path, reading, set);
    } else if (looksLikeDefinition(path, *bytes)) {
        readDefinitionFile(path, reading, set);
    } else if (const auto extension = lowerAscii(utf8(path.extension()));
               (extension == ".orgue" || extension == ".zip") && !beginsAsAudio(bytes->slice(0, 4))) {
        throw Error(utf8(path),
                    std::string(bytes->size() == 0
                                    ? "is empty"
                                    : "is a damaged package, which does not begin as a ZIP file does") +
                        "; download or copy it again");
    } else {
        readSingleSample(path, set);
    }
    set.location = instrument == builtinName ? instrument : utf8(fs::absolute(path).lexically_normal());
    layOutConsole(set.organ, set.panels);
    addPlayersControls(set.organ);
    return set;
}

} // namespace pallet
