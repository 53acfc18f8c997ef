#include "base/Notices.h"
#include "base/Text.h"
#include "cli/Commands.h"
#include "cli/Terminal.h"
#include "store/UserFiles.h"

namespace pallet::cli {

void backUp(bool imports, const std::string& file) {
    Notices notices;
    const UserFiles files([&](const std::string& fault) { notices.add(fault); });
    const fs::path path = pathFromUtf8(file);
    const std::size_t organs =
        imports ? files.importFrom(path, files.identify(openSampleSet(std::string(builtinName))))
                : files.exportTo(path);
    if (!files.flush())
        throw Error(files.fault());
    printWarnings(notices.lines());
    printLine(file + ": the work on " + counted(organs, "organ") +
              (imports ? " is taken in" : " is written"));
}

} // namespace pallet::cli
