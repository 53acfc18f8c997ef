#include "sets/layout/Drawstops.h"

#include "base/Numbers.h"
#include "sets/layout/FirstRelease.h"
#include "sets/layout/Parts.h"

#include <algorithm>

namespace pallet {
namespace {

void addSpareGenerals(Organ& organ, Panels& panels) {
    constexpr int wanted = 6;
    const auto storedKind = [](const Piston& piston) { return piston.asStored().kind; };
    int number = 0, settable = 0;
    for (const auto& piston : organ.pistons)
        if (storedKind(piston) == Piston::Kind::general) {
            number = std::max(number, piston.asStored().number + 1);
            settable += piston.locked ? 0 : 1;
        }
    for (Panel& panel : panels.panels) // the other kinds move up
        for (PanelElement& element : panel.elements)
            if (auto& [kind, index] = element.target;
                kind == MidiTarget::Kind::piston && storedKind(organ.pistons[index]) != Piston::Kind::general)
                index += std::max(0, wanted - settable);
    for (; settable < wanted; ++settable, ++number)
        organ.pistons.push_back({.name = std::to_string(number + 1), .number = number, .order = INT32_MAX});
    std::ranges::stable_sort(organ.pistons, {}, storedKind);
}

void findHelperManuals(Organ& organ) {
    const bool showsManuals = std::ranges::any_of(organ.manuals, &Manual::displayed);
    const bool hasStops = std::ranges::any_of(organ.drawstops, &Drawstop::speaks);
    for (int index = 0; index < countOf(organ.manuals); ++index) {
        const auto own = [&](const Drawstop& stop) { return stop.speaks() && stop.manual == index; };
        Manual& manual = organ.manuals[index];
        const bool stopless = hasStops && std::ranges::none_of(organ.drawstops, own);
        const bool couples =
            manual.displayed && std::ranges::count(organ.couplers, index, &Coupler::source) > 0;
        manual.helper =
            organ.manuals.size() > 1 && ((showsManuals && !manual.displayed) || (stopless && !couples));
    }
}

} // namespace

void layOutConsole(Organ& organ, Panels& panels) {
    if (organ.former.manuals.empty()) // a reader that has renamed any has kept them
        organ.former = formerNamesOf(organ);
    if (organ.drawstops.empty()) { // a reader that knows its wiring has made them already
        organ.drawstops = formerDrawstops(organ);
        layout::findNoises(organ);
        layout::findSwellBoxes(organ);
        layout::findHandles(organ);
    }
    layout::nameDrawstops(organ);
    findHelperManuals(organ);
    addSpareGenerals(organ, panels);
}

} // namespace pallet
