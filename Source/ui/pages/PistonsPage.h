#pragma once

#include "loft/CombinationFiles.h"
#include "ui/console/ConsoleButton.h"

namespace pallet::ui {

/// The stepper, the banks, the crescendo, and the files that keep them.
class PistonsPage final : public juce::Component {
public:
    PistonsPage(Desk& shared, CombinationFiles& files, const WorkKeeper& kept);

    void refresh();
    void resized() override;

private:
    /// A label of the setter's, which a display can be made to follow.
    using Readout = Learnable<PushButton>;
    struct Row {
        std::unique_ptr<juce::Label> heading;
        std::vector<std::pair<juce::Component*, int>> parts; // with their widths
    };

    Row& addRow(const juce::String& heading);
    void addButton(Row& row, MidiTarget target, const juce::String& face = {});
    void addButtons(Row& row, std::initializer_list<int> which);
    void addReadout(Row& row, Setter::Label label);
    void addStepper();
    void addBanks();
    void addCrescendo();
    void addFiles();

    Desk& desk;
    CombinationFiles& combinations;
    const WorkKeeper& keeper;
    juce::Component sheet;
    juce::Viewport viewport;
    std::deque<Row> rows;
    std::vector<Row*> divisionalRows;
    std::vector<std::unique_ptr<ConsoleButton>> buttons;
    std::vector<std::pair<MidiTarget, std::unique_ptr<Readout>>> readouts;
    Learnable<juce::Slider> shoe;
    juce::Label toUndo, toRedo;
    juce::TextEditor fileName;
    PushButton save{"Save"}, load{"Load..."}, import{"Import from GrandOrgue..."};
    std::string shownFile;
    FilePicker picker;
};

} // namespace pallet::ui
