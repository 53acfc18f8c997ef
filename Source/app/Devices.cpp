#include "app/Devices.h"

namespace pallet::app {
namespace {

constexpr int midiBufferBytes = 1 << 18, midiEventBytes = 16;

} // namespace

Devices::Devices(Processor& played) : processor(played) {
    midi.ensureSize(midiBufferBytes);
    manager.addAudioCallback(this);
    manager.addChangeListener(this);
    findAudio();
    findMidi();
    startTimer(1000);
}

Devices::~Devices() {
    midiInputs.clear();
    manager.removeChangeListener(this);
    manager.removeAudioCallback(this);
}

void Devices::findAudio() {
    manager.closeAudioDevice();
    auto types =
        std::vector(manager.getAvailableDeviceTypes().begin(), manager.getAvailableDeviceTypes().end());
    std::ranges::for_each(types, &juce::AudioIODeviceType::scanForDevices);
    if (const auto chosen =
            juce::parseXML(juce::String::fromUTF8(processor.loft.files.preferences().audioDevice.c_str())))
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

/// Only the player's own choice is kept: a stand-in must not replace the card that was merely unplugged.
void Devices::changeListenerCallback(juce::ChangeBroadcaster* /*source*/) {
    const auto chosen = manager.createStateXml();
    if (chosen && manager.getCurrentAudioDevice() != nullptr &&
        !chosen->isEquivalentTo(foundByItself.get(), true))
        processor.loft.files.changePreferences(
            [&](Preferences& preferences) { preferences.audioDevice = chosen->toString().toStdString(); });
}

void Devices::findMidi() {
    const auto present = juce::MidiInput::getAvailableDevices();
    // A keyboard that is unplugged with keys down will never lift them.
    if (std::erase_if(midiInputs,
                      [&](const auto& input) { return !present.contains(input->getDeviceInfo()); }) > 0)
        processor.panic();
    for (const auto& device : present)
        if (std::ranges::none_of(
                midiInputs, [&](const auto& input) { return input->getIdentifier() == device.identifier; }))
            if (auto input = juce::MidiInput::openDevice(device.identifier, this))
                midiInputs.emplace_back(std::move(input))->start();
}

juce::StringArray Devices::midiInputNames() const {
    juce::StringArray names;
    for (const auto& input : midiInputs)
        names.add(input->getName());
    return names;
}

void Devices::timerCallback() {
    findMidi();
    constexpr int patienceSeconds = 3;
    quietSeconds = callbacks.exchange(0) > 0 ? 0 : quietSeconds + 1;
    if (quietSeconds > 0 && quietSeconds % patienceSeconds == 0)
        findAudio();
}

void Devices::handleIncomingMidiMessage(juce::MidiInput* /*source*/, const juce::MidiMessage& message) {
    const auto* bytes = message.getRawData();
    if (bytes[0] == MidiMessage::systemReset)
        processor.panic();
    if (message.getRawDataSize() < 2 || bytes[0] >= 0xf0)
        return;
    const MidiMessage plain{bytes[0], bytes[1], message.getRawDataSize() > 2 ? bytes[2] : std::uint8_t{0}};
    const std::scoped_lock lock(midiWriters);
    if (!incoming.push(1, [&](std::size_t /*index*/) { return plain; }))
        processor.panic(); // what was lost may have been a key-up
}

void Devices::audioDeviceAboutToStart(juce::AudioIODevice* device) {
    const double rateNow = device->getCurrentSampleRate();
    if (std::exchange(preparedRate, rateNow) != rateNow && recorder.recording()) {
        recorder.stop();
        processor.loft.notices.add("The recording has stopped, as the sample rate changed.");
    }
    incoming.drain([](MidiMessage /*stale*/) {});
    processor.setRateAndBufferSizeDetails(rateNow, block.getNumSamples());
    processor.prepareToPlay(rateNow, block.getNumSamples());
    limiter = Limiter(rateNow);
    rate = rateNow;
}

void Devices::gatherMidi(int frames) {
    const auto add = [this](std::size_t frame, MidiMessage message) {
        const std::array bytes{message.status, message.number, message.value};
        if (midi.data.size() + midiEventBytes < midiBufferBytes)
            midi.addEvent(bytes.data(), static_cast<int>(bytes.size()), static_cast<int>(frame));
        else
            processor.panic();
    };
    incoming.drain([&](MidiMessage message) { add(0, message); });
    songPlayer.advance(static_cast<std::size_t>(frames), preparedRate, add);
}

void Devices::audioDeviceIOCallbackWithContext(const float* const* /*inputs*/, int /*inputCount*/,
                                               float* const* outputs, int outputCount, int frames,
                                               const juce::AudioIODeviceCallbackContext& /*context*/) {
    ++callbacks;
    for (int done = 0; done < frames; done += block.getNumSamples()) {
        juce::AudioBuffer<float> part(block.getArrayOfWritePointers(), 2,
                                      std::min(block.getNumSamples(), frames - done));
        const int count = part.getNumSamples();
        gatherMidi(count);
        processor.processBlock(part, midi);
        limiter.process(part.getWritePointer(0), part.getWritePointer(1), count);
        recorder.push(part.getReadPointer(0), part.getReadPointer(1), count);
        if (outputCount == 1) {
            part.addFrom(0, 0, part, 1, 0, count);
            part.applyGain(0.5f);
        }
        for (int channel = 0; channel < outputCount; ++channel)
            if (outputs[channel] != nullptr)
                juce::FloatVectorOperations::copyWithMultiply(outputs[channel] + done,
                                                              part.getReadPointer(channel % 2),
                                                              channel < 2 ? 1.0f : 0.0f, count);
    }
}

} // namespace pallet::app
