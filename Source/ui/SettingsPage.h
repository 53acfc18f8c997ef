#pragma once

#include "plugin/Processor.h"
#include "ui/MemoryForm.h"

namespace pallet::ui {

/// A slider that works one of the host's parameters.
class ParameterSlider final : public juce::Slider {
public:
    explicit ParameterSlider(juce::RangedAudioParameter& parameter)
        : Slider(LinearHorizontal, TextBoxRight), attachment(parameter, *this) {
        setTitle(parameter.name);
        setTextValueSuffix(" " + parameter.label);
        setWantsKeyboardFocus(true);
        setHasFocusOutline(true);
    }

private:
    juce::SliderParameterAttachment attachment;
};

class SettingsPage final : public juce::Component {
public:
    explicit SettingsPage(Processor& owner);

    void refresh(const Loft::Status& status);
    void resized() override;

private:
    void chooseRoom();
    void applyLimits();
    /// Each tick box, with the setting that it stands for.
    std::array<std::pair<juce::ToggleButton*, std::atomic<bool>*>, 4> ticks();

    Processor& processor;
    juce::Component content;
    juce::Viewport viewport;
    Form tuning{"Tuning and keys"}, room{"Reverb, for dry sets"}, engine{"Engine"};
    MemoryForm memory;
    juce::ComboBox temperament, voices, threads;
    juce::ParameterAttachment temperamentLink;
    ParameterSlider pitch, transpose, amount;
    PushButton roomChooser{"", [this] { chooseRoom(); }};
    juce::ToggleButton divisionOutputs{"Send each division to its own output"};
    juce::ToggleButton sustain{"The sustain pedal holds keys"},
        highQuality{"Resample in high quality, at a third of the voices"},
        ownFades{"Use the set's own release crossfades"};
    FilePicker picker;
    std::pair<int, int> shownLimits;
};

} // namespace pallet::ui
