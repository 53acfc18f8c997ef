#pragma once

#include "console/midi/ProgramParameter.h"
#include "loft/Loft.h"
#include "plugin/Parameters.h"
#include "plugin/Tick.h"
#include "reverb/Reverb.h"

namespace pallet {

/// Pallet as a host sees it.
class Processor final : public juce::AudioProcessor {
public:
    enum class Role : std::uint8_t { plugin, app };

    explicit Processor(Role role = Role::plugin);

    void prepareToPlay(double rateHz, int mostFrames) override;
    void releaseResources() override {}
    void reset() override { panic(); }
    bool isBusesLayoutSupported(const BusesLayout& layout) const override;
    using AudioProcessor::processBlock;
    void processBlock(juce::AudioBuffer<float>& buffer, juce::MidiBuffer& midi) override;
    void processBlockBypassed(juce::AudioBuffer<float>& buffer, juce::MidiBuffer& midi) override;
    using AudioProcessor::processBlockBypassed;
    double getTailLengthSeconds() const override;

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

    /// For the app, whose messages have a device and so cannot go in a MidiBuffer. They are in order. It may
    /// have any number of pairs.
    using TimedMessages = std::span<const std::pair<std::size_t, MidiMessage>>;
    void processLive(std::span<float* const> channels, int frames, TimedMessages messages);
    /// Has the player told, once, that a SysEx was skipped. Any thread.
    void noteBrokenSysEx() { brokenSysEx = true; }

    /// Lifts every key and ends every tail. Any thread.
    void panic() { panicking = true; }
    /// A fault becomes a notice, and the built-in room stands in.
    void setImpulse(const std::string& path);
    /// Tells the host that there is something to save which no parameter shows.
    void markChanged();

    Stage engines;
    Notices notices;
    const UserFiles files{[this](const std::string& fault) { notices.add(fault); }};
    CombinationFiles combinations{files, notices};
    Loft loft;
    Parameters parameters;
    Reverb reverb;
    /// The highest since a reader last set them to 0: of the output, and of a block's time over its length.
    std::atomic<float> peak = 0, load = 0;
    /// Whether a division leaves the main output for its own, where the host has turned that on. It takes the
    /// player's word, since many hosts turn on every output and then listen only to the first.
    std::atomic<bool> divisionOutputs = false;
    juce::Point<int> editorSize;

private:
    static BusesProperties organBuses(Role role);
    void keepUp();
    Outputs outputsOf(juce::AudioBuffer<float>& buffer) const;
    void play(const Outputs& out, std::size_t frames, const juce::MidiBuffer& midi, TimedMessages live);
    void process(const Outputs& out, std::size_t frames, const juce::MidiBuffer& midi, TimedMessages live);

    std::atomic<bool> panicking = false, brokenSysEx = false;
    bool toldOfSysEx = false;
    std::mutex documentMutex;
    Document document{Session::format};
    std::weak_ptr<LiveConsole> namedAfter;
    std::uint32_t seenEdits = 0; // of mappings and combinations
    ProgramParameter programs;
    std::optional<Tick> tick; // last, so that it ends first
};

} // namespace pallet
