#pragma once

#include "loft/CombinationFiles.h"
#include "ui/parts/Layout.h"
#include "ui/parts/Text.h"

namespace pallet::ui {

/// Saves all the combinations under a name, and loads or imports others.
class FileBar final : public juce::Component {
public:
    FileBar(LiveConsole& worked, CombinationFiles& kept);

    void refresh();
    void resized() override;

private:
    void offerFiles();

    LiveConsole& console;
    CombinationFiles& files;
    std::string shownFile;
    TextBox fileName{"The name of the file of combinations", "A piece or a service"};
    PushButton save{"Save"}, load{"Load...", [this] { offerFiles(); }};
    FilePicker picker;
};

} // namespace pallet::ui
