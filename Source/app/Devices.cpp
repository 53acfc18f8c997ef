#include "app/Devices.h"

namespace pallet::app {

Devices::Devices(Player& played) : player(played) {
    manager.addAudioCallback(this);
    manager.addChangeListener(this);
    findAudio();
    startTimer(1000);
}

Devices::~Devices() {
    manager.removeChangeListener(this);
    manager.removeAudioCallback(this);
}

std::unique_ptr<juce::XmlElement> Devices::chosenSetup() const {
    return juce::parseXML(juce::String::fromUTF8(player.audioDevice().c_str()));
}

void Devices::findAudio() {
    manager.closeAudioDevice();
    askedPairs = 1;
    auto types =
        std::vector(manager.getAvailableDeviceTypes().begin(), manager.getAvailableDeviceTypes().end());
    std::ranges::for_each(types, &juce::AudioIODeviceType::scanForDevices);
    if (const auto chosen = chosenSetup())
        manager.initialise(0, 2, chosen.get(), false);
    // Where a JACK server runs, it holds the sound card.
    std::ranges::stable_partition(
        types, [](const juce::AudioIODeviceType* type) { return type->getTypeName() == "JACK"; });
    for (juce::AudioIODeviceType* type : types) {
        auto names = type->getDeviceNames(false);
        names.move(type->getDefaultDeviceIndex(false), 0);
        for (const auto& name : names) {
            if (manager.getCurrentAudioDevice() != nullptr)
                return;
            juce::XmlElement setup("DEVICESETUP");
            setup.setAttribute("deviceType", type->getTypeName());
            setup.setAttribute("audioOutputDeviceName", name);
            setup.setAttribute("audioDeviceBufferSize", 256);
            manager.initialise(0, 2, &setup, false);
            foundByItself = manager.createStateXml();
        }
    }
}

/// Opens as many more channels as the organ's routes need and the device has.
void Devices::openPairs() {
    auto* device = manager.getCurrentAudioDevice();
    const int pairs = player.console()->voicer.pairs;
    if (device == nullptr || pairs <= askedPairs)
        return;
    askedPairs = pairs;
    auto setup = manager.getAudioDeviceSetup();
    setup.outputChannels = device->getActiveOutputChannels();
    const int before = setup.outputChannels.countNumberOfSetBits(),
              channels = device->getOutputChannelNames().size();
    for (int next = setup.outputChannels.getHighestBit() + 1;
         next < channels && setup.outputChannels.countNumberOfSetBits() < 2 * pairs; ++next)
        setup.outputChannels.setBit(next);
    setup.useDefaultOutputChannels = false;
    if (setup.outputChannels.countNumberOfSetBits() > before)
        manager.setAudioDeviceSetup(setup, false);
}

/// Only the player's own choice is kept: a stand-in must not replace the card that was merely unplugged.
void Devices::changeListenerCallback(juce::ChangeBroadcaster* /*source*/) {
    const auto chosen = manager.createStateXml();
    if (chosen && manager.getCurrentAudioDevice() != nullptr &&
        !chosen->isEquivalentTo(foundByItself.get(), true))
        player.keepAudioDevice(chosen->toString().toStdString());
}

/// Brings the list of ALSA devices up to date while another device plays.
bool Devices::chosenCardHasCome() {
    constexpr int scans = 3; // a new card is not ours to open at once
    scansLeft = manager.takeChange() ? scans : std::max(scansLeft - 1, 0);
    for (juce::AudioIODeviceType* type : manager.getAvailableDeviceTypes())
        if (scansLeft > 0 && type->getTypeName() == "ALSA") {
            type->scanForDevices();
            manager.sendChangeMessage();
            const auto chosen = chosenSetup();
            const auto name = chosen ? chosen->getStringAttribute("audioOutputDeviceName") : "";
            return type->getDeviceNames(false).contains(name) &&
                   name != manager.getAudioDeviceSetup().outputDeviceName;
        }
    return false;
}

void Devices::timerCallback() {
    // Opening JACK anew would undo the player's patching, so a server that has only paused is waited for.
    auto* device = manager.getCurrentAudioDevice();
    const int patienceSeconds =
        device != nullptr && device->getTypeName() == "JACK" && device->isPlaying() ? 60 : 3;
    quietSeconds = callbacks.exchange(0) > 0 ? 0 : quietSeconds + 1;
    if (chosenCardHasCome() || (quietSeconds > 0 && quietSeconds % patienceSeconds == 0))
        findAudio();
    openPairs();
    realTime.keepUp();
}

void Devices::audioDeviceAboutToStart(juce::AudioIODevice* device) {
    player.prepare(device->getCurrentSampleRate());
}

void Devices::audioDeviceIOCallbackWithContext(const float* const* /*inputs*/, int /*inputCount*/,
                                               float* const* outputs, int outputCount, int frames,
                                               const juce::AudioIODeviceCallbackContext& /*context*/) {
    ++callbacks;
    RealTime::noteAudioThread();
    player.process({outputs, static_cast<std::size_t>(outputCount)}, static_cast<std::size_t>(frames));
}

} // namespace pallet::app
