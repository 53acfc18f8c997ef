#pragma once

#include "app/MidiInputs.h"
#include "app/RealTime.h"
#include "app/SoundCards.h"
#include "dsp/filter/Limiter.h"
#include "recording/AudioRecorder.h"
#include "song/SongPlayer.h"

namespace pallet::app {

/// Joins the processor to the sound card and to every MIDI input, and keeps looking for those that come
/// later.
class Devices final : private juce::AudioIODeviceCallback, private juce::ChangeListener, private juce::Timer {
public:
    explicit Devices(Processor& played);
    ~Devices() override;

    /// 0 while there is no audio device.
    [[nodiscard]] double rateHz() const { return rate; }

    MidiInputs midiInputs;
    SoundCards manager;
    AudioRecorder recorder;
    SongPlayer songPlayer;

private:
    void audioDeviceAboutToStart(juce::AudioIODevice* device) override;
    void audioDeviceStopped() override {
        rate = 0;
        RealTime::forgetAudioThread();
    }
    void audioDeviceIOCallbackWithContext(const float* const* inputs, int inputCount, float* const* outputs,
                                          int outputCount, int frames,
                                          const juce::AudioIODeviceCallbackContext& context) override;
    void changeListenerCallback(juce::ChangeBroadcaster* source) override;
    void timerCallback() override;
    void findAudio();
    void openPairs();
    void record(int pairs, int frames);
    [[nodiscard]] std::unique_ptr<juce::XmlElement> chosenSetup() const;
    bool chosenCardHasCome();
    [[nodiscard]] bool waitsToBePatched() const;
    void gatherMidi(int frames);

    Processor& processor;
    std::atomic<double> rate = 0;
    double preparedRate = 0;
    juce::AudioBuffer<float> block{2 * mostPairs, 1024};
    std::vector<std::pair<std::size_t, MidiMessage>> midi;
    std::array<Limiter, mostPairs + 1> limiters; // the last is the recording's
    int askedPairs = 1;
    RealTime realTime;
    std::atomic<int> callbacks = 0;
    int quietSeconds = 0, scansLeft = 0;
    std::unique_ptr<juce::XmlElement> foundByItself;
};

} // namespace pallet::app
