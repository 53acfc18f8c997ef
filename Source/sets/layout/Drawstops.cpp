#include "sets/layout/Drawstops.h"

#include "sets/layout/FirstRelease.h"
#include "sets/layout/Parts.h"

#include <algorithm>

namespace pallet {
namespace {

void addSpareGenerals(Organ& organ) {
    constexpr int wanted = 6;
    int number = 0, settable = 0;
    for (const auto& piston : organ.pistons)
        if (piston.kind == Piston::Kind::general) {
            number = std::max(number, piston.number + 1);
            settable += piston.locked ? 0 : 1;
        }
    for (; settable < wanted; ++settable, ++number)
        organ.pistons.push_back({.name = std::to_string(number + 1), .number = number});
    std::ranges::stable_sort(organ.pistons, {}, &Piston::kind);
}

} // namespace

void layOutConsole(Organ& organ) {
    organ.former = formerNamesOf(organ);
    organ.drawstops = formerDrawstops(organ);
    layout::findNoises(organ);
    layout::findSwellBoxes(organ);
    layout::findHandles(organ);
    layout::nameDrawstops(organ);
    addSpareGenerals(organ);
}

} // namespace pallet
