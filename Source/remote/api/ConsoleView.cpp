#include "remote/api/ConsoleView.h"

#include "organ/Listing.h"
#include "panel/ShortNames.h"
#include "player/Readouts.h"
#include "remote/api/PanelView.h"
#include "remote/api/PartIds.h"
#include "remote/http/Gate.h"

#include <numeric>

namespace pallet::remote {
namespace {

Json describe(const Stepper::Frame& frame) {
    return {{"number", frame.number}, {"name", frame.name}, {"stored", frame.stored}};
}

std::vector<int> numbersFrom(int first, int count) {
    std::vector<int> numbers(count);
    std::iota(numbers.begin(), numbers.end(), first);
    return numbers;
}

std::string faceOn(const Console& console, MidiTarget button) {
    switch (button.kind) {
    case MidiTarget::Kind::piston: return faceOf(console.organ.pistons[button.index]);
    case MidiTarget::Kind::general: return bankedFace(console, button.index);
    case MidiTarget::Kind::set: return setCaption(console.registration);
    case MidiTarget::Kind::transfer: return faceOfTransfer(console, button);
    case MidiTarget::Kind::divisional: break;
    default: return console.handles.title(button);
    }
    const int place = button.index % Setter::divisionalButtons,
              bank = console.setter.divisionalBanks[button.index / Setter::divisionalButtons];
    return place < Slots::divisionals ? static_cast<char>('A' + bank) + std::to_string(place + 1)
           : place == Setter::previousDivisionalBank ? "<"
                                                     : ">";
}

} // namespace

ConsoleView::ConsoleView(Player& played, std::shared_ptr<LiveConsole> shown)
    : console(std::move(shown)), edition(randomToken().substr(0, 12)), player(played),
      stepper(console, played.work()), faces(shortNames(console->organ)),
      buttons{{MidiTarget::Kind::set}, {MidiTarget::Kind::cancel}}, organ(layOut()), speaks(faces.size()) {
    for (const int own : {Setter::previous, Setter::next, Setter::current, Setter::previousBank,
                          Setter::nextBank, Setter::tutti, Setter::undo, Setter::redo, Setter::regular,
                          Setter::scope, Setter::scoped, Setter::full, Setter::keyboards,
                          Setter::previousStep, Setter::nextStep, Setter::currentStep, Setter::crescendoAdds})
        buttons.push_back({MidiTarget::Kind::button, own});
    for (const int own : numbersFrom(Setter::programmeA, Slots::programmes))
        buttons.push_back({MidiTarget::Kind::button, own});
}

Json ConsoleView::layOut() {
    const auto listed = [&](MidiTarget::Kind kind, const std::vector<int>& indices) {
        Json ids = Json::array();
        for (const int index : indices)
            ids.push_back(idOf(buttons.emplace_back(MidiTarget{kind, index})));
        return ids;
    };
    const Organ& described = console->organ;
    Json divisions = Json::array(), panels = Json::array(), banked = Json::array();
    for (ListedDivision& division : listDivisions(described)) {
        for (int& slot : division.drawstops)
            ++slot;
        divisions.push_back({{"name", division.name},
                             {"drawstops", division.drawstops},
                             {"pistons", listed(MidiTarget::Kind::piston, division.pistons)}});
    }
    for (const Panel& panel : console->instrument->panels.panels)
        panels.push_back(panel.name);
    for (const int manual : listManuals(described))
        banked.push_back(
            {{"name", described.manuals[manual].name},
             {"pistons", listed(MidiTarget::Kind::divisional, numbersFrom(manual * Setter::divisionalButtons,
                                                                          Setter::divisionalButtons))}});
    return {{"name", described.name},
            {"builder", described.builder},
            {"id", idOfFile(console->instrument->location)},
            {"divisions", divisions},
            {"generals", listed(MidiTarget::Kind::piston, listPistons(described, none))},
            {"bankedGenerals", listed(MidiTarget::Kind::general, numbersFrom(0, Slots::generals))},
            {"bankedDivisionals", banked},
            {"mixerPistons", listed(MidiTarget::Kind::piston, listMixerPistons(described))},
            {"keyboards", layOutKeyboards()},
            {"panels", panels}};
}

Json ConsoleView::layOutKeyboards() {
    const Organ& described = console->organ;
    Json all = Json::array();
    for (const int keyboard : offeredKeyboards(described)) {
        Json transfers = Json::array(), divisions = Json::array();
        for (const MidiTarget piston : transferPistons(*console, keyboard))
            transfers.push_back(idOf(buttons.emplace_back(piston)));
        for (const int division : offeredDivisions(described)) {
            Json& row = divisions.emplace_back(Json{{"name", described.manuals[division].name}});
            for (int kind = 0; kind < AddedCoupler::kinds; ++kind) {
                const AddedCoupler coupler{keyboard, division, static_cast<AddedCoupler::Kind>(kind)};
                const Drawstop stop = drawstopOf(described, coupler);
                row["couplers"].push_back({{"id", idOf({MidiTarget::Kind::control, stop.control})},
                                           {"name", stop.name},
                                           {"face", coupler.face()}});
            }
        }
        all.push_back(
            {{"name", described.manuals[keyboard].name}, {"transfers", transfers}, {"divisions", divisions}});
    }
    return all;
}

Json ConsoleView::couplers() const {
    Json drawn = Json::array(), shown = Json::array();
    for (const int control : addedCouplers(console->organ)) {
        if (console->registration.isOn(control))
            drawn.push_back(idOf({MidiTarget::Kind::control, control}));
        if (console->registration.fittings.shows(control))
            shown.push_back(idOf({MidiTarget::Kind::control, control}));
    }
    return {{"drawn", drawn}, {"shown", shown}};
}

ConsoleView::Revision ConsoleView::revision() const {
    return {console->looksRevision(), console->midi.revision(), console->instrument->revision()};
}

Json ConsoleView::drawstop(int slot) const {
    const Drawstop& stop = console->organ.drawstops[slot];
    const MidiTarget part{MidiTarget::Kind::control, stop.control};
    if (!speaks[slot] && console->instrument->isReady(stop))
        speaks[slot] = !console->instrument->isMute(stop);
    return {{"slot", slot + 1},
            {"name", stop.name},
            {"label", stop.label},
            {"face", faces[slot]},
            {"kind", nameOfKind(stop)},
            {"part", idOf(part)},
            {"springsBack", console->handles.springsBack(part)},
            {"ready", speaks[slot].value_or(false)},
            {"added", console->registration.isAdded(stop.control)},
            {"drawn", console->handles.isLit(part)}};
}

Json ConsoleView::button(MidiTarget part) const {
    const ButtonMarks marks = marksOf(*console, part, console->handles.slotOf(part));
    return {{"name", console->handles.title(part)},
            {"face", faceOn(*console, part)},
            {"lit", console->handles.isLit(part)},
            {"empty", marks.holdsNothing},
            {"pressedLast", marks.pressedLast}};
}

Json ConsoleView::shoes() const {
    Json all = Json::array();
    const auto add = [&](MidiTarget part, bool isPedal) {
        all.push_back({{"id", idOf(part)},
                       {"name", console->handles.title(part)},
                       {"isPedal", isPedal},
                       {"position", std::round(1000.0 * console->handles.position(part)) / 1000}});
    };
    add({MidiTarget::Kind::crescendo}, true);
    for (const int enclosure : listEnclosures(console->organ))
        add({MidiTarget::Kind::swell, enclosure}, console->midi.isSwellBox(enclosure));
    return all;
}

Json ConsoleView::sections() const {
    Json all{{"edition", edition},
             {"organ", organ},
             {"drawstops", Json::array()},
             {"shoes", shoes()},
             {"couplers", couplers()},
             {"unusual", allThatIsUnusual(*console, player.settings().performance)},
             {"stepper",
              {{"frame", describe(stepper.present())},
               {"next", describe(stepper.next())},
               {"bank", console->handles.text({MidiTarget::Kind::label, Setter::bankLabel})},
               {"crescendoStep", console->setter.step + 1},
               {"aboutCrescendo", explainCrescendo(console->setter)},
               {"aboutStoring", explainStoring(console->registration)},
               {"revision", console->registration.timesStored() + console->registration.timesRewritten()}}},
             {"looks", looksOfPanels(player, *console)}};
    for (int slot = 0; slot < countOf(console->organ.drawstops); ++slot)
        if (!console->organ.drawstops[slot].hidden)
            all["drawstops"].push_back(drawstop(slot));
    for (const MidiTarget part : buttons)
        all["buttons"][idOf(part)] = button(part);
    return all;
}

Json ConsoleView::frames() const {
    Json all = Json::array();
    for (int number = 0, length = stepper.length(); number < length; ++number) {
        Json& drawn = all.emplace_back(describe(stepper.frame(number)))["draws"] = Json::array();
        for (const DrawnStops& each : stepper.drawnBy(console->registration.slots.frame(number)))
            drawn.push_back({{"division", each.division}, {"stops", each.stops}});
    }
    return all;
}

} // namespace pallet::remote
