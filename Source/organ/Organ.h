#pragma once

#include "organ/PipeTraits.h"
#include "organ/Voicing.h"
#include "sample/Attack.h"
#include "sample/Release.h"

#include <array>
#include <limits>
#include <set>

/// An instrument as plain data. Parts refer to each other by index, and `none` stands for no part.
namespace pallet {

inline constexpr int unlimitedMs = std::numeric_limits<int>::max();
inline constexpr int midiNotes = 128;

/// Which state of a wave tremulant a recording was made in.
enum class Tremulous : std::int8_t { either = -1, no = 0, yes = 1 };

struct AttackChoice {
    int file = none;
    AttackMarkers markers;
    Tremulous tremulous = Tremulous::either;
    int lowestVelocity = 0;
    int longestPauseMs = unlimitedMs;
    int highestChoice = 127; ///< of the pipe's `attackChooser`
};

struct ReleaseChoice {
    int file = none;
    ReleaseMarkers markers;
    Tremulous tremulous = Tremulous::either;
    int longestNoteMs = unlimitedMs;
    int crossfadeMs = 0;     ///< 0 leaves it to the release map
    int highestChoice = 127; ///< of the pipe's `releaseChooser`
    /// A bit for each of the pipe's first attacks: after which it is the last resort, and the first among
    /// equals.
    std::uint64_t shunnedAfter = 0, favouredAfter = 0;
};

struct Pipe {
    std::vector<AttackChoice> attacks; ///< the main file first
    std::vector<ReleaseChoice> releases;
    int rank = none;
    int note = 0;
    int windchest = 0;
    double gain = 1;
    double softestVelocityGain = 1, loudestVelocityGain = 1;
    double tuningCents = 0;     ///< in the original temperament
    double correctionCents = 0; ///< in any other
    int harmonic = 8;           ///< 64 / length in feet; 0 where only the recording tells
    std::optional<int> recordedNote;
    std::optional<double> recordedCents;
    /// Where the set states the pitch that the pipe is to have in its original tuning: how far that is from
    /// equal temperament. The recorded pitch is then believed.
    std::optional<double> originalCents;
    int attackChooser = none, releaseChooser = none; ///< positions that decide among its recordings
    bool strikesOnClosing = false; ///< it plays once when its pallet shuts, and not when it opens
    bool acceptsRetuning = true;
    bool takenAsEqual = false; ///< its recorded pitch is to be ignored
    bool independentRelease = false;
    int trackerDelayMs = 0;
    int fadeOutMs = 0; ///< where there is no release; 0 goes by pitch
    PipeTraits traits;
    /// One that extends the compass is a copy of another, `note` and all, that sounds so many semitones away.
    int extendedBy = 0;
    int octaveModel = none; ///< a real pipe that it is tuned to, by octaves, in the original tuning

    [[nodiscard]] int soundingNote() const { return note + extendedBy; }
};

struct Rank {
    std::string name;
    std::vector<int> pipes; ///< may be `none`, or borrowed from another rank
    int manual = 0;         ///< the division that its own pipes sound from
    bool noise = false;     ///< of the action or the wind, or some other effect
    bool reed = false;
    std::string section;    ///< of its definition, by which GrandOrgue's settings know it
    bool absent = false;    ///< this edition has none of its samples
    bool extension = false; ///< it only lists the pipes that extend another
};

/// Anything that is on or off: a stop, coupler, tremulant, divisional coupler or switch.
struct Control {
    enum class Function : std::uint8_t { input, all, any, odd, notAll, notAny };
    /// The last two are Pallet's own; see AddedControls.h.
    enum class Origin : std::uint8_t { set, addedCoupler, transfer };

    /// It is on, whatever the hand has, while an enclosure stands within these, as under a set's crescendo
    /// pedal.
    struct Stage {
        int enclosure, lowest, highest;
        int gate = none; ///< an input that must be on as well

        auto operator<=>(const Stage&) const = default;
    };

    std::string name;
    std::string section; ///< of its definition, by which GrandOrgue's settings know it
    std::string caption; ///< on its knob, where that has one
    Function function = Function::input;
    Origin origin = Origin::set;
    std::vector<int> inputs; ///< always controls of a lower index
    int manual = none;
    bool defaultOn = false;
    std::optional<bool> onCancel = false;
    bool displayed = false, inverted = false;
    bool storedInGenerals = true, storedInDivisionals = true;
    bool springsBack = false; ///< it is on only while it is held
    std::vector<Stage> stages;
    std::vector<int> excludes; ///< the inputs that go off when it comes on

    [[nodiscard]] bool isInput() const { return function == Function::input; }
    [[nodiscard]] bool isSets() const { return origin == Origin::set; }
};

/// How a pipe answers a key that stays down.
struct Beat {
    enum class Kind : std::uint8_t { sustained, plucked, repeated };

    Kind kind = Kind::sustained;
    float lowMs = 0, highMs = 0; ///< how long it is plucked, or how soon it repeats, on notes 36 and 96
};

struct Stop {
    /// Keys firstKey .. firstKey + count - 1 of the manual play the rank's pipes from `firstPipe` on.
    struct Reach {
        int rank, firstKey, firstPipe, count;
        bool strikesAgain = false; ///< though another key has the pipe already, as with a drum
        Beat beat{};
    };

    int control = none;
    int manual = 0;
    std::vector<Reach> ranks;
    bool effect = false; ///< the first pipe of its reach sounds while it is on, whatever the keys do
    bool noise = false;  ///< its keys play the sound of the action
    bool thump = false;  ///< an effect that is the sound of a drawstop moving, or is on from the start

    [[nodiscard]] bool speaks() const { return !effect && !noise; }
};

/// Keys count from 0 over the whole compass, which couplers may reach beyond the keyboard.
struct Manual {
    static constexpr int mostKeys = 192;

    std::string name;
    bool pedal = false;
    bool displayed = false; ///< on any of the set's panels
    bool helper = false;    ///< it is there for the set's own wiring, and not to be played
    int firstNote = 36, keys = 61;
    int firstPlayableNote = 36, playableKeys = 61;
    std::array<std::uint8_t, midiNotes> noteMap = [] {
        std::array<std::uint8_t, midiNotes> same{};
        for (int note = 0; note < midiNotes; ++note)
            same[note] = static_cast<std::uint8_t>(note);
        return same;
    }();
};

struct Coupler {
    enum class Kind : std::uint8_t { normal, bass, melody, unisonOff };
    /// What a coupler does, as a bit, so that the one before it can say which kinds its notes may enter.
    enum Way : std::uint8_t {
        unison = 1,
        upToOther = 2,
        downToOther = 4,
        upOnOwn = 8,
        downOnOwn = 16,
        anyWay = 31
    };
    /// A builder's `wiring` is no coupler to the player: it is how a keyboard reaches its own pipes.
    enum class Role : std::uint8_t { sets, wiring, added };

    int control = none;
    Kind kind = Kind::normal;
    int source = 0, destination = 0;
    int shift = 0;
    int firstNote = 0, notes = 256;
    std::uint8_t passesInto = 0;
    bool strikesAgain = false; ///< though its note is down already, as where many keys lead to one drum
    Role role = Role::sets;

    [[nodiscard]] Way way() const {
        if (shift == 0)
            return unison;
        if (source == destination)
            return shift > 0 ? upOnOwn : downOnOwn;
        return shift > 0 ? upToOther : downToOther;
    }
};

/// A value from 0 to 127 that is worked out from others. Enclosures and followers are numbered together as
/// positions, the enclosures first.
struct Follower {
    /// (that position + `increment`) x `coefficient`; with no position, 0 stands for it.
    struct Term {
        int position = none;
        float increment = 0, coefficient = 1;

        auto operator<=>(const Term&) const = default;
    };
    /// The sum or the product of two terms, moved and scaled likewise.
    struct Drive {
        int control = none; ///< while this is on; `none` for always
        Term first, second;
        bool multiplies = false;
        float increment = 0, coefficient = 1;

        auto operator<=>(const Drive&) const = default;
    };

    std::vector<Drive>
        drives;     ///< the first that acts holds; each reads only positions before the follower's own
    float rest = 0; ///< while none does
};

/// An enclosure, and where it is brought: by another's position, or to a fixed one.
using Move = std::pair<int, Follower::Term>;

/// A swell box, or a slider that a builder has made of one to set the level of microphones or noises.
struct Enclosure {
    std::string name;
    double closedGain = 0;
    double startPosition = 1;
    std::optional<int> pedalNumber; ///< which of a console's swell pedals works it, as stated; 0 for none
    bool swellBox = true;
    bool hidden = false;                 ///< no hand moves it, or it moves nothing
    std::vector<std::string> otherNames; ///< of its twins
    std::vector<Move> moves;             ///< what it takes along
    bool spareShoe = false;              ///< a second pedal of a box, which has no number among the shoes
    int order = 0;                       ///< in which it is shown
};

/// What a position does to the sound of a chest, where that is not simply an enclosure's own doing.
struct Shade {
    int position = none;
    double closedGain = 0;
    double closedTreble = 1; ///< a further gain, for the treble alone if the swell box is a filter
    int pedal = none;        ///< the swell box that moves it
};

struct Tremulant {
    int control = none;
    bool wave = false; ///< chooses other recordings, rather than shaking the level
    double periodSeconds = 0.2, depth = 0.15, startSeconds = 0.1, stopSeconds = 0.1;
    bool byPipe = false;     ///< it has no depth, and moves each pipe by that pipe's waveform
    double restingSpeed = 0; ///< the share of its speed that it starts from and stops at, if it is `byPipe`
};

struct Windchest {
    std::vector<int> enclosures, tremulants;
    std::string name;
    std::vector<int> shades;
    int windOf = none; ///< an earlier chest whose bellows it shares
};

struct Piston {
    enum class Kind : std::uint8_t { general, divisional, reversible };
    struct Setting {
        int control;
        bool on;
    };

    struct Stored {
        std::string name;
        Kind kind;
        int manual, number;
    };

    std::string name;
    Kind kind = Kind::general;
    int manual = none;
    int number = 0; ///< among its kind, on its manual, from 0
    bool locked = false;
    std::vector<Setting> settings; ///< for a reversible piston, the control that it toggles
    std::string section;
    /// A reversible piston may also bring enclosures to where others stand, as a mixer's memory does.
    std::vector<Move> moves;
    /// How flags and saved state know it, where its set has named it: as the release that first listed it
    /// did.
    std::optional<Stored> stored;
    bool cancels = false; ///< it only retires, and is never lit
    bool hidden = false;  ///< it works nothing, and only keeps its place
    int order = 0;        ///< among those that are shown with it

    [[nodiscard]] Stored asStored() const { return stored.value_or(Stored{name, kind, manual, number}); }
    [[nodiscard]] bool isMixers() const { return settings.empty() && !moves.empty(); }
};

struct DivisionalCoupler {
    int control = none;
    std::vector<int> manuals;
    bool bothWays = false;
};

/// A control that the player can move, and what it does.
struct Drawstop {
    enum class Kind : std::uint8_t { flue, reed, coupler, tremulant, accessory };

    std::string name;
    std::string label;       ///< "Division/Name", and unique in the organ
    std::string formerLabel; ///< as the first release gave it, if it did
    int control = none;
    int manual = none;
    Kind kind = Kind::accessory;
    std::vector<int> works; ///< the stops, couplers and tremulants that it is a handle of
    bool worksWhenOn = true;
    bool partOfRegistration = false; ///< as opposed to how the organ is set up: wind, noises, unisons
    bool hidden = false;             ///< it works nothing, and only keeps its slot
    bool lacksSamples = false;       ///< it is hidden since this edition does not have its pipes
    int order = 0;                   ///< in which it is shown, where that is not its slot's

    [[nodiscard]] bool speaks() const { return kind == Kind::flue || kind == Kind::reed; }
};

/// Names as the first release that read such a set had them. That took every code page for Windows-1252, and
/// a Hauptwerk set's names as they stand. Saved state goes by these.
struct FormerNames {
    std::string organ;
    std::vector<std::string> controls, manuals, ranks, enclosures;
};

/// A manual's lists in a definition, as indexes of controls. GrandOrgue's files refer to these by position.
struct ManualLists {
    std::vector<int> stops, couplers, tremulants, switches;
    std::vector<int> firstRanks; ///< of each stop

    [[nodiscard]] std::array<const std::vector<int>*, 4> controls() const {
        return {&stops, &couplers, &tremulants, &switches};
    }
};

struct Organ {
    std::string name, builder, recordingDetails;
    bool namedAfterFile = false;    ///< the set does not say what it is called
    std::vector<std::string> files; ///< each once, as the SampleSource knows them
    std::vector<Pipe> pipes;
    std::vector<Rank> ranks;
    std::vector<Control> controls;
    std::vector<Stop> stops;
    std::vector<Manual> manuals; ///< in order, and the pedal last: as MIDI channels take them
    std::vector<Coupler> couplers;
    std::vector<Enclosure> enclosures;
    std::vector<Follower> followers;
    std::vector<Shade> shades;
    std::vector<Tremulant> tremulants;
    std::vector<Waveform> waveforms;
    std::vector<Windchest> windchests;
    std::vector<Piston> pistons;
    /// The frames, banked pistons and steps of the crescendo that a set comes with, counted from the first
    /// frame.
    std::map<int, std::vector<Piston::Setting>> setterCombinations;
    std::set<int> lockedSetterPlaces; ///< those that the builder protects, counted likewise
    std::array<bool, 4> crescendoAdds{};
    std::vector<DivisionalCoupler> divisionalCouplers;
    std::vector<Drawstop> drawstops; ///< in the order of a host's slots, which must never change
    std::string codePage;            ///< of its definition; empty for Unicode and Windows-1252
    FormerNames former;
    Voicing voicing;                 ///< as the set comes
    std::vector<ManualLists> lists;  ///< for each manual; empty without a definition
    int switches = 0;                ///< they are the first controls
    int addedControls = 0;           ///< and these the last
    std::set<int> addedDrawnAtFirst; ///< by the settings that come with the set
    /// The builder's word on which couplers a divisional stores. It holds for the added ones too.
    bool divisionalsStoreOwnCouplers = true, divisionalsStoreOtherCouplers = true;

    [[nodiscard]] bool divisionalsStoreCoupler(int keyboard, int division) const {
        return keyboard == division ? divisionalsStoreOwnCouplers : divisionalsStoreOtherCouplers;
    }
    /// A definition counts the pedal as 0 and the manuals from 1; `none` if there is no such manual.
    [[nodiscard]] int manualIndex(int number) const {
        const int pedals = manuals.back().pedal ? 1 : 0, last = static_cast<int>(manuals.size()) - 1;
        if (number == 0)
            return pedals == 1 ? last : none;
        return number > 0 && number <= last + 1 - pedals ? number - 1 : none;
    }
};

} // namespace pallet
