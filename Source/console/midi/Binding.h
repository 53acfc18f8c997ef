#pragma once

#include "console/Midi.h"

#include <array>
#include <map>
#include <string>
#include <vector>

namespace pallet {

/// Something on the console that MIDI can work, or that can send it.
struct MidiTarget {
    /// A `button` is a Setter::Button, a `general` and a `divisional` are those of the setter's present
    /// banks, a `label` is a Setter::Label, and an `organ` is an OrganCall::Button. Handles numbers the
    /// `transfer`s. A `dial` and a `dialLabel` are a Dials::Dial, and a `dialButton` is one of its buttons.
    enum class Kind : std::int32_t {
        nothing,
        keyboard,
        control,
        piston,
        swell,
        set,
        cancel,
        button,
        general,
        divisional,
        crescendo,
        label,
        organ,
        transfer,
        dial,
        dialButton,
        dialLabel,
        panic
    };

    Kind kind = Kind::nothing;
    std::int32_t index = 0;

    [[nodiscard]] bool isShoe() const {
        return kind == Kind::swell || kind == Kind::crescendo || kind == Kind::dial;
    }
    [[nodiscard]] bool isLabel() const { return kind == Kind::label || kind == Kind::dialLabel; }
    [[nodiscard]] bool isOfDials() const { return kind >= Kind::dial && kind <= Kind::panic; }
    auto operator<=>(const MidiTarget&) const = default;
};

/// What a console speaks in. The last three are displays, which only listen.
enum class Sender : std::uint8_t {
    note,
    controller,
    program, ///< its value is its bank
    rpn,
    nrpn,
    johannus,
    johannusLevel, ///< its value is the memory level
    viscount,
    ahlborn,
    rodgers, ///< its number is 256 times the device's, plus the place of a byte in the map of stops
    lcd,
    lcdLowFirst, ///< Hauptwerk's order of the display's number
    statusText
};
inline constexpr std::array senderNames{"note",     "controller",     "program",    "rpn",     "nrpn",
                                        "johannus", "johannus level", "viscount",   "ahlborn", "rodgers",
                                        "lcd",      "lcd, low first", "status text"};

/// What a value means, between a binding's `low` and `high`.
enum class Rule : std::uint8_t {
    follow, ///< on from high up, and off from low down; a low above the high turns that round
    toggleOnHigh,
    toggleOnLow,
    toggleOnEither,
    onWithin,
    offWithin,
    toggleWithin,
    bit,      ///< bit `low` is the state
    sweep,    ///< a shoe, from shut at low to open at high
    position, ///< the value `low` puts a shoe at `high` of 127
    keys,     ///< low to high are the velocities
    evenKeys,
    shortOctave,
    text, ///< a display shows the state, or
    name
};
inline constexpr std::array ruleNames{"follow",
                                      "toggle on high",
                                      "toggle on low",
                                      "toggle on either",
                                      "on",
                                      "off",
                                      "toggle",
                                      "bit",
                                      "sweep",
                                      "position",
                                      "keys",
                                      "keys without velocity",
                                      "short octave",
                                      "text",
                                      "name"};

/// A message and what it means, coming in or going out.
struct MidiBinding {
    static constexpr int anyChannel = -1, highestValue = 16383;

    Sender sender = Sender::note;
    int channel = 0, number = 0;
    Rule rule = Rule::follow;
    int low = 0, high = 1;
    std::string device; ///< empty for any
    int debounceMs = 0;
    int first = 0, last = 127; ///< of a keyboard's notes, or of a display's characters
    int shift = 0;
    /// Set, Full and Adds then take it as a stop would, and stay as it leaves them.
    bool latches = false;

    /// In any bank.
    static MidiBinding ofProgram(int channel, int number) {
        return {Sender::program, channel, number, Rule::toggleWithin, 0, highestValue};
    }
    [[nodiscard]] bool toggles() const {
        return rule == Rule::toggleWithin || (rule >= Rule::toggleOnHigh && rule <= Rule::toggleOnEither);
    }
    /// For the player.
    [[nodiscard]] std::string description() const;
    bool operator==(const MidiBinding&) const = default;
};

using MidiBindings = std::vector<MidiBinding>;
using BindingsByTarget = std::map<MidiTarget, MidiBindings>;

/// What one message or several have said.
struct Signal {
    Sender sender = Sender::note;
    int channel = 0, number = 0, value = 0;
};

/// "controller 11 on channel 2".
std::string describeSender(Sender sender, int channel, int number);

} // namespace pallet
