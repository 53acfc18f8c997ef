#include "ui/midi/BindingsPage.h"

#include "ui/parts/Menus.h"

namespace pallet::ui {

BindingsPage::BindingsPage(std::shared_ptr<LiveConsole> bound, Player& played)
    : console(std::move(bound)), player(played), undo(played.work(), subjects::midi) {
    search.onTextChange = [this] {
        list.deselectAllRows();
        fillList();
    };
    search.onCancel = [this] { search.setText({}); };
    learnNew.onClick = [this] { showMenu(learnableControls(console), learnNew); };
    list.nameOfRow = [this](int index) {
        const BindingRow& row = rows[index];
        return shown(row.control + ". " + row.direction + " " + row.device + ": " + row.message);
    };
    list.paintRow = [this](int index, juce::Graphics& g, layout::Box area) {
        const BindingRow& row = rows[index];
        const int width = area.getWidth();
        drawCell(g, shown(row.control), layout::left(area, width * 28 / 100), colours::ivory);
        drawCell(g, shown(row.direction), layout::left(area, 50),
                 row.way == MidiMap::in ? colours::muted : colours::coupler);
        drawCell(g, shown(row.device), layout::left(area, width * 23 / 100), colours::muted);
        drawCell(g, shown(row.message), area, colours::ivory);
    };
    list.onChoose = [this] { showChosen(); };
    device.setTitle("Device");
    device.onChange = [this] {
        if (const int index = device.getSelectedItemIndex(); index >= 0)
            change([&](MidiBinding& binding) { binding.device = devices[index]; });
    };
    choices.onClick = onChosen([this](const BindingRow& row) { showMenu(rowMenu(console, row), choices); });
    learnAgain.onClick = onChosen([this](const BindingRow& row) { console->midi.learn(row.target); });
    learnAgain.setTooltip("What you press next replaces all that this control hears");
    forget.onClick = onChosen([this](const BindingRow& row) { changeBinding(*console, row, {}); });
    addAll(*this, {&search, &learnNew, &undo, &list, &hint, &device, &choices, &learnAgain, &forget});
    showChosen();
}

std::function<void()> BindingsPage::onChosen(std::function<void(const BindingRow&)> act) {
    return [this, act = std::move(act)] {
        if (list.chosen() >= 0)
            act(rows[list.chosen()]);
    };
}

void BindingsPage::change(const std::function<void(MidiBinding&)>& edit) {
    if (list.chosen() < 0 || !rows[list.chosen()].binding)
        return;
    BindingRow& row = rows[list.chosen()];
    MidiBinding wanted = *row.binding;
    edit(wanted);
    changeBinding(*console, row, wanted);
    row.binding = wanted;
}

/// The choice stays with its binding, and is dropped if that has gone, so that Forget never meets another.
void BindingsPage::fillList() {
    const int was = list.chosen();
    const auto before = std::exchange(rows, listBindings(*console, search.words()));
    auto same = rows.end();
    if (was >= 0) {
        const auto isOfSamePart = [&](const BindingRow& row) {
            return row.target == before[was].target && row.way == before[was].way;
        };
        same = std::ranges::find_if(rows, [&](const BindingRow& row) {
            return isOfSamePart(row) && row.binding == before[was].binding;
        });
        if (same == rows.end() && rows.size() == before.size() && isOfSamePart(rows[was]))
            same = rows.begin() + was;
    }
    const int now = same == rows.end() ? -1 : static_cast<int>(same - rows.begin());
    if (now != was)
        list.deselectAllRows();
    list.setCount(countOf(rows));
    list.selectRow(now, true);
    showChosen();
}

void BindingsPage::showDevices(const MidiBinding& binding, MidiMap::Way way) {
    const MidiPorts* ports = player.midiPorts();
    devices = ports == nullptr     ? std::vector<std::string>()
              : way == MidiMap::in ? ports->inputNames()
                                   : ports->outputNames();
    devices.insert(devices.begin(), "");
    if (std::ranges::count(devices, binding.device) == 0)
        devices.push_back(binding.device);
    device.clear(juce::dontSendNotification);
    for (const std::string& name : devices) {
        device.addItem(name.empty() ? "Any device" : shown(name), device.getNumItems() + 1);
        if (name == binding.device)
            device.setSelectedId(device.getNumItems(), juce::dontSendNotification);
    }
}

void BindingsPage::addNumber(const BindingNumber& number) {
    auto& [label, value] = boxes.emplace_back();
    label.say(shown(number.label));
    value.setTitle(shown(number.label));
    value.setTextBoxStyle(juce::Slider::TextBoxLeft, false, 54, layout::rowHeight);
    value.textFromValueFunction = [any = number.zeroIsAny](double shownValue) {
        return any && shownValue == 0 ? "Any" : juce::String(juce::roundToInt(shownValue));
    };
    value.setRange(number.least, number.most, 1);
    value.updateText();
    value.onMove = [this, number, &own = value] {
        change([&](MidiBinding& binding) {
            binding.*number.member = juce::roundToInt(own.getValue()) - number.offset;
        });
    };
    addAll(*this, {&label, &value});
}

void BindingsPage::showChosen() {
    const BindingRow* row =
        list.chosen() >= 0 && list.chosen() < countOf(rows) ? &rows[list.chosen()] : nullptr;
    const bool isBinding = row != nullptr && row->binding;
    if (const auto wanted = isBinding ? numbersOf(*row) : std::vector<BindingNumber>(); wanted != numbers) {
        numbers = wanted;
        boxes.clear();
        for (const BindingNumber& number : numbers)
            addNumber(number);
        resized();
    }
    for (std::size_t index = 0; index < numbers.size(); ++index)
        boxes[index].value.setValue((*row->binding).*numbers[index].member + numbers[index].offset,
                                    juce::dontSendNotification);
    if (isBinding)
        showDevices(*row->binding, row->way);
    device.setVisible(isBinding);
    hint.setVisible(!isBinding);
    hint.say(row == nullptr         ? "Choose a row to change it."
             : row->target.isShoe() ? "This holds until the shoe is learnt."
                                    : "These channels play this manual from songs, hosts and any keyboard "
                                      "that has not been learnt. More choices changes them.");
    choices.setEnabled(row != nullptr);
    learnAgain.setEnabled(row != nullptr && row->way == MidiMap::in);
    forget.setEnabled(isBinding);
}

void BindingsPage::refresh() {
    undo.refresh();
    if (const auto now = console->midi.revision(); std::exchange(seen, now) != now)
        fillList();
}

void BindingsPage::resized() {
    auto area = getLocalBounds();
    auto top = layout::top(area), buttons = layout::bottom(area), editor = layout::bottom(area, 52);
    search.setBounds(layout::left(top, 260));
    layout::fromLeft(top, {&learnNew});
    undo.setBounds(top.removeFromRight(560));
    list.setBounds(area);
    layout::fromLeft(buttons, {&choices, &learnAgain});
    layout::fromRight(buttons, {&forget});
    hint.setBounds(editor);
    device.setBounds(layout::left(editor, 260).removeFromBottom(layout::rowHeight));
    for (auto& [label, value] : boxes) {
        auto box = layout::left(editor, 134);
        value.setBounds(box.removeFromBottom(layout::rowHeight));
        label.setBounds(box);
    }
}

} // namespace pallet::ui
