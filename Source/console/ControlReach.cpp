#include "console/ControlReach.h"

namespace pallet {

std::vector<ControlReach> reachOfControls(const Organ& organ) {
    std::vector<ControlReach> reach;
    reach.reserve(organ.controls.size());
    for (const Control& control : organ.controls)
        reach.push_back({control.manual == none ? 0 : 1U << control.manual,
                         control.defaultOn && !control.displayed && control.onCancel != true});
    for (std::size_t manual = 0; manual < organ.lists.size(); ++manual)
        for (const auto* list : {&organ.lists[manual].tremulants, &organ.lists[manual].switches})
            for (const int control : *list)
                reach[control].manuals |= 1U << manual;
    for (const Drawstop& stop : organ.drawstops)
        reach[stop.control].staysOn &= stop.hidden;
    for (const Piston& piston : organ.pistons) // any other may be stored over
        if (piston.locked || piston.kind == Piston::Kind::reversible)
            for (const auto& [control, on] : piston.settings)
                reach[control].staysOn &= piston.kind != Piston::Kind::reversible && !on;
    return reach;
}

} // namespace pallet
