#include "base/Limits.h"
#include "base/Text.h"
#include "cli/Commands.h"
#include "cli/SettingFlags.h"
#include "cli/Terminal.h"
#include "dsp/VectorTarget.h"
#include "import/TemperamentFile.h"

#include <iostream>

namespace pallet::cli {
namespace {

/// An option that takes one of some words.
template <class Value>
CLI::Option* addChoice(CLI::App& command, const std::string& flag, Value& value,
                       const std::vector<std::pair<std::string, Value>>& words, const std::string& help) {
    std::vector<std::string> names;
    std::ranges::transform(words, std::back_inserter(names), &std::pair<std::string, Value>::first);
    const auto set = [&value, words](const std::string& word) {
        value = std::ranges::find(words, word, &std::pair<std::string, Value>::first)->second;
    };
    return command.add_option_function<std::string>(flag, set, help)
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

ConsoleMove parseLevel(const std::string& text) {
    const auto [name, level] = parseAssignment("--level", text, 0, 127, "Swell=0");
    return {.kind = ConsoleMove::Kind::level, .name = name, .level = level};
}

ConsoleMove parseKeyboardAndDivision(ConsoleMove::Kind kind, const char* flag, const std::string& text) {
    const std::string_view whole = text;
    const auto equals = std::min(whole.find('='), whole.size());
    const auto keyboard = trim(whole.substr(0, equals)),
               division = trim(whole.substr(std::min(equals + 1, whole.size())));
    if (keyboard.empty() || division.empty())
        throw CLI::ValidationError(flag,
                                   text + " is not a keyboard and a division, such as 1=2 or pedal=Swell");
    return {kind, std::string(keyboard), std::string(division)};
}

ConsoleMove parseCoupler(const std::string& text) {
    constexpr std::array<std::string_view, AddedCoupler::kinds> words{"16", "8", "4", "bass", "melody"};
    const auto at = text.rfind('@');
    ConsoleMove move = parseKeyboardAndDivision(ConsoleMove::Kind::couple, "--couple", text.substr(0, at));
    const std::string word = at == std::string::npos ? "8" : lowerAscii(trim(text.substr(at + 1)));
    const auto kind = std::ranges::find(words, word) - words.begin();
    if (kind == AddedCoupler::kinds)
        throw CLI::ValidationError("--couple", text + " does not end in @16, @8, @4, @bass or @melody");
    move.coupler = static_cast<AddedCoupler::Kind>(kind);
    return move;
}

void addMoves(CLI::App& command, std::vector<ConsoleMove>& moves) {
    const auto add = [&](const char* flag, const char* type, const std::string& help,
                         ConsoleMove (*parse)(const std::string&)) {
        const auto take = [&moves, parse](const std::string& text) { moves.push_back(parse(text)); };
        command.add_option_function<std::string>(flag, take, help + " (repeatable)")
            ->type_name(type)
            ->trigger_on_parse();
    };
    add("--couple", "KEYBOARD=DIVISION[@16|4|bass|melody]",
        "Add a coupler; to the keyboard's own division with no @, its unison off", parseCoupler);
    add("--transfer", "KEYBOARD=DIVISION", "Let a keyboard play another division in place of its own",
        [](const std::string& text) {
            return parseKeyboardAndDivision(ConsoleMove::Kind::transfer, "--transfer", text);
        });
    add("--level", "NAME=0..127", "Set a slider or a swell box", parseLevel);
    add("--press", "PISTON", "Press a piston, set or cancel; after the drawing, in turn with the three above",
        [](const std::string& name) { return ConsoleMove{.name = name}; });
}

void addVoicing(CLI::App& command, RenderArguments& arguments) {
    addParsed(command, "--route", "TEXT=PAIR", arguments.routes, parseRoute,
              "Send the ranks whose name, chest or division holds this to a pair of channels");
    for (const Setting* setting : settingsIn<Voicing>())
        addFlag(command, *setting,
                {[&arguments, setting](double value) { arguments.voicing[setting] = value; }});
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
        .add_option("--settings", arguments.organFile,
                    "An organ's file or a session, with its voicing, tuning, pistons and bindings")
        ->type_name("FILE");
    addRepeatable(command, "--import", "FILE", arguments.imports,
                  "GrandOrgue's .cmb or .yaml, for this render");
    addMoves(command, arguments.moves);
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
    for (const Setting* setting : settingsIn<LoadOptions>())
        if (loads || setting->id == "encoding")
            addFlag(command, *setting, writingTo(options, *setting));
    return name;
}

void addEngine(CLI::App& command, EngineSetup& setup) {
    const auto rate = [&setup](int hz) { setup.rateHz = hz; };
    command.add_option_function<int>("--rate", rate, "Sample rate in Hz")
        ->check(within(8000, limits::highestRateHz))
        ->default_str("48000");
    command
        .add_option("--seed", setup.seed,
                    "Seeds the detuning, and the choices among equal loops, attacks and releases")
        ->capture_default_str();
}

/// A name holds over a file of that name.
void chooseTemperament(const std::string& text, RenderArguments& arguments) {
    Tuning& tuning = arguments.settings.performance.tuning;
    arguments.given.push_back(&settingWithId("temperament"));
    const fs::path file = pathFromUtf8(text);
    try {
        tuning.temperament = findTemperament(text);
        return;
    } catch (const Error&) {
        if (std::error_code ignored; !exists(file, ignored) && !namesATemperament(file))
            throw;
    }
    tuning.own = readTemperamentFile(file);
    tuning.temperament = Tuning::ownTemperament();
    arguments.temperamentFile = text;
    for (const Setting& offset : ownTemperamentSettings())
        arguments.given.push_back(&offset);
}

void addTemperament(CLI::App& command, const Setting& setting, RenderArguments& arguments) {
    std::string help;
    for (const Setting::Choice& choice : setting.choices())
        help.append(choice.id).append(", ");
    const auto choose = [&arguments](const std::string& text) { chooseTemperament(text, arguments); };
    command
        .add_option_function<std::string>(setting.flag.name, choose,
                                          help + "or a Scala or Hauptwerk temperament file")
        ->type_name(setting.flag.valueName)
        ->default_str("original");
}

void addRender(CLI::App& command, RenderArguments& arguments) {
    command.add_option("SONG", arguments.song, "A MIDI file, or demo")->required();
    command.add_option("-o,--output", arguments.output, "The file to write: .wav, .flac, .aiff or .ogg")
        ->required()
        ->type_name("OUT.wav");
    addConsole(command, arguments);
    addVoicing(command, arguments);

    for (const Setting* setting : settingsIn<Settings>()) {
        if (setting->id == "temperament") {
            addTemperament(command, *setting, arguments);
            continue;
        }
        FlagUse use = writingTo(arguments.settings, *setting);
        if (setting->id == "alignment") // it is the best of another analysis, and so takes a load
            use.otherWords["offset"] = [&arguments] { arguments.joins = JoinMethod::offset; };
        const auto noted = [&arguments, setting](auto write) {
            return [&arguments, setting, write](const auto& value) {
                arguments.given.push_back(setting);
                write(value);
            };
        };
        addFlag(command, *setting, {noted(use.number), noted(use.path), use.otherWords});
    }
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

    bool imports = false;
    std::string backup;
    command = app.add_subcommand("backup", "Export all of your stored work to one file, or import it");
    addChoice(*command, "ACTION", imports, {{"export", false}, {"import", true}}, "What to do")
        ->required()
        ->default_str("");
    command->add_option("FILE", backup, "The backup")->required();
    command->callback([&] { backUp(imports, backup); });

    EngineSetup soakSetup;
    Settings soakSettings;
    double hours = 8;
    command = app.add_subcommand("soak", "Play at random for hours, and check voices, memory and pitch");
    addInstrument(*command, instrument, true)->required(false)->capture_default_str();
    command->add_option("--hours", hours, "Of music")->check(within(0.001, 1000))->capture_default_str();
    addEngine(*command, soakSetup);
    for (const char* id : {"threads", "voices"})
        addFlag(*command, settingWithId(id), writingTo(soakSettings, settingWithId(id)));
    command->callback([&] { passed = runSoak(instrument, soakSettings.limit(soakSetup), hours); });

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
