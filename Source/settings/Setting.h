#pragma once

#include "engine/Engine.h"
#include "loader/LoadOptions.h"

#include <variant>

namespace pallet {

/// What a session keeps beside its organ. That organ has LoadOptions and a Voicing of its own.
struct Settings {
    /// The app's metronome.
    struct Beating {
        bool on = false;
        int tempo = 80; ///< beats a minute
        int beats = 4;  ///< in a bar; 0 for no accent
        double levelDb = -15;

        bool operator==(const Beating&) const = default;
    };

    Performance performance;
    double reverb = 0;   ///< from 0, off, to 1
    std::string impulse; ///< the room's file, or empty for the built-in room
    int voiceLimit = EngineSetup().voiceLimit, threads = EngineSetup().threads;
    bool followsLoad = true; ///< whether voices are shed to meet a live deadline
    /// Whether a division leaves the main output for its own, where the host has turned that on. It takes the
    /// player's word, since many hosts turn on every output and then listen only to the first.
    bool divisionOutputs = false;
    Beating metronome;

    /// With this many voices and threads.
    [[nodiscard]] EngineSetup limit(EngineSetup setup) const {
        setup.voiceLimit = voiceLimit;
        setup.threads = threads;
        return setup;
    }
    bool operator==(const Settings&) const = default;
};

/// One row of the table in SettingTable.cpp. Saved state, a host's parameters, the flags and the controls in
/// the window are all made from it. But for a file's, every value is a number: a choice is its place in the
/// list, and a switch is 0 or 1.
struct Setting {
    enum class Kind : std::uint8_t { amount, whole, bytes, onOff, choice, file };
    /// An organ's setting is kept in that organ's file. The player's stays when another organ is opened. In a
    /// host all
    /// of the Settings are the project's.
    enum class Owner : std::uint8_t { player, organ };
    enum class Group : std::uint8_t {
        elsewhere,
        tuning,
        ownTemperament,
        reverb,
        loading,
        engine,
        metronome,
        wind,
        subwoofer
    };

    struct Range {
        double low = 0, high = 0, step = 1;
    };
    struct Choice {
        std::string_view id, name; ///< the first is stored and typed, so it must never change
    };
    /// Where the value is held. What a row leaves out is null; clang 16 crashes on default values here.
    template <class Holder>
    struct Field {
        double (*read)(const Holder&);
        void (*write)(Holder&, double);
        std::string Holder::*path;
    };
    struct Stored {
        const char* key = "";     ///< empty for what must be as usual at every start
        bool unlessUsual = false; ///< so that state which never met the setting keeps its bytes
    };
    struct Automated {
        int sinceVersion = 0; ///< of the list of parameters, to which later ones are appended; 0 for none
        int places = 0;       ///< hosts store a share of the range, so a list that may grow has spare ones
    };
    struct Flag {
        const char *name = nullptr, *help = "", *valueName = nullptr;
        std::optional<Range> range; ///< where it is not the window's
    };
    struct Shown {
        using Numbers = std::vector<std::pair<int, std::string>>;

        Group group = Group::elsewhere;
        std::string_view label;        ///< where it is not the name
        bool asTick = false;           ///< for a choice of two
        Numbers (*listed)() = nullptr; ///< a whole number is chosen from these, or else by a slider
        std::string_view whenUnset;    ///< what stands for no file, or for 0
        std::string_view fileKind, filePatterns;
        bool needsDivisionOutputs = false;
        double step = 0; ///< of its slider, where the range's is too fine for a hand
    };

    std::string_view id, name; ///< the first is also a host's, so it must never change
    Owner owner = Owner::player;
    Kind kind = Kind::amount;
    std::variant<Field<Settings>, Field<LoadOptions>, Field<Voicing>> field;
    Range range;
    double usual = 0;
    std::string_view unit;
    double unitsInOne = 1; ///< 100 for a share that is shown in per cent
    /// The first call may allocate.
    std::span<const Choice> (*choices)() = nullptr;
    /// For choices that may be spelled in many ways. It throws an Error that lists them.
    int (*findChoice)(std::string_view spelling) = nullptr;
    Stored stored;
    Automated automated;
    Flag flag;
    Shown shown;

    template <class Holder>
    [[nodiscard]] bool isIn() const {
        return std::holds_alternative<Field<Holder>>(field);
    }
    template <class Holder>
    [[nodiscard]] const Field<Holder>& in() const {
        return std::get<Field<Holder>>(field);
    }

    template <class Holder>
    void copy(const Holder& from, Holder& to) const {
        if (const auto& own = in<Holder>(); own.path != nullptr)
            to.*own.path = from.*own.path;
        else
            own.write(to, own.read(from));
    }

    /// The nearest value that a control can have. A choice that there is none of gives the usual one. Fit for
    /// the audio thread.
    [[nodiscard]] double nearest(double value) const;
};

std::span<const Setting> allSettings();
/// The ID must be in the table.
const Setting& settingWithId(std::string_view id);
std::string_view titleOf(Setting::Group group);
/// The twelve offsets, from C.
std::span<const Setting> ownTemperamentSettings();

template <class Holder>
std::vector<const Setting*> settingsIn() {
    std::vector<const Setting*> found;
    for (const Setting& setting : allSettings())
        if (setting.isIn<Holder>())
            found.push_back(&setting);
    return found;
}

} // namespace pallet
