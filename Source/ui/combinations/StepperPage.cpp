#include "ui/combinations/StepperPage.h"

namespace pallet::ui {

juce::String describe(const std::vector<DrawnStops>& divisions, const char* separator) {
    juce::StringArray parts;
    for (const auto& [division, stops] : divisions)
        parts.add(shown(division) + ": " + shown(stops));
    return parts.isEmpty() ? "No stops" : parts.joinIntoString(separator);
}

StepperPage::StepperPage(Stepper& frames, Player& player)
    : stepper(frames), files(*frames.console, player.combinationFiles()),
      undo(player.work(), subjects::combinations) {
    list.paintRow = [this](int number, juce::Graphics& g, layout::Box area) { paintFrame(number, g, area); };
    list.nameOfRow = [this](int number) {
        const Stepper::Frame frame = stepper.frame(number);
        return shown(threeDigits(number) + (frame.name.empty() ? "" : " " + frame.name) +
                     (frame.stored ? "" : ", empty") +
                     (number == present       ? ", now"
                      : number == present + 1 ? ", next"
                                              : ""));
    };
    list.onChoose = [this] { showChosen(); };
    list.onOpen = [this](int number) { stepper.console->setter.goToFrame(number); };
    goTo.onClick = editing(list.onOpen);
    name.onEnter = name.onFocusLost = [this] { keepName(); };
    name.onCancel = [this] { name.setText(shown(chosen.name), false); };
    name.setInputRestrictions(120);
    edit.setClickingTogglesState(true);
    store.onClick = editing([this](int number) { stepper.store(number); });
    insert.onClick = editing([this](int number) { stepper.insertEmpty(number); });
    copy.onClick = editing([this](int number) { stepper.copyToNext(number); }, 1);
    up.onClick = editing([this](int number) { stepper.move(number, number - 1); }, -1);
    down.onClick = editing([this](int number) { stepper.move(number, number + 1); }, 1);
    erase.onClick = editing([this](int number) { stepper.erase(number); });
    store.setTooltip("Store the stops that are drawn now in the chosen frame");
    insert.setTooltip("Put an empty frame before the chosen one");
    copy.setTooltip("Put a copy after the chosen frame");
    erase.setColour(juce::TextButton::textColourOffId, colours::reed);
    scroller.content.addAndMakeVisible(drawn);
    addAll(*this, {&files, &undo, &list, &heading, &name, &scroller, &goTo, &edit, &store, &insert, &copy,
                   &up, &down, &erase});
    showEditing();
}

std::function<void()> StepperPage::editing(std::function<void(int number)> change, int further) {
    return [this, change = std::move(change), further] {
        keepName();
        name.giveAwayKeyboardFocus();
        const int number = chosen.number;
        change(number);
        refresh();
        list.selectRow(std::clamp(number + further, 0, Slots::frames - 1));
    };
}

void StepperPage::showEditing() {
    for (PushButton* button : {&store, &insert, &copy, &up, &down, &erase})
        button->setVisible(edit.getToggleState());
}

void StepperPage::leave() {
    keepName();
    edit.setToggleState(false, juce::dontSendNotification);
    showEditing();
}

void StepperPage::keepName() {
    if (name.words() == shown(chosen.name).trim().toStdString())
        return;
    chosen.name = name.words();
    stepper.rename(chosen.number, chosen.name);
}

void StepperPage::showChosen() {
    const int number = list.chosen() >= 0 ? list.chosen() : chosen.number;
    if (number != chosen.number)
        keepName();
    const Stepper::Frame before = std::exchange(chosen, stepper.frame(number));
    if (before.number != number || before.name != chosen.name)
        name.setText(shown(chosen.name), false);
    heading.say("Frame " + shown(threeDigits(number)));
    drawn.say(chosen.stored
                  ? describe(stepper.drawnBy(stepper.console->registration.slots.frame(number)), "\n\n")
                  : "This frame is empty, so it changes nothing.\n\nTo store the stops that are drawn in it, "
                    "press Set and then Store this frame, below.");
    scroller.resized();
    up.setEnabled(number > 0);
    down.setEnabled(number + 1 < Slots::frames);
    for (PushButton* button : {&insert, &copy})
        button->setEnabled(stepper.hasRoom());
}

void StepperPage::refresh() {
    files.refresh();
    undo.refresh();
    const Registration& registration = stepper.console->registration;
    goTo.setButtonText(registration.isSetting() ? "Store this frame" : "Go to this frame");
    const std::array now{registration.revision(), registration.timesStored(), registration.timesRewritten()};
    const int frame = stepper.console->setter.frame;
    const bool hasMoved = std::exchange(present, frame) != frame;
    if (std::exchange(seen, now) == now && !hasMoved)
        return;
    list.setCount(std::min(Slots::frames, std::max(stepper.length(), chosen.number + 2)));
    if (hasMoved && present < list.getModel()->getNumRows() && !name.hasKeyboardFocus(true)) {
        list.scrollToEnsureRowIsOnscreen(std::min(present + 2, Slots::frames - 1));
        list.scrollToEnsureRowIsOnscreen(present);
        list.selectRow(present, true);
    }
    showChosen();
}

void StepperPage::paintFrame(int number, juce::Graphics& g, layout::Box area) const {
    const Stepper::Frame frame = stepper.frame(number);
    const auto sign = layout::left(area, 46).reduced(0, 9);
    const bool isNow = number == present;
    if (isNow || number == (present + 1) % Slots::frames) {
        g.setColour(colours::brass);
        isNow ? g.fillRoundedRectangle(sign.toFloat(), 4) : g.drawRoundedRectangle(sign.toFloat(), 4, 1);
        g.setColour(isNow ? colours::ink : colours::brass);
        g.setFont(plainFont(14));
        g.drawText(isNow ? "Now" : "Next", sign, juce::Justification::centred);
    }
    const auto dim = colours::muted.withAlpha(0.6f);
    area.removeFromLeft(4);
    drawCell(g, shown(threeDigits(number)), layout::left(area, 42), frame.stored ? colours::brass : dim,
             plainFont(19));
    if (!frame.name.empty())
        drawCell(g, shown(frame.name), area.removeFromTop(22).withTrimmedTop(3), colours::ivory,
                 plainFont(17));
    const int slot = stepper.console->registration.slots.frame(number);
    drawCell(g, frame.stored ? describe(stepper.drawnBy(slot), ".  ") : "Empty", area,
             frame.stored ? colours::muted : dim, plainFont(13));
}

void StepperPage::resized() {
    auto area = getLocalBounds();
    auto top = layout::top(area), bottom = layout::bottom(area);
    files.setBounds(layout::left(top, 380));
    undo.setBounds(top.removeFromRight(560));
    auto side = layout::right(area, getWidth() / 3);
    list.setBounds(area);
    heading.setBounds(layout::top(side, 26));
    name.setBounds(layout::top(side));
    scroller.setBounds(side);
    goTo.setBounds(layout::right(bottom, side.getWidth()));
    layout::fromLeft(bottom, {&edit, &store, &insert, &copy, &up, &down});
    layout::fromRight(bottom, {&erase});
}

} // namespace pallet::ui
