#include "base/CodePage.h"
#include "base/Parallel.h"
#include "base/Text.h"
#include "settings/Setting.h"

#include <deque>

namespace pallet {
namespace table {
namespace {

using Choice = Setting::Choice;
using Group = Setting::Group;
using Kind = Setting::Kind;
using Numbers = Setting::Shown::Numbers;
using Owner = Setting::Owner;
using Range = Setting::Range;

template <class Value>
void assign(Value& held, double value) {
    if constexpr (std::is_enum_v<Value>)
        held = static_cast<Value>(static_cast<int>(value));
    else
        held = static_cast<Value>(value);
}

/// The number that is reached through these members, one inside the other.
template <class Holder, auto... members>
struct Reached {
    static double read(const Holder& holder) { return static_cast<double>((holder.*....*members)); }
    static void write(Holder& holder, double value) { assign((holder.*....*members), value); }
};

template <class Holder, auto... members>
constexpr Setting::Field<Holder> fieldOf{Reached<Holder, members...>::read,
                                         Reached<Holder, members...>::write};

template <auto... members>
constexpr Setting::Field<Settings> performed = fieldOf<Settings, &Settings::performance, members...>;

template <auto member>
constexpr Setting::Field<Settings> beating = fieldOf<Settings, &Settings::metronome, member>;

template <const auto& list>
std::span<const Choice> listOf() {
    return list;
}

constexpr std::array alignments{Choice{"best", "Best"}, Choice{"table", "Table"}, Choice{"off", "Off"}};
constexpr std::array fades{Choice{"measured"}, Choice{"set"}};
constexpr std::array tails{Choice{"whole"}, Choice{"short"}};
constexpr std::array qualities{Choice{"standard"}, Choice{"high"}};
constexpr std::array swells{Choice{"gain"}, Choice{"filter"}};
constexpr std::array tremulants{Choice{"level"}, Choice{"pitch"}};
constexpr std::array compasses{Choice{"own", "The organ's own"},
                               Choice{"61", "Extended to 61 keys and 32 pedals"},
                               Choice{"88", "Extended to 88 keys and 32 pedals"}};
constexpr std::array memoryModes{Choice{"full", "Full: all in memory before it plays"},
                                 Choice{"compact", "Compact: coded release tails"},
                                 Choice{"auto", "Auto: plays at once, and streams what does not fit"}};

constexpr std::array roots{Choice{"C", "C"},        Choice{"C#", "C sharp"}, Choice{"D", "D"},
                           Choice{"Eb", "E flat"},  Choice{"E", "E"},        Choice{"F", "F"},
                           Choice{"F#", "F sharp"}, Choice{"G", "G"},        Choice{"G#", "G sharp"},
                           Choice{"A", "A"},        Choice{"Bb", "B flat"},  Choice{"B", "B"}};

int findRoot(std::string_view spelling) {
    const std::map<std::string, int> accidentals{{"", 0}, {"#", 1}, {"sharp", 1}, {"b", -1}, {"flat", -1}};
    const std::string spoken = spokenForm(spelling);
    const auto natural = std::string_view("c d ef g a b").find(spoken.empty() ? '?' : spoken[0]);
    if (natural == std::string_view::npos || !accidentals.contains(spoken.substr(1)))
        throw Error("there is no note \"" + printable(spelling) + "\"; name one such as D, F# or Bb");
    return (static_cast<int>(natural) + accidentals.at(spoken.substr(1)) + 12) % 12;
}

template <std::size_t note>
constexpr Setting offsetRow(const char* id) {
    return {.id = id,
            .name = roots[note].name,
            .owner = Owner::organ,
            .kind = Kind::amount,
            .field = Setting::Field<Settings>{
                [](const Settings& all) { return all.performance.tuning.own[note]; },
                [](Settings& all, double cents) { all.performance.tuning.own[note] = cents; }},
            .range = {-mostOffsetCents, mostOffsetCents, 0.001},
            .usual = 0,
            .unit = "cents",
            .stored = {.key = id, .unlessUsual = true},
            .shown = {.group = Group::ownTemperament, .step = 0.1}};
}

std::span<const Choice> temperamentChoices() {
    static const auto choices = [] {
        std::vector<Choice> all;
        for (const Temperament& each : temperaments())
            all.push_back({each.id, each.name});
        return all;
    }();
    return choices;
}

std::span<const Choice> encodingChoices() {
    static std::deque<std::string> names;
    static const auto choices = [] {
        std::vector<Choice> all{{"", "Work it out"}};
        for (const CodePage& page : codePages())
            all.push_back({page.name, names.emplace_back(std::string(page.region) + " (" +
                                                         std::string(page.name) + ")")});
        return all;
    }();
    return choices;
}

int findEncoding(std::string_view spelling) {
    return 1 + static_cast<int>(&findCodePage(spelling) - codePages().data());
}

constexpr Setting::Field<LoadOptions> encodingField{
    [](const LoadOptions& options) {
        return options.encoding.empty() ? 0.0 : findEncoding(options.encoding);
    },
    [](LoadOptions& options, double place) {
        options.encoding = encodingChoices()[static_cast<std::size_t>(place)].id;
    }};

Numbers voiceLimits() {
    Numbers limits;
    for (int limit = 256; limit <= EngineSetup::mostVoices; limit *= 2)
        limits.emplace_back(limit, std::to_string(limit));
    return limits;
}

Numbers threadCounts() {
    Numbers counts;
    for (int count = 1; count <= std::min(coreCount(), EngineSetup::mostThreads); ++count)
        counts.emplace_back(count, std::to_string(count));
    return counts;
}

Numbers subwooferPairs() {
    Numbers pairs{{0, "None"}};
    for (int pair = 2; pair <= mostPairs; ++pair)
        pairs.emplace_back(pair, "Pair " + std::to_string(pair));
    return pairs;
}

/// A host's parameters and a group's controls come in this order.
constexpr std::array rows{
    Setting{.id = "gain",
            .name = "Gain",
            .owner = Owner::player,
            .kind = Kind::amount,
            .field = performed<&Performance::gainDb>,
            .range = {-60, 12, 0.1},
            .usual = -15,
            .unit = "dB",
            .stored = {"gainDb"},
            .automated = {1},
            .flag = {"--gain", "In dB; at 0 a pipe comes out as its file", "DB", Range{-120, 40}}},
    Setting{.id = "temperament",
            .name = "Temperament",
            .owner = Owner::organ,
            .kind = Kind::choice,
            .field = performed<&Performance::tuning, &Tuning::temperament>,
            .usual = Tuning::original,
            .choices = temperamentChoices,
            .findChoice = findTemperament,
            .stored = {"temperament"},
            .automated = {1, 32},
            .flag = {"--temperament", "", "NAME|FILE"},
            .shown = {Group::tuning}},
    Setting{.id = "root",
            .name = "Root",
            .owner = Owner::organ,
            .kind = Kind::choice,
            .field = performed<&Performance::tuning, &Tuning::root>,
            .usual = 0,
            .choices = listOf<roots>,
            .findChoice = findRoot,
            .stored = {.key = "root", .unlessUsual = true},
            .flag = {"--root", "The note that takes the place of the temperament's C", "NOTE"},
            .shown = {Group::tuning}},
    offsetRow<0>("offsetC"),
    offsetRow<1>("offsetCSharp"),
    offsetRow<2>("offsetD"),
    offsetRow<3>("offsetEFlat"),
    offsetRow<4>("offsetE"),
    offsetRow<5>("offsetF"),
    offsetRow<6>("offsetFSharp"),
    offsetRow<7>("offsetG"),
    offsetRow<8>("offsetGSharp"),
    offsetRow<9>("offsetA"),
    offsetRow<10>("offsetBFlat"),
    offsetRow<11>("offsetB"),
    Setting{.id = "pitch",
            .name = "Pitch of A",
            .owner = Owner::organ,
            .kind = Kind::amount,
            .field = performed<&Performance::tuning, &Tuning::pitchHz>,
            .range = {380, 500, 0.01},
            .usual = 440,
            .unit = "Hz",
            .stored = {"pitchHz"},
            .automated = {1},
            .flag = {"--pitch", "The pitch of A in Hz", "HZ", Range{220, 880}},
            .shown = {.group = Group::tuning, .step = 0.1}},
    Setting{.id = "transpose",
            .name = "Transpose",
            .owner = Owner::organ,
            .kind = Kind::whole,
            .field = performed<&Performance::tuning, &Tuning::transpose>,
            .range = {-12, 12},
            .usual = 0,
            .stored = {"transpose"},
            .automated = {1},
            .flag = {"--transpose", "In semitones"},
            .shown = {Group::tuning}},
    Setting{.id = "detune",
            .name = "Out of tune by",
            .owner = Owner::organ,
            .kind = Kind::amount,
            .field = performed<&Performance::tuning, &Tuning::detuneCents>,
            .range = {0, 25, 0.1},
            .usual = 0,
            .unit = "cents",
            .stored = {.key = "detuneCents", .unlessUsual = true},
            .flag = {"--detune", "Give each pipe a fixed error of its own within this, by the seed", "CENTS",
                     Range{0, 100}},
            .shown = {Group::tuning}},
    Setting{.id = "sustain",
            .name = "The sustain pedal holds keys",
            .owner = Owner::player,
            .kind = Kind::onOff,
            .field = performed<&Performance::sustain>,
            .usual = 0,
            .stored = {"sustain"},
            .flag = {"--sustain", "Let controller 64 hold keys"},
            .shown = {Group::tuning}},
    Setting{.id = "volume",
            .name = "Volume pedal",
            .owner = Owner::player,
            .kind = Kind::amount,
            .field = performed<&Performance::volume>,
            .range = {0, 1, 0.001},
            .usual = 1,
            .unit = "%",
            .unitsInOne = 100,
            .shown = {.group = Group::tuning, .step = 0.01}},
    Setting{.id = "alignment",
            .name = "Release alignment",
            .owner = Owner::player,
            .kind = Kind::choice,
            .field = performed<&Performance::alignment>,
            .usual = 0,
            .choices = listOf<alignments>,
            .stored = {"alignment"},
            .automated = {1},
            .flag = {"--align",
                     "Enter a release partial by partial, by value and slope, at its cue, or by one offset"}},
    Setting{.id = "reverb",
            .name = "Reverb",
            .owner = Owner::organ,
            .kind = Kind::amount,
            .field = fieldOf<Settings, &Settings::reverb>,
            .range = {0, 1, 0.001},
            .usual = 0,
            .unit = "%",
            .unitsInOne = 100,
            .stored = {"reverb"},
            .automated = {1},
            .flag = {"--reverb", "How much is sent into a room, for dry sets", "AMOUNT"},
            .shown = {Group::reverb, "Amount"}},
    Setting{.id = "impulse",
            .name = "Room",
            .owner = Owner::organ,
            .kind = Kind::file,
            .field = Setting::Field<Settings>{.path = &Settings::impulse},
            .stored = {"impulse"},
            .flag = {"--impulse", "That room's response: mono, stereo or true stereo", "FILE"},
            .shown = {.group = Group::reverb,
                      .whenUnset = "Built-in room",
                      .fileKind = "An impulse response",
                      .filePatterns = "*.wav;*.wv;*.flac;*.aif;*.aiff"}},
    Setting{.id = "voices",
            .name = "Voice limit",
            .owner = Owner::player,
            .kind = Kind::whole,
            .field = fieldOf<Settings, &Settings::voiceLimit>,
            .range = {1, EngineSetup::mostVoices},
            .usual = 4096,
            .stored = {"voiceLimit"},
            .flag = {"--voices", "The voice limit"},
            .shown = {.group = Group::engine, .listed = voiceLimits}},
    Setting{.id = "threads",
            .name = "Threads",
            .owner = Owner::player,
            .kind = Kind::whole,
            .field = fieldOf<Settings, &Settings::threads>,
            .range = {1, EngineSetup::mostThreads},
            .usual = 1,
            .stored = {"threads"},
            .flag = {"--threads", "Threads that mix voices"},
            .shown = {.group = Group::engine, .listed = threadCounts}},
    Setting{.id = "fades",
            .name = "Use the set's own release crossfades",
            .owner = Owner::player,
            .kind = Kind::choice,
            .field = performed<&Performance::fades>,
            .usual = 0,
            .choices = listOf<fades>,
            .stored = {"fades"},
            .flag = {"--fades", "Whose crossfade length holds where a release aligns"},
            .shown = {.group = Group::engine, .asTick = true}},
    Setting{.id = "followLoad",
            .name = "Give up the quietest voices rather than drop out",
            .owner = Owner::player,
            .kind = Kind::onOff,
            .field = fieldOf<Settings, &Settings::followsLoad>,
            .usual = 1,
            .stored = {.key = "followLoad", .unlessUsual = true},
            .shown = {.group = Group::engine}},
    Setting{.id = "tails",
            .name = "Cut the tails of short notes short",
            .owner = Owner::player,
            .kind = Kind::choice,
            .field = performed<&Performance::tails>,
            .usual = 0,
            .choices = listOf<tails>,
            .stored = {.key = "tails", .unlessUsual = true},
            .flag = {"--tails", "Whether a short note leaves the room's whole decay, or a shortened one"},
            .shown = {.group = Group::engine, .asTick = true}},
    Setting{.id = "quality",
            .name = "Resample in high quality, at a third of the voices",
            .owner = Owner::player,
            .kind = Kind::choice,
            .field = performed<&Performance::quality>,
            .usual = 0,
            .choices = listOf<qualities>,
            .stored = {.key = "quality", .unlessUsual = true},
            .flag = {"--quality", "Of the resampler"},
            .shown = {.group = Group::engine, .asTick = true}},
    Setting{.id = "divisionOutputs",
            .name = "Send each division to its own output",
            .owner = Owner::player,
            .kind = Kind::onOff,
            .field = fieldOf<Settings, &Settings::divisionOutputs>,
            .usual = 0,
            .stored = {"divisionOutputs"},
            .shown = {.group = Group::engine, .needsDivisionOutputs = true}},
    Setting{.id = "metronome",
            .name = "The metronome beats",
            .owner = Owner::player,
            .kind = Kind::onOff,
            .field = beating<&Settings::Beating::on>,
            .usual = 0,
            .shown = {Group::metronome}},
    Setting{.id = "tempo",
            .name = "Beats a minute",
            .owner = Owner::organ,
            .kind = Kind::whole,
            .field = beating<&Settings::Beating::tempo>,
            .range = {20, 300},
            .usual = 80,
            .stored = {.key = "metronomeTempo", .unlessUsual = true},
            .shown = {Group::metronome}},
    Setting{.id = "beats",
            .name = "Beats in a bar",
            .owner = Owner::organ,
            .kind = Kind::whole,
            .field = beating<&Settings::Beating::beats>,
            .range = {0, 12},
            .usual = 4,
            .stored = {.key = "metronomeBeats", .unlessUsual = true},
            .shown = {.group = Group::metronome, .whenUnset = "No accent"}},
    Setting{.id = "click",
            .name = "Level of its click",
            .owner = Owner::player,
            .kind = Kind::amount,
            .field = beating<&Settings::Beating::levelDb>,
            .range = {-50, 0, 1},
            .usual = -15,
            .unit = "dB",
            .stored = {.key = "metronomeDb", .unlessUsual = true},
            .shown = {Group::metronome}},

    Setting{.id = "memory",
            .name = "Memory",
            .owner = Owner::organ,
            .kind = Kind::choice,
            .field = fieldOf<LoadOptions, &LoadOptions::memory>,
            .usual = static_cast<int>(MemoryMode::automatic),
            .choices = listOf<memoryModes>,
            .stored = {"memory"},
            .flag =
                {"--memory",
                 "All in memory, with coded release tails, or lossless and streamed where it does not fit"},
            .shown = {Group::loading}},
    Setting{.id = "memoryLimit",
            .name = "Limit",
            .owner = Owner::organ,
            .kind = Kind::bytes,
            .field = fieldOf<LoadOptions, &LoadOptions::memoryLimitBytes>,
            .range = {0, 1e15},
            .usual = 0,
            .unit = "GB",
            .unitsInOne = 1e-9,
            .stored = {"memoryLimitBytes"},
            .flag = {"--memory-limit", "The most that a set may take: 500M, 6G; a bare number is in MB",
                     "SIZE"},
            .shown = {.group = Group::loading, .whenUnset = "What is free"}},
    Setting{.id = "encoding",
            .name = "Encoding",
            .owner = Owner::organ,
            .kind = Kind::choice,
            .field = encodingField,
            .usual = 0,
            .choices = encodingChoices,
            .findChoice = findEncoding,
            .stored = {"encoding"},
            .flag = {"--encoding", "Of the definition, such as windows-1251 or shift-jis", "NAME"},
            .shown = {Group::loading}},
    Setting{.id = "compass",
            .name = "Compass",
            .owner = Owner::organ,
            .kind = Kind::choice,
            .field = fieldOf<LoadOptions, &LoadOptions::compass>,
            .usual = 0,
            .choices = listOf<compasses>,
            .stored = {.key = "compass", .unlessUsual = true},
            .flag = {"--compass", "Extend short keyboards to so many keys, by retuning their nearest pipes"},
            .shown = {Group::loading}},
    Setting{.id = "cache",
            .name = "Keep a cache, for a quick second load",
            .owner = Owner::organ,
            .kind = Kind::onOff,
            .field = fieldOf<LoadOptions, &LoadOptions::useCache>,
            .usual = 1,
            .stored = {"useCache"},
            .flag = {"--no-cache", "Neither read nor write the load cache"},
            .shown = {Group::loading}},

    Setting{.id = "swell",
            .name = "A closing box takes more from the treble",
            .owner = Owner::organ,
            .kind = Kind::choice,
            .field = fieldOf<Voicing, &Voicing::swellFilter>,
            .usual = 0,
            .choices = listOf<swells>,
            .stored = {"swell"},
            .flag = {"--swell", "Whether a closing box takes more from the treble"},
            .shown = {.group = Group::wind, .asTick = true}},
    Setting{.id = "tremulant",
            .name = "Tremulants move pitch and brightness too",
            .owner = Owner::organ,
            .kind = Kind::choice,
            .field = fieldOf<Voicing, &Voicing::pitchTremulant>,
            .usual = 0,
            .choices = listOf<tremulants>,
            .stored = {"tremulant"},
            .flag = {"--tremulant", "Whether a synthetic one moves pitch and brightness too"},
            .shown = {.group = Group::wind, .asTick = true}},
    Setting{.id = "wind",
            .name = "Unsteady wind",
            .owner = Owner::organ,
            .kind = Kind::amount,
            .field = fieldOf<Voicing, &Voicing::wind>,
            .range = {0, 1, 0.05},
            .usual = 0,
            .stored = {"wind"},
            .flag = {"--wind", "How far a chest's pressure sags", "AMOUNT"},
            .shown = {Group::wind}},
    Setting{.id = "subwoofer",
            .name = "The bass to",
            .owner = Owner::organ,
            .kind = Kind::whole,
            .field = fieldOf<Voicing, &Voicing::subwooferPair>,
            .range = {0, mostPairs},
            .usual = 0,
            .stored = {"subwooferPair"},
            .flag = {"--subwoofer", "Send the bass of every pair to this one", "PAIR", Range{2, mostPairs}},
            .shown = {.group = Group::subwoofer, .listed = subwooferPairs}},
    Setting{.id = "crossover",
            .name = "Below",
            .owner = Owner::organ,
            .kind = Kind::amount,
            .field = fieldOf<Voicing, &Voicing::crossoverHz>,
            .range = {40, 200, 5},
            .usual = 80,
            .unit = "Hz",
            .stored = {"crossoverHz"},
            .shown = {Group::subwoofer}},
};

} // namespace
} // namespace table

std::span<const Setting> allSettings() {
    return table::rows;
}

} // namespace pallet
