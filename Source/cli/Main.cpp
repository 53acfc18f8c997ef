#include "base/CodePage.h"
#include "base/Limits.h"
#include "base/Text.h"
#include "cli/Commands.h"
#include "cli/Terminal.h"
#include "dsp/VectorTarget.h"

#include <CLI/CLI.hpp>

#include <iostream>

namespace pallet::cli {
namespace {

/// CLI11's own range check lets NaN through.
CLI::Validator within(double low, double high) {
    const auto range = CLI::detail::to_string(low) + " to " + CLI::detail::to_string(high);
    return {[=](const std::string& text) {
                double value = 0;
                return CLI::detail::lexical_cast(text, value) && value >= low && value <= high
                           ? std::string()
                           : text + " is not a number from " + range;
            },
            range};
}

std::uint64_t parseSize(const std::string& text) {
    const auto unitStart = std::min(text.find_first_not_of("0123456789."), text.size());
    const auto unit = lowerAscii(trim(std::string_view(text).substr(unitStart)));
    const std::map<std::string, double> units{{"", 1e6},       {"b", 1},    {"k", 1e3},     {"kb", 1e3},
                                              {"kib", 0x1p10}, {"m", 1e6},  {"mb", 1e6},    {"mib", 0x1p20},
                                              {"g", 1e9},      {"gb", 1e9}, {"gib", 0x1p30}};
    double amount = 0;
    if (!units.contains(unit) || !CLI::detail::lexical_cast(text.substr(0, unitStart), amount) ||
        amount * units.at(unit) < 1)
        throw CLI::ValidationError("--memory-limit", text + " is not a size such as 500M or 6G");
    return static_cast<std::uint64_t>(std::min(amount * units.at(unit), 1e18));
}

/// An option that takes one of some words.
template <class Value>
void addChoice(CLI::App& command, const std::string& flag, Value& value,
               const std::vector<std::pair<std::string, Value>>& words, const std::string& help) {
    std::vector<std::string> names;
    std::ranges::transform(words, std::back_inserter(names), &std::pair<std::string, Value>::first);
    const auto set = [&value, words](const std::string& word) {
        value = std::ranges::find(words, word, &std::pair<std::string, Value>::first)->second;
    };
    command.add_option_function<std::string>(flag, set, help)
        ->transform(CLI::IsMember(names, CLI::ignore_case).description(""))
        ->type_name(CLI::detail::join(names, "|"))
        ->default_str(names.front());
}

template <class List>
CLI::Option* addRepeatable(CLI::App& command, const std::string& flag, const std::string& type, List& list,
                           const std::string& help) {
    return command.add_option(flag, list, help + " (repeatable)")
        ->type_name(type)
        ->allow_extra_args(false)
        ->take_all();
}

template <class Item>
void addParsed(CLI::App& command, const std::string& flag, const std::string& type, std::vector<Item>& list,
               Item (*parse)(const std::string&), const std::string& help) {
    const auto take = [&list, parse](const std::vector<std::string>& texts) {
        std::ranges::transform(texts, std::back_inserter(list), parse);
    };
    command.add_option_function<std::vector<std::string>>(flag, take, help + " (repeatable)")
        ->type_name(type)
        ->allow_extra_args(false)
        ->take_all();
}

/// A text, and after its last equals sign a whole number in that range.
std::pair<std::string, int> parseAssignment(const std::string& flag, const std::string& text, int low,
                                            int high, const std::string& example) {
    const auto equals = text.rfind('=');
    int number = 0;
    if (equals == std::string::npos ||
        !CLI::detail::lexical_cast(std::string(trim(text.substr(equals + 1))), number) || number < low ||
        number > high)
        throw CLI::ValidationError(flag, text + " is not a name and a number from " + std::to_string(low) +
                                             " to " + std::to_string(high) + ", such as " + example);
    return {std::string(trim(std::string_view(text).substr(0, equals))), number};
}

Route parseRoute(const std::string& text) {
    const auto [name, pair] = parseAssignment("--route", text, 1, mostPairs, "rear=2");
    return {name, pair};
}

void addMoves(CLI::App& command, std::vector<std::pair<std::string, int>>& moves) {
    const auto level = [&moves](const std::string& text) {
        moves.push_back(parseAssignment("--level", text, 0, 127, "Swell=0"));
    };
    const auto press = [&moves](const std::string& name) { moves.emplace_back(name, none); };
    command.add_option_function<std::string>("--level", level, "Set a slider or a swell box (repeatable)")
        ->type_name("NAME=0..127")
        ->trigger_on_parse();
    command
        .add_option_function<std::string>(
            "--press", press,
            "Press a piston, set or cancel; after the drawing, in turn with --level (repeatable)")
        ->type_name("PISTON")
        ->trigger_on_parse();
}

void addVoicing(CLI::App& command, RenderArguments& arguments) {
    addParsed(command, "--route", "TEXT=PAIR", arguments.routes, parseRoute,
              "Send the ranks whose name, chest or division holds this to a pair of channels");
    command.add_option("--subwoofer", arguments.subwooferPair, "Send the bass of every pair to this one")
        ->type_name("PAIR")
        ->check(within(2, mostPairs));
    addChoice(command, "--swell", arguments.swellFilter, {{"gain", false}, {"filter", true}},
              "Whether a closing box takes more from the treble");
    addChoice(command, "--tremulant", arguments.pitchTremulant, {{"level", false}, {"pitch", true}},
              "Whether a synthetic one moves pitch and brightness too");
    command.add_option("--wind", arguments.wind, "How far a chest's pressure sags")
        ->type_name("AMOUNT")
        ->check(within(0, 1));
}

std::pair<int, std::string> parseChannel(const std::string& text) {
    const auto equals = text.find('=');
    int channel = 0;
    if (equals == std::string::npos ||
        !CLI::detail::lexical_cast(std::string(trim(text.substr(0, equals))), channel) || channel < 1 ||
        channel > midiChannels)
        throw CLI::ValidationError("--channel",
                                   text + " is not a channel from 1 to 16 and a division, such as 3=pedal");
    return {channel - 1, std::string(trim(std::string_view(text).substr(equals + 1)))};
}

void addConsole(CLI::App& command, RenderArguments& arguments) {
    addRepeatable(command, "--draw", "NAME", arguments.drawn,
                  "Draw this, or all, instead of the default registration");
    addRepeatable(command, "--retire", "NAME", arguments.retired, "Put this in, such as a blower's noise");
    addParsed(command, "--channel", "N=DIVISION", arguments.channels, parseChannel,
              "Give a MIDI channel to a division, or to pedal");
    command
        .add_option("--settings", arguments.settings,
                    "One of Pallet's organ files, with its voicing, pistons and bindings")
        ->type_name("FILE");
    addRepeatable(command, "--import", "FILE", arguments.imports,
                  "GrandOrgue's .cmb or .yaml, for this render");
    addMoves(command, arguments.moves);
    command.add_flag("--sustain", arguments.performance.sustain, "Let controller 64 hold keys");
    addRepeatable(command, "--swell-box", "NAME", arguments.swellBoxes, "Let controller 11 move this");
    addRepeatable(command, "--slider", "NAME", arguments.sliders, "Keep controller 11 from moving this");
}

CLI::Option* addInstrument(CLI::App& command, InstrumentArguments& instrument, bool loads) {
    auto* name =
        command
            .add_option(
                "INSTRUMENT", instrument.name,
                "A sample, a folder, a .organ file, a .orgue package, a Hauptwerk definition, or builtin")
            ->required();
    auto& options = instrument.options;
    addRepeatable(command, "--unload", "RANK", options.unloadedRanks, "Leave this rank out of memory");
    const auto encoding = [&options](const std::string& text) { options.encoding = findCodePage(text).name; };
    command
        .add_option_function<std::string>("--encoding", encoding,
                                          "Of the definition, such as windows-1251 or shift-jis")
        ->type_name("NAME");
    if (!loads)
        return name;
    addChoice(command, "--memory", options.memory,
              {{"auto", MemoryMode::automatic}, {"full", MemoryMode::full}, {"compact", MemoryMode::compact}},
              "Lossless and streamed where it does not fit, all in memory, or with coded release tails");
    const auto limit = [&options](const std::string& text) { options.memoryLimitBytes = parseSize(text); };
    command
        .add_option_function<std::string>("--memory-limit", limit,
                                          "The most that a set may take: 500M, 6G; a bare number is in MB")
        ->type_name("SIZE");
    command.add_flag_callback(
        "--no-cache", [&options] { options.useCache = false; }, "Neither read nor write the load cache");
    return name;
}

void addEngine(CLI::App& command, EngineSetup& setup) {
    const auto rate = [&setup](int hz) { setup.rateHz = hz; };
    command.add_option_function<int>("--rate", rate, "Sample rate in Hz")
        ->check(within(8000, limits::highestRateHz))
        ->default_str("48000");
    command.add_option("--seed", setup.seed, "Seeds the choices among equal loops, attacks and releases")
        ->capture_default_str();
    command.add_option("--threads", setup.threads, "Threads that mix voices")
        ->check(within(1, EngineSetup::mostThreads))
        ->capture_default_str();
    command.add_option("--voices", setup.voiceLimit, "The voice limit")
        ->check(within(1, EngineSetup::mostVoices))
        ->capture_default_str();
}

void addRender(CLI::App& command, RenderArguments& arguments) {
    auto& performance = arguments.performance;
    command.add_option("SONG", arguments.song, "A MIDI file, or demo")->required();
    command.add_option("-o,--output", arguments.output, "The file to write: .wav, .flac, .aiff or .ogg")
        ->required()
        ->type_name("OUT.wav");
    addConsole(command, arguments);
    addVoicing(command, arguments);
    command.add_option("--gain", performance.gainDb, "In dB; at 0 a pipe comes out as its file")
        ->check(within(-120, 40))
        ->capture_default_str();
    addChoice<std::string>(
        command, "--align", arguments.alignment,
        {{"best", "best"}, {"offset", "offset"}, {"table", "table"}, {"off", "off"}},
        "Enter a release partial by partial, by one offset, by value and slope, or at its cue");
    addChoice(command, "--quality", performance.quality,
              {{"standard", Quality::standard}, {"high", Quality::high}}, "Of the resampler");
    addChoice(command, "--fades", performance.fades, {{"measured", Fades::measured}, {"set", Fades::set}},
              "Whose crossfade length holds where a release aligns");
    std::vector<std::string> ids;
    std::ranges::transform(temperaments(), std::back_inserter(ids), &Temperament::id);
    command.add_option("--temperament", arguments.temperament, CLI::detail::join(ids, ", "))
        ->type_name("NAME")
        ->capture_default_str();
    command.add_option("--pitch", performance.tuning.pitchHz, "The pitch of A in Hz")
        ->check(within(220, 880))
        ->capture_default_str();
    command.add_option("--transpose", performance.tuning.transpose, "In semitones")
        ->check(within(-12, 12))
        ->capture_default_str();
    command.add_option("--reverb", arguments.reverb, "How much is sent into a room, for dry sets")
        ->type_name("AMOUNT")
        ->check(within(0, 1))
        ->capture_default_str();
    command.add_option("--impulse", arguments.impulse, "That room's response: mono, stereo or true stereo")
        ->type_name("FILE");
    addChoice(command, "--format", arguments.depth,
              {{"float", Depth::float32}, {"24", Depth::int24}, {"16", Depth::int16}},
              "Of the output's samples; FLAC and AIFF have 24 unless told");
    command.add_option("--block", arguments.blockFrames, "Frames a block")
        ->check(within(1, 65536))
        ->capture_default_str();
    addEngine(command, arguments.setup);
}

int run(const std::vector<std::string>& words) {
    CLI::App app("Pallet, a sampled pipe organ with phase-aligned releases.", "pallet");
    app.set_version_flag("--version", "pallet " PALLET_VERSION);
    app.option_defaults()->take_last();
    app.require_subcommand(0, 1);
    InstrumentArguments instrument{std::string(builtinName)};
    bool json = false, passed = true;

    RenderArguments rendering;
    auto* command = app.add_subcommand("render", "Play a MIDI file into an audio file");
    addInstrument(*command, instrument, true);
    addRender(*command, rendering);
    command->callback([&] { render(instrument, rendering); });

    AnalyseArguments analysis;
    command =
        app.add_subcommand("analyse", "Give each pipe's pitch and how well its release fits, worst first")
            ->alias("analyze");
    addInstrument(*command, instrument, true);
    command->add_flag("--json", analysis.json, "Print JSON");
    command
        ->add_option("--plot", analysis.plot,
                     "Draw the first pipe's correlation, and a key-up with and without alignment")
        ->type_name("FILE.svg");
    command->add_option("--pipe", analysis.pipe, "Only pipes with this in their name or their file's")
        ->type_name("TEXT");
    command->callback([&] { analyse(instrument, analysis); });

    command = app.add_subcommand("info",
                                 "List divisions, stops, memory needed and warnings, without decoding audio");
    addInstrument(*command, instrument, false);
    command->add_flag("--json", json, "Print JSON");
    command->callback([&] { info(instrument, json); });

    bool clear = false;
    command = app.add_subcommand("cache", "List or clear the load cache");
    addChoice(*command, "ACTION", clear, {{"list", false}, {"clear", true}}, "What to do");
    command->add_flag("--json", json, "Print the list as JSON");
    command->callback([&] { clear ? clearCache() : listCache(json); });

    EngineSetup soakSetup;
    double hours = 8;
    command = app.add_subcommand("soak", "Play at random for hours, and check voices, memory and pitch");
    addInstrument(*command, instrument, true)->required(false)->capture_default_str();
    command->add_option("--hours", hours, "Of music")->check(within(0.001, 1000))->capture_default_str();
    addEngine(*command, soakSetup);
    command->callback([&] { passed = runSoak(instrument, soakSetup, hours); });

    try {
        app.parse(std::vector(words.rbegin(), words.rend()));
    } catch (const CLI::ParseError& fault) {
        if (fault.get_exit_code() == 0)
            return app.exit(fault);
        printMessage(std::string(fault.what()) + " (see --help)");
        return 2;
    }
    if (app.get_subcommands().empty()) {
        std::cerr << app.help();
        return 2;
    }
    if (!std::cout.flush())
        throw Error("standard output", "cannot be written");
    return passed ? 0 : 1;
}

} // namespace
} // namespace pallet::cli

int main(int count, char** words) {
    using namespace pallet::cli;
    prepareTerminal();
    catchInterrupts();
    try {
        pallet::checkVectorCap();
        return run(argumentsInUtf8(count, words));
    } catch (const pallet::Cancelled&) {
        printMessage("interrupted");
        return 128 + interruption();
    } catch (const std::bad_alloc&) {
        printMessage("the memory ran out");
    } catch (const std::exception& fault) {
        printMessage(fault.what());
    }
    return 1;
}
