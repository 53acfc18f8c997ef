#pragma once

#include "app/RealTime.h"
#include "app/SoundCards.h"
#include "player/Player.h"

namespace pallet::app {

/// Joins the player to the sound card, and keeps looking for one that comes later.
class Devices final : private juce::AudioIODeviceCallback, private juce::ChangeListener, private juce::Timer {
public:
    explicit Devices(Player& played);
    ~Devices() override;

    SoundCards manager;

private:
    void audioDeviceAboutToStart(juce::AudioIODevice* device) override;
    void audioDeviceStopped() override {
        player.noteAudioStopped();
        RealTime::forgetAudioThread();
    }
    void audioDeviceIOCallbackWithContext(const float* const* inputs, int inputCount, float* const* outputs,
                                          int outputCount, int frames,
                                          const juce::AudioIODeviceCallbackContext& context) override;
    void changeListenerCallback(juce::ChangeBroadcaster* source) override;
    void timerCallback() override;
    void findAudio();
    void openPairs();
    void takeWish();
    void showChoices();
    [[nodiscard]] std::unique_ptr<juce::XmlElement> chosenSetup() const;
    bool chosenCardHasCome();

    Player& player;
    int askedPairs = 1;
    RealTime realTime;
    std::atomic<int> callbacks = 0;
    int quietSeconds = 0, scansLeft = 0;
    std::unique_ptr<juce::XmlElement> foundByItself;
};

} // namespace pallet::app
