#include "ui/combinations/CouplersPage.h"

namespace pallet::ui {

CouplersPage::Cell::Cell(Desk& desk, const Drawstop& stop, const char* face)
    : control(stop.control), coupler(desk, stop, face) {
    isShown.setTitle("Show " + shown(stop.name));
    isShown.setHasFocusOutline(true);
    isShown.setMouseClickGrabsKeyboardFocus(false);
    isShown.onClick = [this, &fittings = desk.console->registration.fittings] {
        fittings.show(control, isShown.getToggleState());
    };
}

CouplersPage::CouplersPage(Desk& shared) : desk(shared), keyboards(offeredKeyboards(desk.console->organ)) {
    keyboardChoice.setTitle("Keyboard");
    for (const int keyboard : keyboards)
        keyboardChoice.addItem(shown("From the keyboard of " + desk.console->organ.manuals[keyboard].name),
                               keyboard + 1);
    keyboardChoice.onChange = [this] { choose(keyboardChoice.getSelectedId() - 1); };
    keyboardChoice.setSelectedItemIndex(0, juce::sendNotificationSync);
    note.say("Pallet adds these couplers to every organ. Press one to draw it. Tick Show to have it among "
             "the stops of Pallet's console, in the window and on a tablet.");
    addAll(*this, {&keyboardChoice, &note, &scroller});
}

void CouplersPage::choose(int keyboard) {
    const Organ& organ = desk.console->organ;
    rows.clear();
    for (const int division : offeredDivisions(organ)) {
        Row& row = rows.emplace_back();
        row.heading.say(shown(organ.manuals[division].name));
        scroller.content.addAndMakeVisible(row.heading);
        for (int kind = 0; kind < AddedCoupler::kinds; ++kind) {
            const AddedCoupler added{keyboard, division, static_cast<AddedCoupler::Kind>(kind)};
            Cell& cell = row.cells.emplace_back(desk, drawstopOf(organ, added), added.face());
            addAll(scroller.content, {&cell.coupler, &cell.isShown});
        }
    }
    seen = {};
    refresh();
    scroller.resized();
}

void CouplersPage::enter() {
    const Registration& registration = desk.console->registration;
    for (const int keyboard : keyboards)
        for (const int control : addedCouplers(desk.console->organ, keyboard))
            if (registration.isOn(control) && !registration.fittings.shows(control))
                return keyboardChoice.setSelectedId(keyboard + 1, juce::sendNotificationSync);
}

void CouplersPage::refresh() {
    if (const auto now = desk.revision(); std::exchange(seen, now) == now)
        return;
    for (Row& row : rows)
        for (Cell& cell : row.cells) {
            cell.coupler.refresh();
            cell.isShown.setToggleState(desk.console->registration.fittings.shows(cell.control),
                                        juce::dontSendNotification);
        }
}

void CouplersPage::resized() {
    auto area = getLocalBounds();
    auto line = layout::top(area, 40);
    keyboardChoice.setBounds(layout::left(line, 320).reduced(0, 3));
    note.setBounds(line);
    scroller.setBounds(area);
}

int CouplersPage::arrange(int width) {
    constexpr int headingWidth = 134, tickWidth = 68, height = 48;
    const int cellWidth = (width - headingWidth) / AddedCoupler::kinds - layout::gap;
    int y = 0;
    for (Row& row : rows) {
        layout::Box line(0, y, width, height);
        row.heading.setBounds(layout::left(line, headingWidth));
        for (Cell& cell : row.cells) {
            auto own = layout::left(line, cellWidth);
            cell.isShown.setBounds(own.removeFromRight(tickWidth));
            cell.coupler.setBounds(own);
        }
        y += height + layout::gap;
    }
    return std::max(0, y - layout::gap);
}

} // namespace pallet::ui
