#pragma once

#include "sets/SetFiles.h"

namespace pallet {

/// By its name or its first bytes. That includes what `readHauptwerkFile` will only refuse, with the reason.
bool looksLikeHauptwerk(const fs::path& path, ByteSource& bytes);

void readHauptwerkFile(const fs::path& path, const Reading& reading, SampleSet& set);

/// `packages` has the folder of each installation package, among `files`.
void readHauptwerk(const std::string& name, std::string text, const std::shared_ptr<SetFiles>& files,
                   std::map<int, std::string> packages, const Reading& reading, SampleSet& set);

/// Throws an Error that says what to unpack where, if the folder holds a set's archives. With `anyRar`, their
/// names need not say that they are Hauptwerk's.
void refusePackedHauptwerk(const fs::path& folder, bool anyRar);

} // namespace pallet
