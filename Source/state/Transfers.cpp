#include "state/Transfers.h"

#include "state/Document.h"

namespace pallet {

Transfers Transfers::of(const Console& console) {
    Transfers now;
    for (int keyboard = 0; keyboard < countOf(console.organ.manuals); ++keyboard)
        if (const int control =
                controlOf(console.organ, Transfer{keyboard, console.registration.divisionOf(keyboard)});
            control != none)
            now.controls.insert(console.names().controls[control]);
    return now;
}

Transfers Transfers::fromJson(const nlohmann::json& json) {
    Transfers kept;
    for (const auto& name : stored::array(json, "transfers"))
        kept.controls.insert(stored::text(name));
    return kept;
}

nlohmann::json Transfers::toJson() const {
    return {{"transfers", controls}};
}

} // namespace pallet
