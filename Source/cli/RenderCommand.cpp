#include "base/Files.h"
#include "base/Limits.h"
#include "base/Numbers.h"
#include "base/Text.h"
#include "cli/Commands.h"
#include "cli/Terminal.h"
#include "console/Drawing.h"
#include "console/Naming.h"
#include "import/Import.h"
#include "recording/HauptwerkRecording.h"
#include "recording/Recordings.h"
#include "render/Render.h"
#include "render/Silence.h"
#include "state/Document.h"
#include "state/Session.h"

#include <map>

namespace pallet::cli {
namespace {

/// An organ's file or a session, or nothing for no name.
OrganChoice readSettingsFile(const std::string& file) {
    if (file.empty())
        return {};
    const std::string bytes = readFile(pathFromUtf8(file), limits::stateBytes);
    try {
        auto session = Document(Session::format, bytes, file).as<Session>();
        session.organ.settings = session.settings;
        return session.organ;
    } catch (const Error&) {
        return Document(OrganChoice::format, bytes, file).as<OrganChoice>();
    }
}

/// The file's tuning and reverb, but for what the flags give.
Settings settingsFor(const RenderArguments& arguments, const OrganChoice& stored) {
    Settings settings = withOrgansSettings(arguments.settings, stored.settings.value_or(arguments.settings));
    for (const Setting* given : arguments.given)
        given->copy(arguments.settings, settings);
    return settings;
}

/// What the flags ask of the console, with their names looked up.
class ConsoleSetting {
public:
    ConsoleSetting(const Organ& organ, const RenderArguments& arguments, const ConsoleState& stored)
        : states(statesDrawing(organ, arguments.drawn, arguments.retired)) {
        Console brought(organ);
        stored.restore(brought);
        for (const auto& file : arguments.imports)
            printWarnings(
                importSettings(readFile(pathFromUtf8(file), limits::definitionBytes), file, brought, true));
        if (!arguments.organFile.empty() || !arguments.imports.empty())
            players.emplace().capture(brought);
        voice(organ, arguments, brought.voicer.get());
        draws = !players || !arguments.drawn.empty() || !arguments.retired.empty();
        for (const auto& [channel, division] : arguments.channels)
            channels[manualNamed(organ, division)] |= 1U << channel;
        for (const ConsoleMove& move : arguments.moves)
            addMove(brought, move);
        for (const bool isBox : {true, false})
            for (const auto& name : isBox ? arguments.swellBoxes : arguments.sliders)
                for (const int enclosure : enclosuresNamed(organ, name))
                    swellBoxes[enclosure] = isBox;
    }

    void applyTo(Console& console) {
        if (players)
            players->restore(console);
        console.voicer.set(voicing);
        if (draws)
            console.registration.setAll(states);
        unsigned given = 0;
        for (const auto& [manual, bits] : channels)
            given |= bits;
        for (int manual = 0; manual < countOf(console.organ.manuals); ++manual)
            console.midi.setChannels(
                manual,
                static_cast<std::uint16_t>((console.midi.channelsOf(manual) & ~given) | channels[manual]));
        for (const auto& [enclosure, isBox] : swellBoxes)
            console.midi.setSwellBox(enclosure, isBox);
        for (Registration& registration = console.registration; const auto& [target, level] : moves)
            if (target.kind == MidiTarget::Kind::swell)
                registration.setSwell(target.index, static_cast<float>(level) / 127);
            else if (target.kind == MidiTarget::Kind::piston)
                console.setter.pressSlot(target.index);
            else if (target.kind == MidiTarget::Kind::set)
                registration.setSetting(!registration.isSetting());
            else
                console.handles.touch(target, Handles::Touch::on);
    }

    int pairs = 1;

private:
    void addMove(const Console& console, const ConsoleMove& move) {
        const Organ& organ = console.organ;
        if (move.kind == ConsoleMove::Kind::press) {
            moves.emplace_back(pistonNamed(organ, move.name), 0);
        } else if (move.kind == ConsoleMove::Kind::level) {
            for (const int enclosure : enclosuresNamed(organ, move.name))
                moves.emplace_back(MidiTarget{MidiTarget::Kind::swell, enclosure}, move.level);
        } else {
            const int keyboard = manualNamed(organ, move.name), division = manualNamed(organ, move.division);
            const int coupler = controlOf(organ, AddedCoupler{keyboard, division, move.coupler});
            moves.emplace_back(move.kind == ConsoleMove::Kind::couple
                                   ? MidiTarget{MidiTarget::Kind::control, coupler}
                                   : console.handles.pistonFor({keyboard, division}),
                               0);
        }
    }

    void voice(const Organ& organ, const RenderArguments& arguments, Voicing usual) {
        voicing = std::move(usual);
        if (!arguments.routes.empty())
            voicing.routes = arguments.routes;
        for (const auto& [setting, value] : arguments.voicing)
            setting->in<Voicing>().write(voicing, value);
        // Audio groups alone do not make a file of several pairs.
        pairs = std::ranges::all_of(voicing.routes, &Route::groupOnly) ? std::max(1, voicing.subwooferPair)
                                                                       : voicing.pairs();
        for (const Route& route : arguments.routes)
            if (std::ranges::none_of(voicePipes(organ, {voicing.trims, {route}}), &PipeVoicing::pair))
                throw Error(organ.name,
                            "has no rank, chest or division with \"" + route.text + "\" in its name");
    }

    Voicing voicing;
    ControlStates states;
    std::optional<ConsoleState> players;
    bool draws;
    std::map<int, unsigned> channels;
    std::map<int, bool> swellBoxes;
    std::vector<std::pair<MidiTarget, int>> moves;
};

Depth depthFor(const RenderArguments& arguments, Container container) {
    if (container == Container::flac && arguments.depth == Depth::float32)
        printWarnings({arguments.output + ": FLAC has no floating point, so it gets 24 bits"});
    const bool floats = container == Container::wav || container == Container::ogg;
    return container == Container::flac && arguments.depth != Depth::int16
               ? Depth::int24
               : arguments.depth.value_or(floats ? Depth::float32 : Depth::int24);
}

void warnOf(const std::string& opening, const Unheard& unheard) {
    printWarnings({opening + unheard.what + (unheard.flags.empty() ? "" : "; try " + unheard.flags)});
}

void reportLevel(const RenderArguments& arguments, Depth depth, float peak) {
    if (peak <= 1)
        return;
    const double overDb = dbFromGain(peak);
    printWarnings({arguments.output + ": peaks " + formatFixed(overDb, 1) + " dB over full scale and " +
                   (depth == Depth::float32 ? "will clip when played" : "is clipped") + "; try --gain " +
                   formatFixed(std::floor(arguments.settings.performance.gainDb - overDb), 0)});
}

} // namespace

void render(const InstrumentArguments& instrument, const RenderArguments& arguments) {
    // All that can be refused is, before the slow load.
    const OrganChoice stored = readSettingsFile(arguments.organFile);
    const Settings settings = settingsFor(arguments, stored);
    const Performance& performance = settings.performance;
    LoadOptions options = instrument.options;
    options.joins = arguments.joins;
    Song song = openSong(arguments.song, showProgress);
    SampleSet set = instrument.open();
    song = replayedOn(set.organ, std::move(song));
    ConsoleSetting setting(set.organ, arguments, stored.console);
    for (const auto& input :
         {arguments.song, settings.impulse, arguments.organFile, arguments.temperamentFile})
        refuseToOverwrite(arguments.output, set, input);
    for (const auto& input : arguments.imports)
        refuseToOverwrite(arguments.output, set, input);
    SongRenderer renderer(settings, arguments.setup, {arguments.blockFrames, setting.pairs});
    if (!settings.impulse.empty() && settings.reverb == 0)
        printWarnings({settings.impulse + ": is not heard without an amount; try --reverb 0.3"});
    AtomicFile file(pathFromUtf8(arguments.output));
    constexpr double plainWavBytes = 4e9, longestTailSeconds = 600;
    const bool mayBeLong =
        (song.endSeconds + longestTailSeconds) * arguments.setup.rateHz * 2 * setting.pairs * sizeof(float) >
        plainWavBytes;
    const Container container = containerFor(pathFromUtf8(arguments.output));
    const Depth depth = depthFor(arguments, container);
    AudioWriter writer(file.draft(), arguments.output, static_cast<int>(arguments.setup.rateHz), container,
                       depth, mayBeLong, setting.pairs);

    const auto console = std::make_shared<LiveConsole>(loadAloud(std::move(set), options));
    setting.applyTo(*console);
    if (arguments.channels.empty())
        fitHauptwerkChannels(*console, song);
    console->preferDrawn();
    if (performance.tuning.temperament != Tuning::original)
        printWarnings(console->instrument->pitchWarnings);
    printWarnings(song.warnings);
    for (const Unheard& unheard :
         findUnheard(song, *console, performance.tuning.transpose, performance.sustain))
        warnOf(arguments.song + ": ", unheard);

    const auto [frames, peak, mostVoices] = renderer.play(
        console, song, [&](std::span<const std::span<const float>> channels) { writer.write(channels); },
        showProgress);
    writer.close();
    file.commit();
    reportLevel(arguments, depth, peak);
    if (const auto cause = explainSilence(song, *console, performance.gainDb, peak))
        warnOf(arguments.output + ": is silent, as ", *cause);
    if (const auto& pager = console->instrument->bank->pager)
        printWarnings(pager->faults.lines());
    printLine(arguments.output + ": " + formatFixed(static_cast<double>(frames) / arguments.setup.rateHz, 1) +
              " s, " + (peak > 0 ? "peak " + formatFixed(dbFromGain(peak), 1) + " dB" : "silent") +
              ", at most " + counted(mostVoices, "voice"));
}

} // namespace pallet::cli
