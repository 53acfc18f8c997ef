#pragma once

#include "console/midi/ProgramParameter.h"
#include "plugin/Parameters.h"
#include "plugin/Tick.h"

namespace pallet {

/// The Player as a host sees it: buses, parameters and programs.
class Processor final : public juce::AudioProcessor, private Player::Host {
public:
    Processor();

    void prepareToPlay(double rateHz, int /*mostFrames*/) override { player.prepare(rateHz); }
    void releaseResources() override {}
    void reset() override { player.panic(); }
    bool isBusesLayoutSupported(const BusesLayout& layout) const override;
    using AudioProcessor::processBlock;
    void processBlock(juce::AudioBuffer<float>& buffer, juce::MidiBuffer& midi) override;
    void processBlockBypassed(juce::AudioBuffer<float>& buffer, juce::MidiBuffer& midi) override;
    using AudioProcessor::processBlockBypassed;
    double getTailLengthSeconds() const override { return player.tailSeconds(); }

    void getStateInformation(juce::MemoryBlock& bytes) override;
    void setStateInformation(const void* bytes, int size) override;

    const juce::String getName() const override { return "Pallet"; }
    bool acceptsMidi() const override { return true; }
    bool producesMidi() const override { return false; }
    bool hasEditor() const override { return true; }
    juce::AudioProcessorEditor* createEditor() override;
    int getNumPrograms() override { return wrapperType == wrapperType_VST3 ? ProgramParameter::count : 1; }
    int getCurrentProgram() override { return getNumPrograms() > 1 ? programs.shown() : 0; }
    void setCurrentProgram(int index) override { programs.show(index); }
    const juce::String getProgramName(int index) override;
    void changeProgramName(int /*index*/, const juce::String& /*name*/) override {}
    /// A wrapper does this as it is destroyed, and must not be called afterwards.
    void removeListener(juce::AudioProcessorListener* listener) override;

    Player player;

private:
    static BusesProperties organBuses();
    void settingChanged(const Setting& setting) override;
    void settingHeld(const Setting& setting, bool held) override { parameters.hold(setting, held); }
    void restoring(const Session& session) override;
    /// Tells the host that there is something to save which no parameter shows.
    void markChanged();
    void keepHostInStep();
    void feed(SoundChain::Block& block, const juce::MidiBuffer& midi);

    Parameters parameters;
    std::weak_ptr<LiveConsole> namedAfter;
    std::uint32_t seenEdits = 0; // of mappings and combinations
    ProgramParameter programs;
    std::optional<Tick> tick; // last, so that it ends first
};

} // namespace pallet
