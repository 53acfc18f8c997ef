#pragma once

#include "state/Session.h"

#include <nlohmann/json.hpp>

namespace pallet {

/// What a player has stored for an organ, as the smallest pieces that can change on their own. A key is a
/// section, a slash and a name, as in "combinations/frame 002", and is stored. In a change, null stands for a
/// piece that is absent.
using Work = std::map<std::string, nlohmann::json>;

/// Bits for what the pieces are about.
using Subjects = unsigned;
namespace subjects {
inline constexpr Subjects combinations = 1, midi = 2, voicing = 4, settings = 8, loading = 16, all = 31;
}

namespace keys {
inline constexpr const char *combination = "combinations/", *adds = "crescendoAdds/", *presentFile = "file/",
                            *frame = "combinations/frame ", *keyboards = "keyboards/",
                            *routes = "voicing/routes", *fitting = "fittings/";
/// No console holds these: a named file of combinations, and before a key of MIDI, what holds for every
/// organ.
inline constexpr const char *namedFile = "files/", *everyOrgan = "everyOrgan.";
} // namespace keys

Subjects subjectOf(const std::string& key);
Subjects subjectsOf(const Work& work);
bool isOnConsole(const std::string& key);

Work workOf(const OrganChoice& choice);
/// Only its console's.
Work workOf(const ConsoleState& state);
/// With nothing drawn and no location.
OrganChoice choiceFrom(const Work& work);
/// Replaces all the work, and leaves the location, what is drawn and where the setter stands.
void putWork(const Work& work, OrganChoice& choice);

Work about(const Work& work, Subjects wanted);
const nlohmann::json& valueAt(const Work& work, const std::string& key);
/// What `work` has under each key of `keyed`.
Work valuesAt(const Work& work, const Work& keyed);
Work changesBetween(const Work& before, const Work& after);
void overlay(Work& work, const Work& changes);

/// One thing that the player did, on its way to the organ's file.
struct Change {
    /// With a new ID and the present time.
    static Change now(std::string cause);

    std::string id, cause;
    std::int64_t unixSeconds = 0;
    Work before, after; ///< as the console had them
    /// What a drag has passed through, by `passedMark`. It is not worth keeping.
    std::set<std::string> passed;
    /// For an undo: the ID of the change that it takes back.
    std::string reverts;
    bool movesFrames = false;
    std::set<std::string> heldFrames;  ///< for a move: the keys of all that the console had
    bool replacesCombinations = false; ///< also those that it does not name
    bool holdsForEveryOrgan = false;   ///< as far as its bindings can

    static std::string passedMark(const std::string& key, const nlohmann::json& value);
};

} // namespace pallet
