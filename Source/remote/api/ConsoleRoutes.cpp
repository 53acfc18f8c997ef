#include "player/BindingList.h"
#include "player/PanelActions.h"
#include "remote/api/PanelView.h"
#include "remote/api/PartIds.h"
#include "remote/api/PlayerView.h"
#include "remote/api/Routes.h"

namespace pallet::remote {
namespace {

/// A finger holds what springs back by saying so again and again, so a lost link cannot leave it on.
void holdSprung(Console& console, int control, bool held) {
    constexpr float leaseSeconds = 0.6f;
    if (held || console.registration.isDrawn(control))
        console.registration.holdFor(control, held ? leaseSeconds : Registration::tapSeconds);
}

Response drawStop(const Call& call) {
    LiveConsole& console = call.console();
    const int slot = call.index(0, countOf(console.organ.drawstops), "drawstop");
    const MidiTarget part{MidiTarget::Kind::control, console.organ.drawstops[slot].control};
    if (console.organ.drawstops[slot].hidden)
        call.refuseAsUnknown("drawstop");
    if (const bool drawn = call.flag("drawn"); console.handles.springsBack(part))
        holdSprung(console, part.index, drawn);
    else
        console.handles.touch(part, drawn ? Handles::Touch::on : Handles::Touch::off);
    return Response::of(call.view->drawstop(slot));
}

Response workCoupler(const Call& call) {
    LiveConsole& console = call.console();
    const auto part = partWithId(console.handles, call.places[0]);
    if (!part || part->kind != MidiTarget::Kind::control ||
        console.organ.controls[part->index].origin != Control::Origin::addedCoupler)
        call.refuseAsUnknown("coupler");
    Registration& registration = console.registration;
    const bool shown = call.has("shown") ? call.flag("shown") : registration.fittings.shows(part->index);
    if (call.has("drawn") || !call.has("shown"))
        registration.draw(part->index, call.flag("drawn"));
    registration.fittings.show(part->index, shown);
    return done();
}

Response pressButton(const Call& call) {
    const auto part = partWithId(call.console().handles, call.places[0]);
    if (!part || !isButton(*part))
        call.refuseAsUnknown("button");
    call.console().handles.touch(*part, Handles::Touch::toggle);
    return done();
}

Response moveShoe(const Call& call) {
    const auto part = partWithId(call.console().handles, call.places[0]);
    if (!part || !part->isShoe())
        call.refuseAsUnknown("shoe");
    call.console().handles.move(*part, static_cast<float>(call.number("position", 0, 1)));
    return done();
}

Response workFrame(const Call& call) {
    const int number = call.index(0, Slots::frames, "frame", 0);
    Stepper stepper(call.view->console, call.player.work());
    switch (call.choice("act", {"go", "store", "rename", "insert", "delete"})) {
    case 0: call.console().setter.goToFrame(number); break;
    case 1: stepper.store(number); break;
    case 2: stepper.rename(number, call.text("name")); break;
    case 3:
        if (!stepper.hasRoom())
            throw Refusal(409, "The last frame is in use, so there is no room for another.");
        stepper.insertEmpty(number);
        break;
    default: stepper.erase(number);
    }
    return done();
}

const Panel& panelOf(const Call& call) {
    const auto& panels = call.console().instrument->panels.panels;
    return panels[call.index(0, countOf(panels), "panel")];
}

Response workElement(const Call& call) {
    const Panel& panel = panelOf(call);
    const PanelElement& element = panel.elements[call.index(1, countOf(panel.elements), "element")];
    LiveConsole& console = call.console();
    if (element.target.isShoe())
        console.handles.move(element.target, static_cast<float>(call.number("position", 0, 1)));
    else if (!isPressable(element, console.organ))
        throw Refusal(400, "That element cannot be pressed.");
    else if (console.handles.springsBack(element.target) && call.has("held"))
        holdSprung(console, element.target.index, call.flag("held"));
    else
        pressOnPanel(element, call.player, console);
    return done();
}

template <std::string Picture::*file>
Response sendPicture(const Call& call) {
    const Panels& panels = call.console().instrument->panels;
    return pictureFile(panels, panels.pictures[call.index(0, countOf(panels.pictures), "picture", 0)].*file);
}

std::vector<MenuItem> menuOf(const Call& call) {
    const std::string& id = call.places[0];
    if (id == "all")
        return learnableControls(call.view->console);
    if (const auto part = partWithId(call.console().handles, id))
        return learnMenu(call.view->console, *part);
    return call.player.organPistons().menuFor(organNamedBy(call, "menu"));
}

/// By its labels, so that a menu that has changed meanwhile cannot do something else.
Response chooseFromMenu(const Call& call) {
    const MenuItem whole{.items = menuOf(call)};
    const MenuItem* item = &whole;
    for (const std::string& label : call.texts("labels")) {
        const auto found = std::ranges::find(item->items, textOf(label),
                                             [](const MenuItem& each) { return textOf(each.label); });
        if (found == item->items.end())
            throw Refusal(409, "The menu does not have " + textOf(label) + " now.");
        item = &*found;
    }
    if (!item->act || !item->enabled)
        throw Refusal(400, "That line of the menu does nothing.");
    item->act();
    return done();
}

constexpr std::array routesOfConsole{
    Route{"POST", "/drawstops/{slot}", drawStop},
    Route{"POST", "/couplers/{id}", workCoupler},
    Route{"POST", "/buttons/{id}", pressButton},
    Route{"POST", "/shoes/{id}", moveShoe},
    Route{"GET", "/frames", [](const Call& call) { return Response::of(call.view->frames()); }, Route::slow},
    Route{"POST", "/frames/{number}", workFrame},
    Route{"GET", "/panels/{panel}",
          [](const Call& call) { return Response::of(describePanel(call.console(), panelOf(call))); },
          Route::slow},
    Route{"POST", "/panels/{panel}/elements/{element}", workElement},
    Route{"GET", "/pictures/{picture}", sendPicture<&Picture::file>, Route::slow},
    Route{"GET", "/pictures/{picture}/mask", sendPicture<&Picture::mask>, Route::slow},
    Route{"GET", "/menus/{id}", [](const Call& call) { return Response::of(describeMenu(menuOf(call))); },
          Route::slow},
    Route{"POST", "/menus/{id}", chooseFromMenu, Route::slow},
};

} // namespace

std::span<const Route> consoleRoutes() {
    return routesOfConsole;
}

} // namespace pallet::remote
