#pragma once

#include "loft/Loft.h"
#include "ui/Form.h"

namespace pallet::ui {

/// How the set is read and held in memory. These choices take a new load, so they wait for the button.
class MemoryForm {
public:
    explicit MemoryForm(Loft& shared);
    void refresh(const Loft::Status& status);

    Form form{"Loading"};

private:
    void showDraft();
    void chooseRanks();

    Loft& loft;
    LoadOptions inForce, draft;
    std::vector<std::string> ranks;
    juce::ComboBox mode, encoding;
    juce::Slider limit{juce::Slider::LinearHorizontal, juce::Slider::TextBoxRight};
    juce::ToggleButton cache{"Keep a cache, for a quick second load"};
    PushButton rankChooser{"", [this] { chooseRanks(); }};
    PushButton reload{"Load again with these choices", [this] { loft.changeOptions(draft); }};
};

} // namespace pallet::ui
