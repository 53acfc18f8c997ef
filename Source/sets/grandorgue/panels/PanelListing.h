#pragma once

#include "panel/Panel.h"
#include "sets/grandorgue/DefinitionContext.h"
#include "sets/grandorgue/panels/DisplayKeys.h"

#include <map>

namespace pallet::definition {

/// One thing on a panel, before it has a place or a picture.
struct Appearance {
    PanelElement::Kind kind;
    DisplayKeys keys;
    std::string name, caption; ///< the caption, unless its keys give another
    MidiTarget target;
    Command command;
};

struct PanelListing {
    std::string name;
    DisplayKeys keys;
    std::vector<Appearance> appearances; ///< in the order of painting
};

/// What each panel shows, in either format. The controls and manuals among that are marked as displayed.
std::vector<PanelListing> listPanels(Context& context);

/// The player's own controls, by their `Type`. One that Pallet has no match for does nothing.
class SetterElements {
public:
    explicit SetterElements(const Organ& organ);
    Appearance operator()(DisplayKeys keys) const;

private:
    std::map<std::string, Appearance> types;
};

} // namespace pallet::definition
