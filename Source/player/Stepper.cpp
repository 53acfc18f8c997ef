#include "player/Stepper.h"

#include "base/Text.h"
#include "organ/Listing.h"
#include "panel/ShortNames.h"

namespace pallet {
namespace {

/// Empty where a combination leaves the keyboards alone.
std::string transfersIn(const Organ& organ, const std::vector<std::optional<bool>>& drawn) {
    std::string words;
    bool holdsAny = false;
    for (int control = 0; control < countOf(drawn); ++control) {
        if (organ.controls[control].origin != Control::Origin::transfer || !drawn[control])
            continue;
        holdsAny = true;
        if (drawn[control] == true)
            words.append(words.empty() ? "" : ", ").append(organ.controls[control].name);
    }
    return holdsAny && words.empty() ? "each plays its own division" : words;
}

} // namespace

Stepper::Stepper(std::shared_ptr<LiveConsole> stepped, WorkKeeper& kept)
    : console(std::move(stepped)), keeper(kept), stopNames(shortNames(console->organ)) {}

Stepper::Frame Stepper::frame(int number) const {
    const Registration& registration = console->registration;
    const int slot = registration.slots.frame(number);
    return {number, registration.names.of(slot),
            registration.isPlayersOwn(slot) && !registration.combination(slot).empty()};
}

bool Stepper::isInUse(int number) const {
    const Frame own = frame(number);
    return own.stored || !own.name.empty();
}

int Stepper::length() const {
    constexpr int emptyOnes = 10;
    int last = Slots::frames - 1;
    const int present = console->setter.frame % last; // on the very last, it waits for 000
    while (last > present && !isInUse(last))
        --last;
    return std::min(last + 1 + emptyOnes, Slots::frames);
}

std::vector<DrawnStops> Stepper::drawnBy(int slot) const {
    const Organ& organ = console->organ;
    std::vector<std::optional<bool>> drawn(organ.controls.size());
    int leftAlone = 0;
    for (const auto& [control, on] : console->registration.combination(slot))
        drawn[control] = on != organ.controls[control].inverted;
    std::vector<DrawnStops> divisions(organ.manuals.size() + 1);
    const auto list = [&](int manual, const std::string& name) {
        auto& [division, stops] = manual == none ? divisions.back() : divisions[manual];
        division = manual == none ? "Whole organ" : organ.manuals[manual].name;
        stops += (stops.empty() ? "" : ", ") + name;
    };
    for (const int index : listDrawstops(organ)) {
        const Drawstop& stop = organ.drawstops[index];
        if (!drawn[stop.control] && stop.speaks() && !stop.hidden && stop.partOfRegistration &&
            console->registration.covers(slot, stop.control))
            ++leftAlone;
        if (drawn[stop.control] == true && !stop.hidden && stop.partOfRegistration)
            list(stop.manual, stopNames[index]);
    }
    for (const int coupler : addedCouplers(organ))
        if (drawn[coupler] == true)
            list(organ.controls[coupler].manual, drawstopOf(organ, addedCouplerAt(organ, coupler)).name);
    std::erase(divisions, DrawnStops());
    if (const std::string transfers = transfersIn(organ, drawn); !transfers.empty())
        divisions.push_back({"Keyboards", transfers});
    if (leftAlone > 0 && !console->registration.combination(slot).empty())
        divisions.insert(divisions.begin(), {"Leaves alone", counted(leftAlone, "stop")});
    return divisions;
}

void Stepper::rename(int number, const std::string& name) {
    keeper.with(*console, [&](WorkTracker& tracker) { tracker.nameFrame(number, printable(trim(name))); });
}

void Stepper::store(int number) {
    keeper.with(*console, [&](WorkTracker& /*tracker*/) {
        console->registration.store(console->registration.slots.frame(number));
        console->registration.noteChange();
    });
}

void Stepper::reorder(const std::string& cause, const WorkTracker::FrameOrder& order) {
    keeper.with(*console, [&](WorkTracker& tracker) { tracker.reorderFrames(cause, order); });
}

void Stepper::insertEmpty(int number) {
    if (hasRoom())
        reorder("Insert frame " + threeDigits(number), {[=](int to) {
                    return to < number ? to : to == number ? none : to - 1;
                }});
}

void Stepper::copyToNext(int number) {
    if (hasRoom())
        reorder("Copy frame " + threeDigits(number), {[=](int to) { return to <= number ? to : to - 1; }});
}

void Stepper::move(int from, int to) {
    if (from == to || to < 0 || to >= Slots::frames)
        return;
    const auto sourceOf = [=](int place) {
        const bool passed = place >= std::min(from, to) && place <= std::max(from, to);
        return place == to ? from : !passed ? place : from < to ? place + 1 : place - 1;
    };
    reorder("Move frame " + threeDigits(from) + " to " + threeDigits(to), {sourceOf});
}

void Stepper::erase(int number) {
    reorder("Delete frame " + threeDigits(number), {[=](int to) { return to < number ? to : to + 1; }});
}

} // namespace pallet
