#include "app/Devices.h"

namespace pallet::app {
namespace {

juce::XmlElement setupFor(const juce::AudioIODeviceType& type, const juce::String& name) {
    juce::XmlElement setup("DEVICESETUP");
    setup.setAttribute("deviceType", type.getTypeName());
    setup.setAttribute("audioOutputDeviceName", name);
    setup.setAttribute("audioDeviceBufferSize", 256);
    return setup;
}

std::string titleOfCard(const juce::String& type, const juce::String& name) {
    return (type + ": " + name).toStdString();
}

} // namespace

Devices::Devices(Player& played) : player(played) {
    manager.addAudioCallback(this);
    manager.addChangeListener(this);
    findAudio();
    showChoices();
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
            const juce::XmlElement setup = setupFor(*type, name);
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

void Devices::showChoices() {
    AudioChoice::Cards cards;
    for (const juce::AudioIODeviceType* type : manager.getAvailableDeviceTypes())
        for (const juce::String& name : type->getDeviceNames(false))
            cards.names.push_back(titleOfCard(type->getTypeName(), name));
    if (auto* device = manager.getCurrentAudioDevice(); device != nullptr && device->isPlaying()) {
        cards.present = titleOfCard(device->getTypeName(), manager.getAudioDeviceSetup().outputDeviceName);
        cards.blockFrames = device->getCurrentBufferSizeSamples();
        cards.rateHz = device->getCurrentSampleRate();
        std::ranges::copy(device->getAvailableBufferSizes(), std::back_inserter(cards.blockChoices));
    }
    player.audioChoice().show(std::move(cards));
}

/// A tablet's choice. If that card cannot be opened, the one before comes back.
void Devices::takeWish() {
    const auto wish = player.audioChoice().takeWish();
    if (!wish)
        return;
    std::optional<juce::XmlElement> setup;
    for (const juce::AudioIODeviceType* type : manager.getAvailableDeviceTypes())
        for (const juce::String& name : type->getDeviceNames(false))
            if (titleOfCard(type->getTypeName(), name) == wish->name)
                setup = setupFor(*type, name);
    if (const auto present = manager.createStateXml();
        present && wish->name == player.audioChoice().cards().present)
        setup = *present; // with its rate and its channels
    if (!setup)
        return;
    if (wish->blockFrames > 0)
        setup->setAttribute("audioDeviceBufferSize", wish->blockFrames);
    manager.closeAudioDevice();
    askedPairs = 1;
    const juce::String fault = manager.initialise(0, 2, &*setup, false);
    if (manager.getCurrentAudioDevice() != nullptr)
        return player.keepAudioDevice(setup->toString().toStdString());
    player.notify(wish->name + ": cannot be opened. " + fault.toStdString());
    findAudio();
}

void Devices::timerCallback() {
    // Opening JACK anew would undo the player's patching, so a server that has only paused is waited for.
    auto* device = manager.getCurrentAudioDevice();
    const int patienceSeconds =
        device != nullptr && device->getTypeName() == "JACK" && device->isPlaying() ? 60 : 3;
    quietSeconds = callbacks.exchange(0) > 0 ? 0 : quietSeconds + 1;
    if (chosenCardHasCome() || (quietSeconds > 0 && quietSeconds % patienceSeconds == 0))
        findAudio();
    takeWish();
    openPairs();
    showChoices();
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
