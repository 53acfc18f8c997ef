#pragma once

#include "dsp/Limiter.h"
#include "output/Recorder.h"
#include "plugin/Processor.h"
#include "song/SongPlayer.h"

#include <juce_audio_devices/juce_audio_devices.h>

namespace pallet::app {

/// Joins the processor to the sound card and to every MIDI input, and keeps looking for those that come
/// later.
class Devices final : private juce::AudioIODeviceCallback,
                      private juce::MidiInputCallback,
                      private juce::ChangeListener,
                      private juce::Timer {
public:
    explicit Devices(Processor& played);
    ~Devices() override;

    /// 0 while there is no audio device.
    [[nodiscard]] double rateHz() const { return rate; }
    [[nodiscard]] juce::StringArray midiInputNames() const;

    juce::AudioDeviceManager manager;
    Recorder recorder;
    SongPlayer songPlayer;

private:
    void audioDeviceAboutToStart(juce::AudioIODevice* device) override;
    void audioDeviceStopped() override { rate = 0; }
    void audioDeviceIOCallbackWithContext(const float* const* inputs, int inputCount, float* const* outputs,
                                          int outputCount, int frames,
                                          const juce::AudioIODeviceCallbackContext& context) override;
    void handleIncomingMidiMessage(juce::MidiInput* source, const juce::MidiMessage& message) override;
    void changeListenerCallback(juce::ChangeBroadcaster* source) override;
    void timerCallback() override;
    void findAudio();
    void findMidi();
    void gatherMidi(int frames);

    Processor& processor;
    std::atomic<double> rate = 0;
    double preparedRate = 0;
    juce::AudioBuffer<float> block{2, 1024};
    juce::MidiBuffer midi;
    Limiter limiter;
    std::mutex midiWriters; // the inputs' threads take turns; the audio thread never asks
    Ring<MidiMessage> incoming{4096};
    std::vector<std::unique_ptr<juce::MidiInput>> midiInputs;
    std::atomic<int> callbacks = 0;
    int quietSeconds = 0;
    std::unique_ptr<juce::XmlElement> foundByItself;
};

} // namespace pallet::app
