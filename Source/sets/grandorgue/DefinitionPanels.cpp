// Pallet draws its own console, so panels are read only to learn which controls the player is meant to see,
// and by what names.

#include "sets/grandorgue/DefinitionContext.h"

namespace pallet::definition {
namespace {

int numberOn(const IniSection& section, const std::string& key) {
    return std::min(section.displayNumber(key), mostOfAKind);
}

/// `number` counts from 1: through the organ, or for stops and couplers along the list of manual
/// `manualNumber`. `look` holds the display keys, and may be null.
void show(Context& context, std::string_view type, int number, int manualNumber, const IniSection* look) {
    auto& organ = context.organ;
    const int manual = context.organ.manualIndex(manualNumber);
    const auto within = [number](int count) { return number >= 1 && number <= count; };
    int control = none;
    if (type == "switch" && within(context.organ.switches))
        control = number - 1;
    else if (type == "tremulant" && within(countOf(organ.tremulants)))
        control = organ.tremulants[number - 1].control;
    else if (type == "divisionalcoupler" && within(countOf(organ.divisionalCouplers)))
        control = organ.divisionalCouplers[number - 1].control;
    else if (type == "stop" && manual != none && within(countOf(context.organ.lists[manual].stops)))
        control = context.organ.lists[manual].stops[number - 1];
    else if (type == "coupler" && manual != none && within(countOf(context.organ.lists[manual].couplers)))
        control = context.organ.lists[manual].couplers[number - 1];
    if (control == none)
        return;
    organ.controls[control].displayed = true;
    if (look != nullptr && organ.controls[control].caption.empty())
        organ.controls[control].caption = look->text("DispLabelText");
}

} // namespace

void readPanels(Context& context) {
    for (int index = 0, count = std::max(numberOn(context.head, "NumberOfPanels"), 0); index <= count;
         ++index) {
        const auto name = numbered("Panel", index);
        const auto* panel = context.file.find(name);
        if (panel == nullptr)
            continue;
        for (int n = 1, elements = numberOn(*panel, "NumberOfGUIElements"); n <= elements; ++n)
            if (const auto* element = context.file.find(name + numbered("Element", n))) {
                const auto type = lowerAscii(element->text("Type"));
                if (type == "switch" || type == "tremulant" || type == "divisionalcoupler" ||
                    type == "stop" || type == "coupler")
                    show(context, type, numberOn(*element, type), numberOn(*element, "Manual"), element);
            }
        for (const std::string type : {"switch", "tremulant", "divisionalcoupler", "stop", "coupler"})
            for (int n = 1, listed = numberOn(*panel, "NumberOf" + type + (type == "switch" ? "es" : "s"));
                 n <= listed; ++n) {
                const int number = numberOn(*panel, numbered(type, n));
                const bool byEntry = type == "stop" || type == "coupler";
                show(context, type, number, numberOn(*panel, numbered(type, n) + "Manual"),
                     context.file.find(name + numbered(type, byEntry ? n : number)));
            }
    }
}

} // namespace pallet::definition
