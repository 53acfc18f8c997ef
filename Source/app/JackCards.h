#pragma once

#include <juce_audio_devices/juce_audio_devices.h>

namespace pallet::app {

/// The clients of a JACK server that can be played into; null where there is no JACK. JUCE's own would pack
/// the connected ports together, and restart at every repatch. Here a channel keeps its port.
std::unique_ptr<juce::AudioIODeviceType> makeJackCards();

} // namespace pallet::app
