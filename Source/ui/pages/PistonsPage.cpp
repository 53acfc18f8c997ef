#include "ui/pages/PistonsPage.h"

#include "ui/Strings.h"

namespace pallet::ui {

PistonsPage::PistonsPage(Desk& shared, CombinationFiles& files, const WorkKeeper& kept)
    : desk(shared), combinations(files), keeper(kept),
      shoe(shared, {MidiTarget::Kind::crescendo}, juce::Slider::LinearHorizontal, juce::Slider::NoTextBox) {
    Row& setting = addRow("Setting");
    addButton(setting, {MidiTarget::Kind::set});
    addButtons(setting, {Setter::regular, Setter::scope, Setter::scoped, Setter::full, Setter::tutti});
    addButton(setting, {MidiTarget::Kind::cancel});
    Row& steps = addRow("Mistakes");
    for (const auto& [button, label] : {std::pair(Setter::undo, &toUndo), {Setter::redo, &toRedo}}) {
        addButtons(steps, {button});
        label->setFont(plainFont(15));
        label->setColour(juce::Label::textColourId, colours::muted);
        steps.parts.emplace_back(label, 230);
    }
    addStepper();
    addCrescendo();
    addFiles();
    addBanks();
    for (const Row& row : rows)
        for (const auto& [part, width] : row.parts)
            sheet.addAndMakeVisible(part);
    viewport.setViewedComponent(&sheet, false);
    viewport.setScrollBarsShown(true, false);
    addAndMakeVisible(viewport);
    refresh();
}

PistonsPage::Row& PistonsPage::addRow(const juce::String& heading) {
    Row& row = rows.emplace_back(Row{std::make_unique<juce::Label>("", heading)});
    row.heading->setFont(engravedFont(16));
    row.heading->setColour(juce::Label::textColourId, colours::brass);
    sheet.addAndMakeVisible(*row.heading);
    return row;
}

void PistonsPage::addButton(Row& row, MidiTarget target, const juce::String& face) {
    auto& button = *buttons.emplace_back(std::make_unique<ConsoleButton>(desk, target, face));
    row.parts.emplace_back(
        &button, std::max(34, plainFont(15).getStringWidth(face.isEmpty() ? button.getTitle() : face) +
                                  (button.isNumbered() ? 8 : 26)));
}

void PistonsPage::addButtons(Row& row, std::initializer_list<int> which) {
    for (const int button : which)
        addButton(row, {MidiTarget::Kind::button, button});
}

void PistonsPage::addReadout(Row& row, Setter::Label label) {
    const MidiTarget target{MidiTarget::Kind::label, label};
    auto& readout = *readouts.emplace_back(target, std::make_unique<Readout>(desk, target, "")).second;
    readout.setTitle(shown(desk.console->handles.title(target)));
    readout.setColour(juce::TextButton::buttonColourId, colours::ink);
    readout.onClick = [this, target, shownBy = &readout] { showLearnMenu(*shownBy, desk.console, target); };
    row.parts.emplace_back(&readout, 56);
}

void PistonsPage::addStepper() {
    Row& stepper = addRow("Stepper");
    addReadout(stepper, Setter::frameLabel);
    addButtons(stepper, {Setter::previous, Setter::next, Setter::current, Setter::insert, Setter::erase});
    for (int digit = 0; digit < 10; ++digit)
        addButton(stepper, {MidiTarget::Kind::button, Setter::digit0 + digit}, juce::String(digit));
    addButtons(addRow("Move silently"), {Setter::home, Setter::back100, Setter::back10, Setter::back1,
                                         Setter::on1, Setter::on10, Setter::on100});
}

void PistonsPage::addBanks() {
    Row& generals = addRow("Generals");
    addReadout(generals, Setter::bankLabel);
    addButtons(generals, {Setter::previousBank, Setter::nextBank});
    for (int number = 0; number < Slots::generals; ++number)
        addButton(generals, {MidiTarget::Kind::general, number}, juce::String(number + 1));
    for (int manual = 0; manual < countOf(desk.console->organ.manuals); ++manual) {
        Row& row = *divisionalRows.emplace_back(&addRow(""));
        for (int button = 0; button < Setter::divisionalButtons; ++button)
            addButton(row, {MidiTarget::Kind::divisional, manual * Setter::divisionalButtons + button},
                      button < Slots::divisionals                ? juce::String(button + 1)
                      : button == Setter::previousDivisionalBank ? "Previous bank"
                                                                 : "Next bank");
    }
}

void PistonsPage::addCrescendo() {
    Row& row = addRow("Crescendo");
    addReadout(row, Setter::stepLabel);
    shoe.setTitle("Crescendo pedal");
    shoe.setRange(0, Slots::steps - 1, 1);
    shoe.onValueChange = [this] {
        desk.console->setter.moveCrescendo(static_cast<float>(shoe.getValue() / shoe.getMaximum()));
    };
    row.parts.emplace_back(&shoe, 170);
    addButtons(row, {Setter::previousStep, Setter::nextStep, Setter::currentStep, Setter::crescendoAdds});
    for (int programme = 0; programme < Slots::programmes; ++programme)
        addButton(row, {MidiTarget::Kind::button, Setter::programmeA + programme},
                  juce::String::charToString('A' + programme));
}

void PistonsPage::addFiles() {
    Row& row = addRow("File");
    fileName.setTitle("The name of the file of combinations");
    fileName.setTextToShowWhenEmpty("A piece or a service", colours::muted);
    fileName.setJustification(juce::Justification::centredLeft);
    save.onClick = [this] { combinations.save(*desk.console, fileName.getText().trim().toStdString()); };
    load.onClick = [this] {
        juce::PopupMenu menu;
        menu.setLookAndFeel(&getLookAndFeel());
        for (const auto& name : combinations.names())
            menu.addItem(shown(name), [this, name] { combinations.load(*desk.console, name); });
        if (menu.getNumItems() == 0)
            menu.addSectionHeader("None has been saved for this organ");
        menu.showMenuAsync(juce::PopupMenu::Options().withTargetComponent(load).withDeletionCheck(*this));
    };
    import.onClick = [this] {
        picker.pick(FilePicker::Want::file, "Import from GrandOrgue", "*.cmb;*.yaml", {},
                    [this](const juce::File& file) {
                        combinations.import(*desk.console, pathFromUtf8(pathOf(file)));
                    });
    };
    row.parts = {{&fileName, 170}, {&save, save.naturalWidth()}, {&load, load.naturalWidth()}};
    addButtons(row, {Setter::previousFile, Setter::nextFile, Setter::saveFile, Setter::browsePrevious,
                     Setter::browseNext, Setter::loadFile});
    row.parts.emplace_back(&import, import.naturalWidth());
}

void PistonsPage::refresh() {
    const LiveConsole& console = *desk.console;
    for (const auto& button : buttons)
        button->refresh();
    for (const auto& [target, readout] : readouts)
        readout->setButtonText(shown(console.handles.text(target)));
    for (std::size_t manual = 0; manual < divisionalRows.size(); ++manual)
        divisionalRows[manual]->heading->setText(
            shown(console.organ.manuals[manual].name + ", " +
                  static_cast<char>('A' + console.setter.divisionalBanks[manual])),
            juce::dontSendNotification);
    toUndo.setText(shown(keeper.toUndo(subjects::combinations)), juce::dontSendNotification);
    toRedo.setText(shown(keeper.toRedo(subjects::combinations)), juce::dontSendNotification);
    shoe.setValue(console.setter.step, juce::dontSendNotification);
    shoe.refreshLearning();
    if (auto name = combinations.current(); name != shownFile) {
        shownFile = std::move(name);
        fileName.setText(shown(shownFile));
    }
}

void PistonsPage::resized() {
    constexpr int left = 132, height = 34, gap = 4;
    const int right = getWidth() - viewport.getScrollBarThickness();
    int y = 0;
    for (const Row& row : rows) {
        row.heading->setBounds(0, y, left - gap, height);
        int x = left;
        for (const auto& [part, width] : row.parts) {
            if (x + width > right && x > left) {
                x = left;
                y += height + gap;
            }
            part->setBounds(x, y, width, height);
            x += width + gap;
        }
        y += height + 3 * gap;
    }
    viewport.setBounds(getLocalBounds());
    sheet.setSize(right, y);
}

} // namespace pallet::ui
