#pragma once

#include "engine/Pipework.h"
#include "engine/mixing/Subwoofer.h"

namespace pallet {

struct EngineSetup {
    static constexpr int mostVoices = 32768, mostThreads = 64;

    double rateHz = 48000;
    int voiceLimit = 4096;
    int threads = 1;
    std::uint64_t seed = 1;
    bool realTime = false; ///< otherwise it waits for the disk, and makes what it runs out of
};

/// What a host may change at any moment.
struct Performance {
    double gainDb = -15;
    Alignment alignment = Alignment::best;
    Tuning tuning;
    bool sustain = false; ///< whether controller 64 holds keys
    Fades fades = Fades::measured;
    Quality quality = Quality::standard;
    Tails tails = Tails::whole;
    double volume = 1; ///< the share of that gain that a volume pedal lets through

    bool operator==(const Performance&) const = default;
};

/// One organ at one sample rate. The plugin, the app and the command line all drive it the same way: `render`
/// up to an event's frame, `handle` the event, and render on. Making and destroying it allocate; everything
/// else is for the audio thread, and in real time neither allocates, locks nor waits.
class Engine {
public:
    Engine(std::shared_ptr<LiveConsole> played, const EngineSetup& setup);

    void perform(const Performance& wanted);
    /// For a host that renders offline with an engine that was made for real time.
    void allowWaiting(bool allowed) { pipework.allowWaiting(allowed); }
    /// After each block that has a deadline, so that the number of voices follows the load.
    void noteTimeTaken(double seconds) { pipework.load.noteBlock(seconds); }
    /// Before each other block.
    void ignoreTime() { pipework.load.forget(); }
    void handle(MidiMessage message);
    /// Adds the next frames to `out`.
    void render(const Outputs& out, std::size_t frames);

    /// Takes over the keys that were down on the organ before it.
    void adoptKeys(const Engine& previous);
    void liftAllKeys();
    /// Fades every voice, and answers nothing more.
    void retire(double seconds);

    [[nodiscard]] LiveConsole& console() const { return *shared; }
    [[nodiscard]] double rateHz() const { return rate; }
    [[nodiscard]] int voices() const { return static_cast<int>(pool.sounding().size()); }
    /// Whether a key still sounds, or anything is on its way to an end. Effect stops that loop do not count.
    [[nodiscard]] bool ringing();
    [[nodiscard]] bool anyHeld();
    /// The frame after the last that any ended voice reached.
    [[nodiscard]] std::uint64_t endOfSound() const { return lastSoundFrame; }

private:
    void mix(const Outputs& out, std::size_t frames);
    void followKeyboards();
    void noteKeyMove(int lane, int note);
    void replay(MidiMessage move);
    void play(int lane, MidiMessage message);
    void movePedal(int lane, bool down);
    void liftLane(int lane, bool dampTails);
    /// Acts on everything that has changed since the last frame was rendered.
    void settle(bool atOnce = false);
    [[nodiscard]] std::uint64_t nextDue() const {
        return retired ? UINT64_MAX : std::min({action.nextDue(), action.nextBeat(), pipework.nextDue()});
    }

    std::shared_ptr<LiveConsole> shared;
    double rate;
    VoicePool pool;
    Wind wind;
    Mixer mixer;
    Action action;
    Pipework pipework;
    Subwoofer subwoofer;
    Performance performance;
    Glide master;
    SpanBuffer masterGains{};
    ControlStates states;
    HeldKeys keys;
    std::bitset<std::size_t{keyLanes} * midiNotes> unsettledNotes;
    std::array<std::uint32_t, 4> seenRevisions{};
    std::uint32_t seenKeyboards;
    std::uint64_t now = 0, lastSoundFrame = 0;
    bool keysChanged = true, retired = false;
    OneThreadAtATime driver;
};

} // namespace pallet
