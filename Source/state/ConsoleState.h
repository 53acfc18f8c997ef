#pragma once

#include "console/Console.h"
#include "state/StoredBindings.h"

#include <nlohmann/json_fwd.hpp>

#include <map>

namespace pallet {

/// A bit for each MIDI channel, for "manual 1", "manual 2", ... and "pedal".
using KeyboardChannels = std::map<std::string, std::uint16_t>;

/// What the player has done to a console. Everything goes by name, so it survives a new edition of the set.
struct ConsoleState {
    using Settings = std::map<std::string, bool>;

    Settings drawn;
    std::map<std::string, double> swells;
    /// Only those that the player has set. The empty name stands for all else that the piston covers.
    std::map<std::string, Settings> combinations;
    NamedBindings bindings;
    KeyboardChannels keyboards;
    Settings swellBoxes; ///< only where the player has overruled what is a box and what a slider
    NamedBindings outputs;
    Settings crescendoAdds;            ///< only the programmes that do, or that did as the set came
    std::map<std::string, int> places; ///< of the stepper, the banks and the crescendo, where not 0
    std::optional<Voicing> voicing;    ///< none while it is as the set comes
    std::string combinationFile;       ///< the one last saved or loaded
    std::map<std::string, std::string> combinationNames; ///< of those combinations that the player has named
    Settings fittings; ///< only those that are chosen; they are captured and restored with the MIDI

    /// Updates what the console has a name for, and keeps the rest.
    void capture(const Console& console);
    void captureCombinations(const Console& console);
    void captureCombination(const Console& console, int piston, std::span<const Piston::Setting> held);
    void captureMidi(const Console& console);
    void captureVoicing(const Console& console);
    /// What is not named here goes back to how the builder left it.
    void restore(Console& console) const;
    void restoreCombinations(Console& console) const;
    void restoreMidi(Console& console) const;

    static ConsoleState fromJson(const nlohmann::json& json);
    [[nodiscard]] nlohmann::json toJson() const;
    bool operator==(const ConsoleState&) const = default;
};

KeyboardChannels keyboardsFromJson(const nlohmann::json& json);
nlohmann::json keyboardsToJson(const KeyboardChannels& keyboards);
/// "A" for the first of the crescendo.
std::string programmeName(int programme);

} // namespace pallet
