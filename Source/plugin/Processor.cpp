#include "plugin/Processor.h"

#include "plugin/Editor.h"

namespace pallet {

Processor::BusesProperties Processor::organBuses() {
    auto buses = BusesProperties().withOutput("Organ", juce::AudioChannelSet::stereo());
    // An LV2 host cannot turn an output off, and would make a track of eighteen channels.
    const bool optional = juce::PluginHostType::getPluginLoadedAs() != wrapperType_LV2;
    for (std::size_t division = 1; optional && division <= Outputs::mostDivisions; ++division)
        buses.addBus(false, "Division " + juce::String(division), juce::AudioChannelSet::stereo(), false);
    return buses;
}

Processor::Processor()
    : AudioProcessor(organBuses()), player({.hasDivisionOutputs = getBusCount(false) > 1}, this),
      parameters(*this, player) {
    const auto first = player.console();
    if (wrapperType != wrapperType_LV2) // whose names are fixed when it is built
        parameters.nameSlots(first->organ);
    namedAfter = first;
    seenEdits = first->setUpRevision();
    tick.emplace(20, [this] { keepHostInStep(); });
}

void Processor::removeListener(juce::AudioProcessorListener* listener) {
    const auto idle = tick ? tick->hold() : std::unique_lock<std::recursive_mutex>();
    AudioProcessor::removeListener(listener);
}

const juce::String Processor::getProgramName(int index) {
    return getNumPrograms() > 1 ? "Program change " + juce::String(index + 1) : "Default";
}

juce::AudioProcessorEditor* Processor::createEditor() {
    return new Editor(*this, player);
}

bool Processor::isBusesLayoutSupported(const BusesLayout& layout) const {
    const auto isStereo = [](const juce::AudioChannelSet& bus) {
        return bus == juce::AudioChannelSet::stereo();
    };
    return layout.inputBuses.isEmpty() && isStereo(layout.getMainOutputChannelSet()) &&
           std::ranges::all_of(layout.outputBuses,
                               [&](const auto& bus) { return bus.isDisabled() || isStereo(bus); });
}

void Processor::feed(SoundChain::Block& block, const juce::MidiBuffer& midi) {
    LiveConsole* console = block.console();
    if (console != nullptr && player.isChosen(*console))
        parameters.applyRequests(*console);
    const bool byParameter = wrapperType == wrapperType_VST3 && console != nullptr;
    for (const auto event : midi) {
        const auto send = [&](MidiMessage sent) {
            if (const auto message = byParameter ? programs.admit(sent, console->midi) : sent)
                block.send(std::max(event.samplePosition, 0), *message);
        };
        if (!readMessage({event.data, static_cast<std::size_t>(event.numBytes)}, send))
            player.noteBrokenSysEx();
    }
    programs.endBlock();
}

void Processor::processBlock(juce::AudioBuffer<float>& buffer, juce::MidiBuffer& midi) {
    buffer.clear();
    std::array<float*, 2 * (1 + Outputs::mostDivisions)> channels{}; // null for a bus that is off
    for (int bus = 0, channel = 0; bus < getBusCount(false) && channel + 2 <= buffer.getNumChannels(); ++bus)
        if (getChannelCountOfBus(false, bus) == 2) {
            channels[2 * bus] = buffer.getWritePointer(channel++);
            channels[2 * bus + 1] = buffer.getWritePointer(channel++);
        }
    const auto frames = static_cast<std::size_t>(channels[0] != nullptr ? buffer.getNumSamples() : 0);
    player.process(channels, frames, isNonRealtime() ? Pace::offline : Pace::live,
                   [&](SoundChain::Block& block) { feed(block, midi); });
    midi.clear();
}

/// The keys are still followed, or one that came up meanwhile would sound for ever.
void Processor::processBlockBypassed(juce::AudioBuffer<float>& buffer, juce::MidiBuffer& midi) {
    processBlock(buffer, midi);
    buffer.clear();
}

void Processor::getStateInformation(juce::MemoryBlock& bytes) {
    if (const auto console = player.console(); player.isChosen(*console))
        parameters.applyRequests(*console);
    const std::string text = player.save(parameters.slots());
    bytes.replaceAll(text.data(), text.size());
}

void Processor::setStateInformation(const void* bytes, int size) {
    if (bytes != nullptr && size > 0)
        player.restore({static_cast<const char*>(bytes), static_cast<std::size_t>(size)});
}

void Processor::restoring(const Session& session) {
    parameters.restore(session);
    programs.noteRestored();
}

void Processor::settingChanged(const Setting& setting) {
    if (!parameters.show(setting) && *setting.stored.key != 0)
        markChanged();
}

void Processor::markChanged() {
    updateHostDisplay(ChangeDetails().withNonParameterStateChanged(true));
}

void Processor::keepHostInStep() {
    player.keepDials();
    const auto console = player.console();
    if (!player.isChosen(*console))
        return;
    if (wrapperType == wrapperType_VST3 && programs.comeToRest(console->midi))
        updateHostDisplay(ChangeDetails().withProgramChanged(true));
    const bool arrived = namedAfter.lock() != console;
    parameters.applyRequests(*console);
    parameters.follow(*console, !arrived);
    const std::uint32_t edits =
        console->setUpRevision() + console->registration.timesStored() + console->voicer.revision();
    const bool edited = std::exchange(seenEdits, edits) != edits;
    if (arrived) {
        namedAfter = console;
        if (wrapperType != wrapperType_LV2)
            parameters.nameSlots(console->organ);
        updateHostDisplay(ChangeDetails().withParameterInfoChanged(true).withNonParameterStateChanged(
            player.takePlayersChange()));
    } else if (edited) {
        markChanged();
    }
}

} // namespace pallet
