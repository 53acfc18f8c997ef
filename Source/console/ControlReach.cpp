#include "console/ControlReach.h"

#include "base/Numbers.h"
#include "organ/AddedControls.h"

#include <algorithm>

namespace pallet {
namespace {

/// For each control, whether turning it on can silence a stop.
std::vector<bool> silencers(const Organ& organ) {
    using Function = Control::Function;
    std::vector<bool> raises(organ.controls.size()), lowers(organ.controls.size());
    for (const Stop& stop : organ.stops)
        raises[stop.control] = stop.speaks();
    for (int index = countOf(organ.controls) - 1; index >= 0; --index) {
        const Control& control = organ.controls[index];
        const bool negates = control.function >= Function::odd, keeps = control.function <= Function::odd;
        for (const int input : control.inputs) {
            raises[input] = raises[input] || (keeps && raises[index]) || (negates && lowers[index]);
            lowers[input] = lowers[input] || (keeps && lowers[index]) || (negates && raises[index]);
        }
    }
    return lowers;
}

void findUnreachable(const Organ& organ, std::vector<ControlReach>& reach) {
    const std::vector<bool> silences = silencers(organ);
    for (std::size_t index = 0; const Control& control : organ.controls) {
        const bool cancelDraws = control.onCancel == true;
        reach[index].unreachable = control.isSets() && !control.displayed &&
                                   (control.defaultOn ? !cancelDraws : cancelDraws && silences[index]);
        ++index;
    }
    for (const Drawstop& stop : organ.drawstops)
        reach[stop.control].unreachable &= stop.hidden;
    std::vector<std::array<bool, 2>> moved(reach.size());
    for (const Piston& piston : organ.pistons)
        for (const auto& [control, on] : piston.settings) {
            moved[control][on ? 1 : 0] = true;
            if (piston.kind == Piston::Kind::reversible ||
                (piston.locked && on == organ.controls[control].defaultOn)) // any other may be stored over
                reach[control].unreachable = false;
        }
    for (const auto& [place, settings] : organ.setterCombinations)
        for (const auto& [control, on] : settings)
            moved[control][on ? 1 : 0] = true;
    for (std::size_t control = 0; control < reach.size(); ++control)
        reach[control].onPistons = moved[control][0] && moved[control][1];
}

/// A divisional reaches what its manual lists. Where that is none of its stops, it would be of no use, so it
/// gets all the knobs that stand under that manual.
void findManuals(const Organ& organ, std::vector<ControlReach>& reach) {
    if (organ.lists.empty()) {
        for (std::size_t index = 0; const Control& control : organ.controls)
            reach[index++].manuals = control.manual == none ? 0 : 1U << control.manual;
        return;
    }
    for (std::size_t manual = 0; const ManualLists& own : organ.lists) {
        for (const auto* list : own.controls())
            for (const int control : *list)
                reach[control].manuals |= 1U << manual;
        ++manual;
    }
    for (const int coupler : addedCouplers(organ))
        reach[coupler].manuals = 1U << organ.controls[coupler].manual;
    std::uint32_t served = 0;
    for (const Drawstop& stop : organ.drawstops)
        served |= stop.speaks() && stop.manual != none ? reach[stop.control].manuals & 1U << stop.manual : 0;
    for (const Drawstop& stop : organ.drawstops)
        if (stop.manual != none)
            reach[stop.control].manuals |= 1U << stop.manual & ~served;
}

} // namespace

std::vector<ControlReach> reachOfControls(const Organ& organ) {
    std::vector<ControlReach> reach(organ.controls.size());
    findManuals(organ, reach);
    findUnreachable(organ, reach);
    return reach;
}

} // namespace pallet
