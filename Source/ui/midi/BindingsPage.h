#pragma once

#include "player/BindingList.h"
#include "player/Player.h"
#include "ui/parts/Fader.h"
#include "ui/parts/Page.h"
#include "ui/parts/RowList.h"
#include "ui/parts/Text.h"
#include "ui/parts/UndoBar.h"

#include <deque>

namespace pallet::ui {

/// One table of all that MIDI works and all that is sent, with an editor for the chosen row.
class BindingsPage final : public Page {
public:
    BindingsPage(std::shared_ptr<LiveConsole> bound, Player& played);

    void refresh() override;
    void resized() override;

private:
    struct NumberBox {
        Text label{plainFont(13)};
        Fader value{juce::Slider::IncDecButtons, juce::Slider::TextBoxLeft};
    };

    void fillList();
    void showChosen();
    void showDevices(const MidiBinding& binding, MidiMap::Way way);
    void addNumber(const BindingNumber& number);
    /// An action that does nothing while no row is chosen.
    [[nodiscard]] std::function<void()> onChosen(std::function<void(const BindingRow&)> act);
    void change(const std::function<void(MidiBinding&)>& edit);

    const std::shared_ptr<LiveConsole> console;
    Player& player;
    std::uint32_t seen = 0;
    std::vector<BindingRow> rows;
    std::vector<std::string> devices; // as listed; the first is any
    std::vector<BindingNumber> numbers;

    TextBox search{"Find a binding", "Find a stop, a device or a number"};
    PushButton learnNew{"Learn a control..."};
    UndoBar undo;
    RowList list{"Every binding", 30};
    Text hint;
    juce::ComboBox device;
    std::deque<NumberBox> boxes;
    PushButton choices{"More choices..."}, learnAgain{"Learn again"}, forget{"Forget"};
};

} // namespace pallet::ui
