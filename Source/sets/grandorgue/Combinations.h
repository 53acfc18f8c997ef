#pragma once

#include "organ/Organ.h"
#include "sets/grandorgue/IniFile.h"

namespace pallet {

/// An added coupler as GrandOrgue has it.
struct TheirCoupler {
    int control;
    std::string section, recordedName, caption;
};
/// Those of a keyboard, in the order in which they follow its real ones.
std::vector<TheirCoupler> theirCouplers(const Organ& organ, int keyboard);

/// Reads what a piston holds, from a definition or from a player's settings, which write it alike.
class CombinationReader {
public:
    /// Only settings can name GrandOrgue's own couplers.
    enum class Source : std::uint8_t { definition, settings };

    explicit CombinationReader(const Organ& described, Source source = Source::settings);

    /// A general's section, or a divisional's of that manual.
    [[nodiscard]] std::vector<Piston::Setting> read(const IniSection& section, int manual) const;
    [[nodiscard]] std::vector<Piston::Setting> readReversible(const IniSection& section) const;
    struct SetterSection {
        std::vector<Piston::Setting> settings;
        bool locked = false; ///< it counts only in a definition
    };
    /// The frames, banked pistons and steps that the file has a section for, as Organ::setterCombinations
    /// counts them, but for those that are protected already.
    [[nodiscard]] std::map<int, SetterSection> readSetter(const IniFile& file) const;
    /// None if the file does not say.
    [[nodiscard]] static std::optional<bool> crescendoAdds(const IniFile& file, int programme);

    /// The lists of the whole organ.
    std::vector<int> switches, tremulants, divisionalCouplers;

private:
    void add(const IniSection& section, const std::string& key, const std::vector<int>& list,
             std::vector<Piston::Setting>& settings) const;
    [[nodiscard]] const ManualLists& listsUnder(const IniSection& section,
                                                const std::string& manualKey) const;

    const Organ& organ;
    std::vector<ManualLists> lists; // for settings, with the added couplers
};

} // namespace pallet
