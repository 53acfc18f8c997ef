#include "sets/SampleSet.h"

#include "base/Limits.h"
#include "base/Text.h"
#include "sets/archive/Package.h"
#include "sets/builtin/Builtin.h"
#include "sets/folder/Folder.h"
#include "sets/grandorgue/Definition.h"
#include "sets/layout/Drawstops.h"

namespace pallet {
namespace {

bool looksLikeDefinition(const fs::path& path, ByteSource& bytes) {
    const auto head = bytes.slice(0, 1 << 16);
    if (head.starts_with("RIFF") || head.starts_with("wvpk") || head.starts_with("FORM") ||
        head.starts_with("fLaC"))
        return false;
    return isGzip(head) || lowerAscii(utf8(path.extension())) == ".organ" ||
           lowerAscii(decodeText(head)).find("[organ]") != std::string::npos;
}

void readDefinitionFile(const fs::path& path, SampleSet& set) {
    const auto folder = std::make_shared<DiskFiles>(fs::absolute(path).parent_path());
    const IniFile definition(utf8(path), readFile(path, limits::definitionBytes), set.warnings);
    const auto shipped = readSettingsBeside(*folder, utf8(path.filename()), set.warnings);
    set.organ = readDefinition(definition, shipped.get(), *folder);
    set.samples = folder;
}

} // namespace

SampleSet openSampleSet(const std::string& instrument) {
    SampleSet set;
    const auto path = pathFromUtf8(instrument);
    std::error_code ignored;
    if (instrument == builtinName) {
        describeBuiltin(set);
    } else if (is_directory(path, ignored)) {
        readSampleFolder(path, set);
    } else if (const auto bytes = openFile(path); bytes->slice(0, 2) == "PK") {
        readPackage(path, set);
    } else if (looksLikeDefinition(path, *bytes)) {
        readDefinitionFile(path, set);
    } else {
        readSingleSample(path, set);
    }
    if (set.location.empty())
        set.location = instrument == builtinName ? instrument : utf8(fs::absolute(path).lexically_normal());
    layOutConsole(set.organ);
    return set;
}

} // namespace pallet
