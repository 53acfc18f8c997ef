#pragma once

#include "sets/hauptwerk/Layouts.h"
#include "sets/hauptwerk/Network.h"

#include <map>

namespace pallet::hauptwerk {

/// Whether an action of that type brings many keys to one pipe.
constexpr bool isTrap(int actionType) {
    return actionType == 11 || actionType == 12;
}

enum ActionEffect : std::uint8_t { strikesOnKeyUp = 3, repeats, plucks };

/// The definition's keyboards and divisions, with the switches that stand for their notes.
struct Keyboards {
    struct Action {
        int keyboard, division, condition; ///< one of the first two is its destination
        bool conditionState;
        Coupler::Kind kind;
        int firstNote, notes, shift;
        int onlyNote = none; ///< that all its keys play, as for a drum
        bool onKeyUp = false;

        /// What it makes of a key; `none` for one that it does not pass.
        [[nodiscard]] int noteFor(int key) const {
            const int note = onlyNote != none ? onlyNote : key + shift;
            return key >= firstNote && key < firstNote + notes && note >= 0 && note < midiNotes ? note : none;
        }
    };
    struct Drawing {
        int keyImages = 0, x = 0, y = 0;
    };
    struct Keyboard {
        std::string name;
        int code = 0, hintedDivision = none, firstNote = 36, keys = 0;
        bool accessible = true;
        int page = 0; ///< where its keys are drawn, if they are not switches
        std::array<Drawing, layouts.size()> drawings{};
        std::vector<Action> actions;
        std::map<int, int> switches; ///< by note
        int manual = none;           ///< that it is, or is a drawing of
        bool real = false;
    };
    struct Division {
        std::string name;
        std::map<int, int> switches;
        int manual = none;
    };
    /// A key, a division's input, or any other switch.
    struct Node {
        enum class Kind : std::uint8_t { key, input, other };

        Kind kind;
        int owner, note; ///< for another switch, the owner is that switch

        auto operator<=>(const Node&) const = default;
    };

    /// Marks the switches that are keys.
    Keyboards(const Tables& tables, Network& network);

    [[nodiscard]] Node nodeOf(int index) const;
    /// `none` where no switch stands for it.
    [[nodiscard]] int switchOf(const Node& node) const;

    Indexed<Keyboard> keyboards;
    Indexed<Division> divisions;

private:
    std::unordered_map<int, Node> nodes;
};

} // namespace pallet::hauptwerk
