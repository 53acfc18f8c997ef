#pragma once

#include "loft/Loft.h"
#include "player/LiveSettings.h"
#include "player/songs/Arranging.h"
#include "player/songs/Rehearsal.h"

namespace pallet {

/// The song that is open, and how it is played. It waits for an organ that is loading. Faults become notices.
/// Unless marked, calls are for any thread but the audio thread.
class SongDeck {
public:
    static constexpr double slowestTempo = 0.25, fastestTempo = 2;

    /// All times are the song's own, whatever the tempo.
    struct Passage {
        double fromSeconds = 0, toSeconds = 0;

        bool operator==(const Passage&) const = default;
    };
    struct Status {
        std::string location, title; ///< empty while none is open
        bool playing = false;
        double seconds = 0, lengthSeconds = 0, tempo = 1;
        std::optional<Passage> loop;
        std::vector<SongPart> parts;
    };

    SongDeck(const Loft& played, const LiveSettings& inForce, const UserFiles& userFiles, Notices& sink)
        : loft(played), settings(inForce), files(userFiles), notices(sink) {}

    /// A MIDI file, or `demo`. If it cannot be read, the old one stays.
    bool open(const std::string& song);
    void play(const std::string& song);
    /// From where it is, or from the start once it has ended.
    void play();
    /// Fit for the audio thread.
    void pause() { wanted = player.runs = false; }
    /// Pauses, and goes back to the start without moving a stop.
    void stop();
    /// The stops and shoes that the song moves are put as it has them then.
    void seek(double seconds);
    /// 1 is as written.
    void setTempo(double tempo) { player.speed = std::clamp(tempo, slowestTempo, fastestTempo); }
    void loop(std::optional<Passage> wantedPassage);
    /// See SongPart.
    void assign(int lane, std::optional<int> manual);
    [[nodiscard]] Status status() const;

    void tick();
    /// For the audio thread.
    template <class Send>
    void advance(std::size_t frames, double rateHz, Send send) {
        player.advance(frames, rateHz, send);
    }

private:
    /// Where it is to go on from, and what becomes of the registration.
    struct Jump {
        enum class Stops : std::uint8_t { kept, beginAsTheyAre, restored };
        double seconds = 0;
        Stops stops = Stops::kept;
    };

    // These expect the mutex to be held.
    [[nodiscard]] double position() const { return jump ? jump->seconds : player.seconds(); }
    [[nodiscard]] bool isOver() const { return !jump && player.hasEnded(); }
    void goOn();
    void fit(const std::shared_ptr<LiveConsole>& console);
    void warn(const Console& console);
    void keepUp();

    const Loft& loft;
    const LiveSettings& settings;
    const UserFiles& files;
    Notices& notices;
    SongPlayer player;
    std::atomic<bool> wanted = false; // whether it is to play, as soon as it can

    mutable Mutex mutex; // guards the rest, and the cueing
    std::string location;
    Song source;
    std::weak_ptr<LiveConsole> fitted;
    std::string fittedOrgan;
    std::uint32_t fittedMidi = 0;
    std::vector<SongPart> parts;
    std::shared_ptr<const Score> score; // null until it has been arranged
    std::optional<Rehearsal> rehearsal;
    std::optional<Jump> jump;
    std::optional<Passage> passage;
    bool hasWarned = false;
};

} // namespace pallet
