#pragma once

#include "base/Error.h"
#include "base/Files.h"
#include "organ/Organ.h"
#include "panel/Panel.h"

#include <memory>

namespace pallet {

/// Supplies the recordings that an organ's description names. Safe from several threads at once.
class SampleSource {
public:
    virtual ~SampleSource() = default;
    [[nodiscard]] virtual RecordingHeader header(const std::string& file) const = 0;
    [[nodiscard]] virtual Recording read(const std::string& file) const = 0;
    /// Changes when the recording does.
    [[nodiscard]] virtual std::string stamp(const std::string& file) const = 0;
};

/// An organ that has been read, and whose audio has not.
struct SampleSet {
    std::string location; ///< "builtin", or an absolute path
    Organ organ;
    std::shared_ptr<const SampleSource> samples;
    Warnings warnings;
    Panels panels; ///< only if the Reading asks for them
};

inline constexpr std::string_view builtinName = "builtin";

struct Reading {
    std::string encoding;     ///< of a definition; empty to work it out
    bool bareSamples = false; ///< take a folder as samples, though it holds a definition
    bool panels = false;      ///< lay out the set's own console, which reads the header of each picture
};

/// Opens `builtin`, one sample, a folder, a package, or a definition for GrandOrgue or Hauptwerk, deciding by
/// content.
SampleSet openSampleSet(const std::string& instrument, const Reading& reading = {});

} // namespace pallet
