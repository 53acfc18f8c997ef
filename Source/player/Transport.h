#pragma once

#include "loft/Loft.h"
#include "player/LiveSettings.h"
#include "recording/AudioRecorder.h"
#include "recording/MidiRecorder.h"
#include "song/SongPlayer.h"

namespace pallet {

/// Plays songs and records, for a front end that has no host to do so. Faults become notices. Unless marked,
/// calls are for any thread but the audio thread.
class Transport {
public:
    enum class Medium : std::uint8_t { audio, midi };

    struct Status {
        bool possible = false; ///< there is an audio device
        bool playing = false, recording = false;
        double playedSeconds = 0, recordedSeconds = 0;
    };

    Transport(const Loft& played, const LiveSettings& inForce, Notices& sink)
        : loft(played), settings(inForce), notices(sink) {}
    ~Transport() { stopRecording(); }
    Transport(const Transport&) = delete;
    Transport& operator=(const Transport&) = delete;

    /// A MIDI file, or `demo`. It waits for an organ that is loading.
    void play(const std::string& song);
    void stop();
    /// It ends any other recording.
    void record(Medium medium, const fs::path& file);
    void stopRecording();
    /// It waits for nothing.
    [[nodiscard]] Status status() const;

    /// 0 while there is no audio device. A recording ends if another rate follows.
    void setRate(double outputRateHz);
    void tick();

    /// For the audio thread.
    template <class Send>
    void advance(std::size_t frames, Send send) {
        if (const double rate = rateHz; rate > 0)
            songPlayer.advance(frames, rate, send);
    }
    [[nodiscard]] AudioRecorder& audioRecorder() { return recorder; }

private:
    void startWaitingSong();
    void keepMidi(bool last);

    const Loft& loft;
    const LiveSettings& settings;
    Notices& notices;
    SongPlayer songPlayer;
    AudioRecorder recorder;
    std::atomic<double> rateHz = 0, midiSeconds = 0;
    std::atomic<bool> songWaits = false, recordsMidi = false;
    std::atomic<bool> stopped = false; // the song itself hears of that only in the next block, if one comes

    Mutex mutex; // guards the rest, and starting and stopping
    std::optional<Song> waitingSong;
    std::optional<MidiRecorder> midiRecorder;
    double recordedRateHz = 0;
};

/// Whether a file is named as MIDI files are.
bool namesASong(const fs::path& file);

} // namespace pallet
