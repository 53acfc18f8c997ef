#pragma once

#include "app/Devices.h"
#include "recording/MidiRecorder.h"
#include "ui/Look.h"

namespace pallet::app {

/// The buttons that record, as audio or as MIDI, and play a MIDI file.
class TransportBar final : public juce::Component {
public:
    TransportBar(Processor& played, Devices& shared);
    ~TransportBar() override { keepMidi(true); }

    /// Plays the file if it is named as MIDI files are, and says whether it was.
    bool playIfSong(const juce::File& file);
    void refresh();
    void resized() override;

private:
    void toggleRecording();
    void recordTo(bool asMidi);
    void keepMidi(bool last);
    void togglePlaying();
    void playSong(const std::string& name);

    Processor& processor;
    Devices& devices;
    ui::PushButton record{"", [this] { toggleRecording(); }}, play{"", [this] { togglePlaying(); }};
    ui::FilePicker picker;
    std::optional<MidiRecorder> midiRecorder;
    std::optional<Song> waitingSong; // for the organ to load
};

} // namespace pallet::app
