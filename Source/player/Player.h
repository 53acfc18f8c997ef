#pragma once

#include "base/Ticker.h"
#include "player/AudioChoice.h"
#include "player/Autosave.h"
#include "player/MidiPorts.h"
#include "player/Prompter.h"
#include "player/Transport.h"
#include "player/VoicingEdits.h"
#include "player/library/OrganPistons.h"

namespace pallet {

/// The whole instrument. A front end gives it MIDI and channels to fill, and shows what it says. Unless
/// marked, calls are for any thread but the audio thread.
class Player {
public:
    struct Options {
        /// With no host it has MIDI ports, a transport and a limiter, and keeps its own session. The built-in
        /// organ then stands in for a saved set that cannot be opened.
        bool standsAlone = false;
        bool hasDivisionOutputs = false;
        /// With no one there to locate it, a saved set that is missing is opened as soon as its disk has
        /// come.
        bool unattended = false;
        /// Otherwise its owner calls `tick`, as a test does with a clock of its own.
        bool ticksItself = true;
        /// A test fills the disk with one of its own.
        WriteQueue::FileWriter writeFile = writeFileAtomically;
        SoundChain::Clock blockClock = steadySeconds;
    };

    /// What a plugin's host must be told. Each is called on the thread that caused it, with no lock held.
    class Host {
    public:
        virtual ~Host() = default;
        /// By hand, and not by `automate` or `restore`.
        virtual void settingChanged(const Setting& setting) = 0;
        virtual void settingHeld(const Setting& setting, bool held) = 0;
        /// The settings are in force, and the organ is about to be.
        virtual void restoring(const Session& session) = 0;
    };

    /// One that stands alone has no host. A host must outlive it.
    explicit Player(const Options& wanted, Host* itsHost = nullptr);

    // Sound

    /// Starts afresh at this rate, or says that the audio has stopped. The audio thread must not be running.
    void prepare(double rateHz);
    void noteAudioStopped();

    /// Fills the channels. `feed(block)` sends the front end's own MIDI; that of the ports and of a song
    /// follows it. For the audio thread. Offline, it first waits for the organ to load.
    template <class Feed>
    void process(SoundChain::Channels channels, std::size_t frames, Pace pace, Feed feed) {
        SoundChain::Block block = beginBlock(channels, frames, pace);
        feed(block);
        playOwnMidi(block, frames);
    }
    void process(SoundChain::Channels channels, std::size_t frames) {
        process(channels, frames, Pace::live, [](SoundChain::Block& /*block*/) {});
    }

    /// These four are fit for the audio thread.
    void panic();
    void noteBrokenSysEx() { brokenSysEx = true; }
    float takePeak() { return chain.takePeak(); }
    float takeLoad() { return chain.takeLoad(); }
    /// How long it may sound after the last key has come up.
    [[nodiscard]] double tailSeconds() const;

    /// All that happens with time: learning, lost keyboards, songs, recordings and the autosave. For one
    /// thread at a time.
    void tick(double nowSeconds);

    // State

    /// The slots that the open organ has are read from it, and the others are kept as given or as last
    /// restored.
    [[nodiscard]] std::string save(const std::optional<HostSlots>& slots = {});
    /// A state that cannot be read is set aside, and changes nothing.
    void restore(std::string_view saved);

    // Settings. Those of an organ are changed by `changeOptions` and `voicingEdits`.

    [[nodiscard]] Settings settings() const { return live.all(); }
    /// These two are fit for the audio thread. The second is for a host's own changes.
    [[nodiscard]] double get(const Setting& setting) const { return live.get(setting); }
    void automate(const Setting& setting, double value) { live.set(setting, value); }
    /// These two also take one of the LoadOptions, for which the organ is loaded again.
    [[nodiscard]] double valueOf(const Setting& setting) const;
    void set(const Setting& setting, double value);
    void setPath(const Setting& setting, const std::string& path);
    /// Makes these the player's own temperament, and chooses it.
    void setOwnTemperament(const Offsets& offsets);
    /// Carries out and keeps what the console's dials have asked for, and shows on them how things stand. The
    /// tick does so, but with a host that is left to it, since it is told of each change.
    void keepDials();
    /// Around a drag, which a host records as one gesture.
    void hold(const Setting& setting, bool held);
    [[nodiscard]] bool offers(const Setting& setting) const {
        return (options.hasDivisionOutputs || !setting.shown.needsDivisionOutputs) &&
               (options.standsAlone || setting.shown.group != Setting::Group::metronome);
    }

    // The organ; see Loft.

    void open(const std::string& location) { loft.open(location); }
    /// Plays the file if it is named as songs are and there is a transport, and else opens it as a set.
    void openOrPlay(const std::string& location);
    void locate(const std::string& location) { loft.locate(location); }
    void changeOptions(const LoadOptions& wanted) { loft.changeOptions(wanted); }
    void wake() { loft.wake(); }
    void waitUntilLoaded() { loft.waitUntilLoaded(); }
    [[nodiscard]] LoftStatus status() const { return loft.status(); }
    [[nodiscard]] std::shared_ptr<LiveConsole> console() const { return loft.console(); }
    /// Fit for the audio thread.
    [[nodiscard]] bool isChosen(const LiveConsole& candidate) const { return loft.isChosen(candidate); }
    bool takePlayersChange() { return loft.takePlayersChange(); }

    [[nodiscard]] std::shared_ptr<VoicingEdits> voicingEdits(const std::shared_ptr<LiveConsole>& voiced) {
        return std::make_shared<VoicingEdits>(voiced, keeper);
    }
    [[nodiscard]] CombinationFiles& combinationFiles() { return combinations; }

    // What the player has stored; see WorkKeeper and UserFiles.

    [[nodiscard]] WorkKeeper& work() { return keeper; }
    /// Of the open organ, the latest first.
    [[nodiscard]] std::vector<std::string> history() const { return files.historyNames(*keeper.organ()); }
    [[nodiscard]] std::optional<HistoryEntry> historyEntry(const std::string& name) const {
        return files.historyEntry(*keeper.organ(), name);
    }
    /// Waits for the disk, and returns whether all is on it. Without this it follows within a moment.
    bool writeNow();
    /// Why some of it is not there yet; empty while all is well.
    [[nodiscard]] std::string savingFault() const { return files.fault(); }
    /// The player is told how it went.
    void exportWork(const fs::path& file);
    void importWork(const fs::path& file);

    [[nodiscard]] LearningGuide& guide() { return learning; }

    // What the player is told

    [[nodiscard]] Prompt prompt() const { return prompter.prompt(); }
    void answer(Prompt::Act act) { prompter.answer(act); }
    /// For a fault that a front end has met.
    void notify(const std::string& notice) { notices.add(notice); }
    /// For what is no fault.
    void tell(const std::string& news) { prompter.tell(news); }
    /// The notices, and then what is wrong with the open set.
    [[nodiscard]] std::vector<std::string> warnings() const;
    void dismissAllNotices() { prompter.dismissAllNotices(); }

    // What front ends keep among the user's files

    [[nodiscard]] std::vector<std::string> recentSets() const { return files.preferences().recent; }
    [[nodiscard]] std::string audioDevice() const { return files.preferences().audioDevice; }
    void keepAudioDevice(const std::string& description);
    [[nodiscard]] AudioChoice& audioChoice() { return audio; }
    [[nodiscard]] Screens screens(const Instrument& instrument) const {
        return files.screens(instrument.location);
    }
    void keepScreens(const Instrument& instrument, const Screens& wanted) {
        files.storeScreens(instrument.location, wanted);
    }

    [[nodiscard]] Preferences preferences() const { return files.preferences(); }
    /// It is called later, and perhaps often.
    void changePreferences(std::function<void(Preferences&)> edit) {
        files.changePreferences(std::move(edit));
    }
    [[nodiscard]] Library& library() { return organs; }
    [[nodiscard]] OrganPistons& organPistons() { return changer; }

    /// Starts a recording under the present date, or ends it, and says where it is. Only if it stands alone.
    void toggleRecording();

    /// Null unless it stands alone.
    [[nodiscard]] Transport* transport() { return ownTransport.get(); }
    [[nodiscard]] MidiPorts* midiPorts() { return ports.get(); }

private:
    SoundChain::Block beginBlock(SoundChain::Channels channels, std::size_t frames, Pace pace);
    void playOwnMidi(SoundChain::Block& block, std::size_t frames);
    void applyLimits();
    void tellHost(const Setting& changed);
    void seekMissingSet();
    void applyRoom(bool evenIfSame);
    void change(const Setting& setting, const std::function<void()>& edit, bool goesOn = false);
    void showDials();

    const Options options;
    Host* const host;
    Notices notices;
    const UserFiles files{[this](const std::string& fault) { notices.add(fault); }, userSettingsFolder(),
                          options.writeFile};
    LiveSettings live;
    WorkKeeper keeper{files, options.standsAlone ? live.organsPart() : WorkTracker::SettingsLink()};
    CombinationFiles combinations{files, keeper, notices};
    SoundChain chain{options.blockClock};
    Loft loft{chain.stage, files, keeper, combinations, notices, options.standsAlone};
    LearningGuide learning{loft, files, keeper};
    Prompter prompter{loft, learning, combinations, files, notices, options.standsAlone};
    Library organs{files};
    OrganPistons changer{loft, organs, files};
    AudioChoice audio;
    std::unique_ptr<Transport> ownTransport;
    std::unique_ptr<MidiPorts> ports;
    std::atomic<bool> brokenSysEx = false;
    OneThreadAtATime ticking;
    double tickedSeconds = 0;

    Mutex documentMutex;
    Document document{Session::format};
    HostSlots restoredSlots;
    std::atomic<const Setting*> heldSetting = nullptr;
    Mutex roomMutex;
    std::string room; // the file that was last tried

    // Last, so that they end first.
    std::optional<Autosave> autosave;
    std::optional<Ticker> ticker;
};

} // namespace pallet
