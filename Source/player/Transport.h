#pragma once

#include "player/songs/SongDeck.h"
#include "recording/AudioRecorder.h"
#include "recording/MidiRecorder.h"

namespace pallet {

/// Plays songs and records, for a front end that has no host to do so. Faults become notices. Unless marked,
/// calls are for any thread but the audio thread.
class Transport {
public:
    using Medium = RecordingMedium;

    struct Status {
        bool possible = false; ///< there is an audio device
        bool recording = false;
        double recordedSeconds = 0;
    };

    Transport(const Loft& played, const LiveSettings& inForce, const UserFiles& userFiles, Notices& sink)
        : songs(played, inForce, userFiles, sink), loft(played), notices(sink) {}
    ~Transport() { stopRecording(); }
    Transport(const Transport&) = delete;
    Transport& operator=(const Transport&) = delete;

    /// It ends any other recording. With both media, the MIDI lies beside the file as a `.mid`.
    void record(Medium medium, const fs::path& file);
    void stopRecording();
    /// Of the latest recording, for the player.
    [[nodiscard]] std::string whereRecorded() const;
    /// It waits for nothing.
    [[nodiscard]] Status status() const;

    /// 0 while there is no audio device. A recording ends if another rate follows.
    void setRate(double outputRateHz);
    void tick();

    /// For the audio thread.
    template <class Send>
    void advance(std::size_t frames, Send send) {
        if (const double rate = rateHz; rate > 0)
            songs.advance(frames, rate, send);
    }
    [[nodiscard]] AudioRecorder& audioRecorder() { return recorder; }

    SongDeck songs;

private:
    void keepMidi(bool last);

    const Loft& loft;
    Notices& notices;
    AudioRecorder recorder;
    std::atomic<double> rateHz = 0, midiSeconds = 0;
    std::atomic<bool> recordsMidi = false;

    mutable Mutex mutex; // guards the rest, and starting and stopping
    std::string whereabouts;
    std::optional<MidiRecorder> midiRecorder;
    double recordedRateHz = 0;
};

} // namespace pallet
