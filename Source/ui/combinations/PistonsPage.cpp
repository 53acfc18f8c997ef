#include "ui/combinations/PistonsPage.h"

#include "organ/Listing.h"
#include "player/Readouts.h"
#include "ui/combinations/StepperPage.h"

namespace pallet::ui {

PistonsPage::PistonsPage(Desk& shared, Player& player, const Stepper& frames)
    : Tabs(Bar::above, {"Generals", "Divisionals", "Crescendo", "Couplers", "Keyboards", "For a console"}),
      desk(shared), console(*shared.console), stepper(frames), undo(player.work(), subjects::combinations) {
    addGenerals();
    addDivisionals();
    addCrescendo();
    addKeyboards();
    addTheRest();
    share(undo);
    put("Generals", generals);
    put("Divisionals", divisionals);
    put("Crescendo", crescendo);
    put("Couplers", couplers);
    put("Keyboards", keyboards);
    put("For a console", rest);
}

void PistonsPage::refresh() {
    undo.refresh();
    Tabs::refresh();
}

void PistonsPage::addStoring(ButtonSheet& sheet) {
    sheet.addRow("What Set stores");
    sheet.add({Setter::regular, Setter::scope, Setter::scoped, Setter::full, Setter::keyboards});
    sheet.addNote([this] { return shown(explainStoring(console.registration)); });
}

void PistonsPage::addGenerals() {
    generals.addRow("The set's own");
    for (const int piston : listPistons(console.organ, none))
        if (console.organ.pistons[piston].kind == Piston::Kind::general)
            generals.add(std::make_unique<ConsoleButton>(desk, MidiTarget{MidiTarget::Kind::piston, piston}),
                         46);
    generals.addRow(
        [this] {
            return shown("Bank " + console.handles.text({MidiTarget::Kind::label, Setter::bankLabel}));
        },
        10);
    for (int number = 0; number < Slots::generals; ++number)
        generals.add({MidiTarget::Kind::general, number}, {});
    generals.addNote([] {
        return "To store one, draw its stops, press Set and then its number. Those that are stored are "
               "underlined. The one that was pressed last has a ring, and is lit while the stops stand as it "
               "set them.";
    });
    addStoring(generals);
    generals.addRow("Pressed last");
    generals.addNote([this] {
        const int slot = console.registration.lastGeneral();
        return slot == none ? "None" : describe(stepper.drawnBy(slot), ".  ");
    });
}

void PistonsPage::addDivisionals() {
    std::vector<int> manuals = listManuals(console.organ);
    std::ranges::stable_partition(manuals,
                                  [this](int manual) { return !console.organ.manuals[manual].helper; });
    for (const int manual : manuals) {
        divisionals.addRow(
            [this, manual] {
                return shown(console.organ.manuals[manual].name + ", " +
                             static_cast<char>('A' + console.setter.divisionalBanks[manual]));
            },
            Setter::divisionalButtons);
        for (int button = 0; button < Setter::divisionalButtons; ++button)
            divisionals.add({MidiTarget::Kind::divisional, manual * Setter::divisionalButtons + button},
                            button < Slots::divisionals                ? juce::String(button + 1)
                            : button == Setter::previousDivisionalBank ? "< Bank"
                                                                       : "Bank >");
    }
    addStoring(divisionals);
}

void PistonsPage::addCrescendo() {
    crescendo.addRow("Programme");
    for (int programme = 0; programme < Slots::programmes; ++programme)
        crescendo.add({MidiTarget::Kind::button, Setter::programmeA + programme},
                      juce::String::charToString('A' + programme));
    crescendo.add({Setter::crescendoAdds});
    crescendo.addRow("Steps", Slots::steps / 2);
    for (int step = 0; step < Slots::steps; ++step)
        crescendo.add(std::make_unique<ConsoleButton>(desk, step));
    crescendo.addNote([this] { return shown(explainCrescendo(console.setter)); });
    crescendo.addRow([this] { return "Step " + juce::String(console.setter.step + 1); });
    crescendo.addNote([this] {
        const int slot = console.registration.slots.step(console.setter.programme, console.setter.step);
        return console.registration.combination(slot).empty() ? "Empty"
                                                              : describe(stepper.drawnBy(slot), "\n");
    });
}

void PistonsPage::addKeyboards() {
    if (console.organ.manuals.size() == 1) {
        keyboards.addRow("Keyboards");
        return keyboards.addNote([] { return "This organ has one division, so there is no other to play."; });
    }
    constexpr int mostColumns = 7;
    for (const int keyboard : offeredKeyboards(console.organ)) {
        const auto pistons = transferPistons(console, keyboard);
        keyboards.addRow([this, keyboard] { return shown(console.organ.manuals[keyboard].name + " plays"); },
                         std::min(countOf(pistons), mostColumns));
        for (const MidiTarget piston : pistons)
            keyboards.add(piston, shown(faceOfTransfer(console, piston)));
    }
    keyboards.addNote([] {
        return "Each row is a keyboard, and its lit button is the division that it plays. Next goes round "
               "the manuals, so one piston on your console is enough. Right-click a button to learn a piston "
               "for it.";
    });
    keyboards.addRow("What Set stores");
    keyboards.add({Setter::keyboards});
    keyboards.addNote([] {
        return "While this is lit, each general and frame that you store also remembers which division each "
               "keyboard plays. Those that you stored without it leave the keyboards alone.";
    });
}

void PistonsPage::addTheRest() {
    rest.addRow("For a console");
    rest.addNote([] {
        return "A console may have pistons and displays for these. They work here too, and a right click or "
               "MIDI learn gives one to the console.";
    });
    rest.addRow("Stepper");
    rest.addReadout(Setter::frameLabel);
    for (int digit = 0; digit < 10; ++digit)
        rest.add({MidiTarget::Kind::button, Setter::digit0 + digit}, juce::String(digit));
    rest.addRow("Move silently");
    rest.add({Setter::home, Setter::back100, Setter::back10, Setter::back1, Setter::on1, Setter::on10,
              Setter::on100});
    rest.addRow("Crescendo");
    rest.addReadout(Setter::stepLabel);
    rest.add({Setter::previousStep, Setter::nextStep, Setter::currentStep});
    rest.addRow("Files");
    rest.add({Setter::previousFile, Setter::nextFile, Setter::saveFile, Setter::browsePrevious,
              Setter::browseNext, Setter::loadFile});
    rest.addRow("Changes");
    rest.add({Setter::insert, Setter::erase, Setter::undo, Setter::redo});
}

} // namespace pallet::ui
