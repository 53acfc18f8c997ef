#pragma once

#include <juce_audio_devices/juce_audio_devices.h>

namespace pallet::app {

/// JUCE's device manager, with Pallet's own JACK, and a list of ALSA devices that is made afresh at every
/// scan. JUCE makes it once.
class SoundCards final : public juce::AudioDeviceManager {
public:
    void createAudioDeviceTypes(juce::OwnedArray<juce::AudioIODeviceType>& types) override;

    /// Whether an ALSA card has come or gone since this was last asked. It opens no device.
    bool takeChange();

private:
    static std::vector<int> cardNumbers();

    std::vector<int> cards = cardNumbers();
};

} // namespace pallet::app
