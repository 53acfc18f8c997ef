#include "player/Player.h"

#include "base/Limits.h"
#include "base/Text.h"
#include "player/songs/SongFiles.h"

namespace pallet {
namespace {

/// What was pressed just before a late tick must not be let go at once.
constexpr double longestTickSeconds = 0.06;

void readSlots(const Console& console, HostSlots& slots) {
    const Organ& organ = console.organ;
    for (int slot = 0; slot < std::min(HostSlots::swellCount, countOf(organ.enclosures)); ++slot)
        slots.swells[slot] = console.registration.swell(slot);
    for (int slot = 0; slot < std::min(HostSlots::stopCount, countOf(organ.drawstops)); ++slot)
        if (console.registration.isDrawn(organ.drawstops[slot].control))
            slots.drawn.insert(slot);
        else
            slots.drawn.erase(slot);
}

} // namespace

Player::Player(const Options& wanted, Host* itsHost) : options(wanted), host(itsHost) {
    if (options.standsAlone) {
        ownTransport = std::make_unique<Transport>(loft, live, files, notices);
        ports = std::make_unique<MidiPorts>(loft, chain, files, notices);
        if (const auto session = files.appSession())
            restore(*session);
        autosave.emplace(files, [this] { return save(); });
    }
    if (options.ticksItself)
        ticker.emplace(std::chrono::milliseconds(50), [this] { tick(steadySeconds()); });
}

void Player::prepare(double rateHz) {
    rateHz = std::clamp<double>(rateHz, limits::lowestRateHz, 2 * limits::highestRateHz);
    if (options.standsAlone) {
        ownTransport->setRate(rateHz);
        ports->drain([](MidiMessage /*stale*/) {});
    }
    loft.prepare(rateHz);
    chain.prepare(rateHz);
    prompter.noteAudioDevice(true);
}

void Player::noteAudioStopped() {
    if (options.standsAlone)
        ownTransport->setRate(0);
    prompter.noteAudioDevice(false);
}

SoundChain::Block Player::beginBlock(SoundChain::Channels channels, std::size_t frames, Pace pace) {
    if (pace == Pace::offline) {
        loft.waitUntilLoaded();
        chain.reverb.collect();
    }
    Settings now = live.numbers();
    now.divisionOutputs = now.divisionOutputs && options.hasDivisionOutputs;
    now.metronome.on = now.metronome.on && options.standsAlone;
    AudioRecorder* recorder = options.standsAlone ? &ownTransport->audioRecorder() : nullptr;
    return {chain,
            channels,
            frames,
            now,
            {.pace = pace,
             .limits = options.standsAlone,
             .recorder = recorder,
             .onlyPlayersPairs = !options.standsAlone,
             .dialled = &live}};
}

void Player::playOwnMidi(SoundChain::Block& block, std::size_t frames) {
    if (!options.standsAlone)
        return;
    ports->drain([&](MidiMessage message) { block.send(0, message); });
    if (block.panicked()) {
        ownTransport->songs.pause();
        live.set(settingWithId("metronome"), 0);
    }
    ownTransport->advance(frames, [&](std::size_t frame, MidiMessage message) {
        message.device = MidiMessage::fromSong;
        block.send(frame, message);
    });
}

void Player::panic() {
    if (options.standsAlone)
        ownTransport->songs.pause();
    chain.panic();
}

double Player::tailSeconds() const {
    double seconds = 0;
    const auto instrument = console()->instrument;
    if (instrument->complete())
        for (const Release& release : instrument->bank->releases)
            if (release.usable())
                seconds = std::max(seconds, 1.0 * release.frames / release.rateHz);
    // Hosts ask once, often before the set has loaded, and a pipe that is tuned down rings for longer.
    constexpr double usualSeconds = 6, allowance = 1.25;
    return std::max(usualSeconds, allowance * seconds) +
           (live.numbers().reverb > 0 ? chain.reverb.seconds() : 0);
}

void Player::tick(double nowSeconds) {
    const OneThreadAtATime::Use use(ticking);
    chain.reverb.collect();
    const double elapsedSeconds = nowSeconds - std::exchange(tickedSeconds, nowSeconds);
    console()->registration.elapse(static_cast<float>(std::clamp(elapsedSeconds, 0.0, longestTickSeconds)));
    learning.tick(nowSeconds);
    prompter.tick(nowSeconds);
    changer.tick();
    if (host == nullptr)
        keepDials();
    if (brokenSysEx.exchange(false))
        notices.add(brokenSysExNotice);
    if (options.standsAlone) {
        ports->tick(nowSeconds);
        ownTransport->tick();
        autosave->tick(nowSeconds);
    }
    if (options.unattended)
        seekMissingSet();
    applyRoom(false); // in the app it changes with the organ
}

void Player::seekMissingSet() {
    std::error_code ignored;
    if (const LoftStatus now = status(); now.phase == LoftStatus::Phase::missing && !isChosen(*console()) &&
                                         exists(pathFromUtf8(now.location), ignored))
        open(now.location);
}

std::string Player::save(const std::optional<HostSlots>& slots) {
    const std::scoped_lock lock(documentMutex);
    Session session{loft.choice(), live.all(), slots.value_or(restoredSlots)};
    if (session.organ.settings) // of a set that is not there yet
        session.settings = withOrgansSettings(session.settings, *session.organ.settings);
    session.organ.settings.reset();
    if (const auto present = console(); isChosen(*present))
        readSlots(*present, session.slots);
    for (double& position : session.slots.swells)
        position = std::round(1e4 * position) / 1e4;
    document.store(session);
    return document.text();
}

void Player::restore(std::string_view saved) {
    Session session;
    try {
        const std::scoped_lock lock(documentMutex);
        document = Document(Session::format, saved, "saved state");
        session = document.as<Session>();
        restoredSlots = session.slots;
        session.organ.mirrorsOrganFile &= options.standsAlone;
        session.organ.settings = options.standsAlone ? std::optional(session.settings) : std::nullopt;
        live.setAll(session.settings,
                    options.standsAlone ? std::optional(Setting::Owner::player) : std::nullopt);
        if (document.isNewer())
            notices.add("This state was saved by a newer Pallet. What this one does not understand is kept "
                        "as it is.");
    } catch (const Error&) {
        return files.setAsideState(saved);
    }
    if (host != nullptr)
        host->restoring(session);
    applyLimits();
    loft.restore(session.organ);
    applyRoom(true);
}

void Player::applyLimits() {
    const Settings now = live.numbers();
    loft.setLimits(now.voiceLimit, now.threads);
}

void Player::applyRoom(bool evenIfSame) {
    const std::scoped_lock lock(roomMutex);
    const std::string wanted = live.all().impulse;
    if (std::exchange(room, wanted) == wanted && !evenIfSame)
        return;
    try {
        chain.reverb.setImpulse(wanted);
    } catch (const Error& error) {
        notices.add(std::string(error.what()) + "; the built-in room stands in");
    }
}

void Player::change(const Setting& setting, const std::function<void()>& edit, bool goesOn) {
    if (setting.owner == Setting::Owner::player || !options.standsAlone)
        return edit();
    keeper.with(*console(), [&](WorkTracker& tracker) {
        edit();
        tracker.noteEdit(std::string(setting.shown.group == Setting::Group::ownTemperament
                                         ? titleOf(setting.shown.group)
                                         : setting.name),
                         subjects::settings, goesOn || heldSetting == &setting ? &setting : nullptr);
    });
}

double Player::valueOf(const Setting& setting) const {
    return setting.isIn<LoadOptions>() ? setting.in<LoadOptions>().read(status().options) : get(setting);
}

void Player::keepDials() {
    const auto present = console();
    live.follow(present->dials);
    for (const Setting* setting : live.takeTurned()) {
        change(
            *setting, [] {}, true); // a knob's whole sweep is one step of the undo
        tellHost(*setting);
    }
    if (const auto turn = present->dials.take(Dials::compass)) {
        const Setting& compass = settingOf(Dials::compass);
        set(compass, turned(Dials::compass, valueOf(compass), *turn));
    }
    showDials();
}

void Player::showDials() {
    const auto present = console();
    for (int index = 0; index < Dials::dials; ++index) {
        const auto dial = static_cast<Dials::Dial>(index);
        present->dials.show(dial, readingOf(dial, valueOf(settingOf(dial))));
    }
}

void Player::set(const Setting& setting, double value) {
    if (setting.isIn<LoadOptions>()) {
        LoadOptions wanted = status().options;
        setting.in<LoadOptions>().write(wanted, value);
        return value != valueOf(setting) ? changeOptions(wanted) : void();
    }
    const Setting& temperament = settingWithId("temperament");
    // An offset would not be heard in another temperament.
    const bool choosesOwn =
        setting.shown.group == Setting::Group::ownTemperament && get(temperament) != Tuning::ownTemperament();
    change(setting, [&] {
        live.set(setting, value);
        if (choosesOwn)
            live.set(temperament, Tuning::ownTemperament());
    });
    applyLimits();
    showDials();
    tellHost(setting);
    if (choosesOwn)
        tellHost(temperament);
}

void Player::setOwnTemperament(const Offsets& offsets) {
    const Setting& temperament = settingWithId("temperament");
    change(temperament, [&] {
        for (std::size_t note = 0; note < offsets.size(); ++note)
            live.set(ownTemperamentSettings()[note], offsets[note]);
        live.set(temperament, Tuning::ownTemperament());
    });
    tellHost(ownTemperamentSettings().front());
    tellHost(temperament);
}

void Player::tellHost(const Setting& changed) {
    if (host != nullptr)
        host->settingChanged(changed);
}

void Player::setPath(const Setting& setting, const std::string& path) {
    change(setting, [&] { live.setPath(setting, path); });
    applyRoom(true);
    tellHost(setting);
}

void Player::hold(const Setting& setting, bool held) {
    heldSetting = held ? &setting : nullptr;
    keeper.with(*console(), [](WorkTracker& tracker) { tracker.endStep(); });
    if (host != nullptr)
        host->settingHeld(setting, held);
}

void Player::openOrPlay(const std::string& location) {
    if (ownTransport && namesASong(pathFromUtf8(location)))
        ownTransport->songs.play(location);
    else
        open(location);
}

void Player::toggleRecording() {
    if (ownTransport->status().recording) {
        ownTransport->stopRecording();
        return prompter.tell("Recorded to " + ownTransport->whereRecorded());
    }
    const Preferences wanted = files.preferences();
    const fs::path file = datedRecording(recordingsFolder(wanted), wanted.recordsAs, std::time(nullptr));
    std::error_code ignored; // the recorder names the fault
    create_directories(file.parent_path(), ignored);
    ownTransport->record(wanted.recordsAs, file);
    if (ownTransport->status().recording)
        prompter.tell("Recording to " + ownTransport->whereRecorded());
}

bool Player::writeNow() {
    loft.keepUp();
    const bool written = files.flush();
    loft.keepUp(); // which may now follow the file
    return written && files.flush();
}

void Player::exportWork(const fs::path& file) {
    loft.keepUp();
    try {
        tell(utf8(file) + ": holds your work on " + counted(files.exportTo(file), "organ"));
    } catch (const Error& error) {
        notices.add(error.what());
    }
}

void Player::importWork(const fs::path& file) {
    loft.keepUp();
    try {
        tell(utf8(file) + ": the work on " + counted(files.importFrom(file, keeper.organ()), "organ") +
             " is taken in, and what it replaces is in their histories" +
             (options.standsAlone ? "" : "; this project keeps its own"));
    } catch (const Error& error) {
        notices.add(error.what());
    }
}

std::vector<std::string> Player::warnings() const {
    auto lines = notices.lines();
    if (const auto instrument = console()->instrument; instrument->complete()) {
        std::ranges::copy(instrument->warnings, std::back_inserter(lines));
        if (live.numbers().performance.tuning.temperament != Tuning::original)
            std::ranges::copy(instrument->pitchWarnings, std::back_inserter(lines));
    }
    return lines;
}

void Player::keepAudioDevice(const std::string& description) {
    files.changePreferences(
        [description](Preferences& preferences) { preferences.audioDevice = description; });
}

} // namespace pallet
