#pragma once

#include "base/CodePage.h"
#include "sets/SetFiles.h"

namespace pallet {

/// The code page that a definition was saved in; null where `decodeText` reads it. The player's `encoding`
/// comes first, then the files that the definition names, then its words. If none of them tells, there is a
/// warning.
const CodePage* chooseCodePage(const std::string& name, std::string_view bytes, const std::string& encoding,
                               SetFiles& files, Warnings& warnings);

} // namespace pallet
