#pragma once

#include "player/Player.h"

#include <juce_audio_processors/juce_audio_processors.h>

namespace pallet {

/// A parameter that stands for whichever drawstop or swell pedal the open organ has in that place. The
/// console holds the truth, since pistons and MIDI move it too; a host's change is a request that the console
/// takes once.
class SlotParameter final : public juce::AudioProcessorParameterWithID {
public:
    SlotParameter(const juce::String& id, const juce::String& plainName, bool onOrOff, float usual,
                  int lastPlace = 0);

    float getValue() const override { return value; }
    void setValue(float wanted) override;
    float getDefaultValue() const override { return defaultValue; }
    juce::String getName(int mostCharacters) const override;
    juce::String getText(float shownValue, int mostCharacters) const override;
    float getValueForText(const juce::String& text) const override;
    int getNumSteps() const override { return isSwitch ? 2 : AudioProcessorParameterWithID::getNumSteps(); }
    bool isDiscrete() const override { return isSwitch; }
    bool isBoolean() const override { return isSwitch; }

    /// Fit for the audio thread.
    std::optional<float> takeRequest();
    /// Tells the host where the console stands. With `byHand` it may record that as automation.
    void show(float position, bool byHand);
    void rename(const juce::String& organsName);

private:
    const bool isSwitch;
    const int last; // of its whole-numbered places, if it has such
    const float defaultValue;
    std::atomic<float> value, request = -1;
    mutable std::mutex nameMutex;
    juce::String title;
};

/// Everything that a host can automate. The IDs, their order and their ranges must never change.
class Parameters {
public:
    /// The player's first organ gives the slots their default values.
    Parameters(juce::AudioProcessor& owner, Player& played);

    /// Tells the host of a change that was made by hand. False if the setting has no parameter.
    bool show(const Setting& setting);
    void hold(const Setting& setting, bool held);
    void restore(const Session& session);

    /// Fit for the audio thread.
    void applyRequests(LiveConsole& console);
    void follow(const LiveConsole& console, bool byHand);
    void nameSlots(const Organ& organ);
    [[nodiscard]] HostSlots slots() const;

private:
    struct Automated {
        juce::RangedAudioParameter* parameter;
        bool held = false;
    };

    void addSettings(juce::AudioProcessor& owner, bool ofFirstVersion);
    void tellHost(const Setting& setting);

    Player& player;
    std::map<const Setting*, Automated> settings;
    std::vector<SlotParameter*> swells, stops;
    SlotParameter *frame, *crescendo;
};

} // namespace pallet
