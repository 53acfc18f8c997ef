#pragma once

#include "base/Files.h"
#include "organ/Temperament.h"

namespace pallet {

/// By its extension.
bool namesATemperament(const fs::path& file);

/// Reads a Scala scale of twelve notes from C, or Hauptwerk's temperament file, deciding by content. A is 0.
/// An Error gives the line and the cause.
Offsets readTemperament(std::string_view bytes, const std::string& name);
Offsets readTemperamentFile(const fs::path& file);

/// As a Scala scale.
std::string writeTemperament(const Offsets& offsets, const std::string& description);

} // namespace pallet
