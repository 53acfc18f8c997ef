#include "console/Setter.h"

#include <algorithm>
#include <cmath>

namespace pallet {
namespace {

int wrappedFrame(int number) {
    return (number % Slots::frames + Slots::frames) % Slots::frames;
}

void moveBank(std::atomic<int>& bank, bool forward) {
    bank = std::clamp(bank + (forward ? 1 : -1), 0, Slots::banks - 1);
}

} // namespace

Setter::Setter(const Organ& organ, Registration& worked)
    : divisionalBanks(organ.manuals.size()), registration(worked) {
    for (std::size_t index = 0; index < adds.size(); ++index)
        adds[index] = organ.crescendoAdds.at(index);
}

std::string Setter::nameOf(int button) {
    constexpr std::array<const char*, programmeA> names{
        "Previous",  "Next",          "Current",       "Frame 000", "-1",
        "+1",        "-10",           "+10",           "-100",      "+100",
        "Insert",    "Delete",        "Previous bank", "Next bank", "Tutti",
        "Undo",      "Redo",          "Regular",       "Scope",     "Scoped",
        "Full",      "Keyboards",     "Previous step", "Next step", "Current step",
        "Adds",      "Previous file", "Next file",     "Save file", "Browse back",
        "Browse on", "Load file"};
    return button >= digit0 ? "Digit " + std::to_string(button - digit0)
           : button >= programmeA
               ? "Crescendo " + std::string(1, static_cast<char>('A' + button - programmeA))
               : names[button];
}

void Setter::goToFrame(int number) {
    const int wanted = wrappedFrame(number);
    frame = wanted;
    registration.press(registration.slots.frame(wanted));
}

void Setter::toggleAdds() {
    const auto ticket = registration.log.begin();
    const int chosen = programme;
    adds[chosen] = !adds[chosen];
    registration.log.finish(ticket, adds[chosen] ? StoreLog::Kind::adds : StoreLog::Kind::replaces, chosen);
    layCrescendo();
    registration.noteChange(true);
}

void Setter::layCrescendo() {
    // A builder's first step must not sound before anyone has touched the shoe.
    const bool waits =
        !shoeHasMoved && step == 0 && registration.cameWithTheSet(registration.slots.step(programme, 0));
    int laid = none;
    for (int number = 0; adds[programme] && !waits && number <= step; ++number)
        if (const int slot = registration.slots.step(programme, number); registration.isPlayersOwn(slot))
            laid = slot;
    registration.lay(Registration::crescendoLayer, laid);
}

void Setter::goToStep(int wanted) {
    wanted = std::clamp(wanted, 0, Slots::steps - 1);
    int at = step.exchange(wanted);
    shoeHasMoved = true;
    if (registration.isSetting())
        return registration.press(registration.slots.step(programme, wanted));
    do { // every step that is passed, since each may hold only a few stops
        at += wanted > at ? 1 : wanted < at ? -1 : 0;
        if (!adds[programme])
            registration.recall(registration.slots.step(programme, at));
    } while (at != wanted);
    layCrescendo();
    registration.noteChange();
}

void Setter::moveCrescendo(float position) {
    if (const int wanted = static_cast<int>(std::lround(position * 127)) / 4;
        wanted != step && !registration.isSetting())
        goToStep(wanted);
}

void Setter::press(int button) {
    constexpr std::array strides{-1, 1, -10, 10, -100, 100};
    if (button >= digit0) {
        goToFrame(frame / 10 * 10 + button - digit0);
    } else if (button >= programmeA) {
        programme = button - programmeA;
        layCrescendo();
    } else if (button >= previousFile || button == undo || button == redo) {
        registration.log.finish(registration.log.begin(), StoreLog::Kind::button, button);
    } else if (button == crescendoAdds) {
        toggleAdds();
    } else if (button >= previousStep) {
        goToStep(step + (button == nextStep ? 1 : button == previousStep ? -1 : 0));
    } else if (button == keyboards) {
        registration.fittings.storeTransfers(!isLit(keyboards));
    } else if (button == full) {
        registration.storesAll = !registration.storesAll;
    } else if (button >= regular) {
        registration.storing = static_cast<Registration::Storing>(button - regular);
    } else if (button == tutti && registration.isSetting()) {
        registration.press(registration.slots.tutti());
    } else if (button == tutti) {
        registration.lay(Registration::tuttiLayer, isLit(tutti) ? none : registration.slots.tutti());
    } else if (button >= previousBank) {
        moveBank(bank, button == nextBank);
    } else if (button >= insert) {
        registration.shiftFrames(frame, button == insert);
    } else if (button >= home) {
        frame = button == home ? 0 : wrappedFrame(frame + strides[button - back1]);
    } else {
        goToFrame(frame + (button == next ? 1 : button == previous ? -1 : 0));
    }
    registration.noteChange();
}

bool Setter::isLit(int button) const {
    switch (button) {
    case tutti: return registration.isLaid(Registration::tuttiLayer);
    case full: return registration.storesAll;
    case keyboards: return registration.fittings.storesTransfers();
    case crescendoAdds: return adds[programme];
    default:
        return button == regular + static_cast<int>(registration.storing.load()) ||
               button == programmeA + programme || button == digit0 + frame % 10;
    }
}

int Setter::divisionalSlot(int index) const {
    const int manual = index / divisionalButtons, number = index % divisionalButtons;
    return number < Slots::divisionals
               ? registration.slots.divisional(manual, divisionalBanks[manual], number)
               : none;
}

void Setter::pressDivisional(int index) {
    const int manual = index / divisionalButtons, button = index % divisionalButtons;
    if (button >= Slots::divisionals) {
        moveBank(divisionalBanks[manual], button != previousDivisionalBank);
        return registration.noteChange();
    }
    const std::uint32_t coupled = registration.isSetting() ? 0 : registration.manualsCoupledTo(manual);
    registration.press(divisionalSlot(index));
    for (int other = 0; other < countOf(divisionalBanks); ++other)
        if ((coupled >> other & 1) != 0) // each in its own bank
            registration.press(divisionalSlot(other * divisionalButtons + button));
}

void Setter::pressSlot(int slot) {
    const Slots& slots = registration.slots;
    if (const int manual = slots.manualOf(slot); manual != none) {
        const int place = slot - slots.divisional(manual, 0, 0);
        divisionalBanks[manual] = place / Slots::divisionals;
        pressDivisional(manual * divisionalButtons + place % Slots::divisionals);
    } else if (slot == slots.tutti()) {
        press(tutti);
    } else if (const int place = slot - slots.step(0, 0); place >= 0) {
        programme = place / Slots::steps;
        goToStep(place % Slots::steps);
    } else if (slot >= slots.frame(0) && slot < slots.frame(Slots::frames)) {
        goToFrame(slot - slots.frame(0));
    } else {
        registration.press(slot);
    }
}

} // namespace pallet
