#pragma once

#include "support/Test.h"

#include <juce_audio_processors/juce_audio_processors.h>

namespace juce {
/// JUCE's public way to run the loop for a while needs modal loops, which a plugin must be built without.
bool dispatchNextMessageOnSystemQueue(bool returnIfNoPendingMessages);
} // namespace juce

namespace pallet::test {

/// Plays one block, and returns its channels.
inline Channels playBlock(juce::AudioProcessor& processor, std::size_t frames,
                          const std::vector<std::pair<int, MidiMessage>>& events = {}) {
    juce::AudioBuffer<float> buffer(processor.getTotalNumOutputChannels(), static_cast<int>(frames));
    for (int channel = 0; channel < buffer.getNumChannels(); ++channel) // hosts hand over whatever was there
        std::fill_n(buffer.getWritePointer(channel), frames, 9.0f);
    juce::MidiBuffer midi;
    for (const auto& [frame, message] : events)
        midi.addEvent(juce::MidiMessage(message.status, message.number, message.value), frame);
    processor.processBlock(buffer, midi);
    Channels audio;
    for (int channel = 0; channel < buffer.getNumChannels(); ++channel)
        audio.emplace_back(buffer.getReadPointer(channel), buffer.getReadPointer(channel) + frames);
    return audio;
}

inline void prepare(juce::AudioProcessor& processor, double rateHz = rate, int blockFrames = 512) {
    if (dynamic_cast<juce::AudioPluginInstance*>(&processor) == nullptr) // a wrapper would
        processor.setRateAndBufferSizeDetails(rateHz, blockFrames);
    processor.prepareToPlay(rateHz, blockFrames);
}

inline juce::MemoryBlock stateOf(juce::AudioProcessor& processor) {
    juce::MemoryBlock bytes;
    processor.getStateInformation(bytes);
    return bytes;
}

inline void restore(juce::AudioProcessor& processor, const juce::MemoryBlock& state) {
    processor.setStateInformation(state.getData(), static_cast<int>(state.getSize()));
}

/// The least that a host could have saved for this set.
inline juce::MemoryBlock stateOpening(const std::string& location, const std::string& more = {}) {
    const auto text = R"({"format": "pallet-session", "version": 1, "gainDb": 0, )" + more +
                      R"("organ": {"location": ")" + location + "\"}}";
    return {text.data(), text.size()};
}

inline void runMessageLoop(int milliseconds) {
    const auto end = juce::Time::getMillisecondCounterHiRes() + milliseconds;
    for (bool busy = true; busy || juce::Time::getMillisecondCounterHiRes() < end;) {
        busy = juce::dispatchNextMessageOnSystemQueue(true) &&
               juce::Time::getMillisecondCounterHiRes() < end + 1000;
        if (!busy)
            juce::Thread::sleep(1);
    }
}

class WithJuce : public PrivateFolders {
protected:
    /// As an application JUCE handles X errors, of which a display with no window manager gives several.
    static void SetUpTestSuite() {
        juce::JUCEApplicationBase::createInstance = []() -> juce::JUCEApplicationBase* { return nullptr; };
    }

    juce::ScopedJuceInitialiser_GUI juce;
};

} // namespace pallet::test
