#include "sets/grandorgue/panels/PanelListing.h"

namespace pallet::definition {
namespace {

using Shape = PanelElement::Kind;
using Aim = MidiTarget::Kind;

class PanelLister {
public:
    explicit PanelLister(Context& shared)
        : context(shared), organ(shared.organ), head{&shared.head}, main(keysOf("Panel000")),
          setterElement(organ) {
        for (int index = 0; index < countOf(organ.pistons); ++index) {
            const Piston& piston = organ.pistons[index];
            if (!piston.section.empty())
                pistons[{piston.kind, piston.manual, piston.number + 1}] = index;
        }
    }

    PanelListing list(int number) {
        const std::string stem = numbered("Panel", number);
        const DisplayKeys own = keysOf(stem);
        const bool isNew = main.has("NumberOfGUIElements"), oldMain = number == 0 && !isNew;
        panel = {oldMain ? organ.name : own.text("Name"), oldMain ? head : own};
        if (panel.name.empty())
            panel.name = number == 0 ? organ.name : "Panel " + std::to_string(number);
        const std::string prefix = oldMain ? "" : stem;
        forEach(panel.keys, "NumberOfImages", prefix + "Image", [&](DisplayKeys keys) {
            add({Shape::image, keys, keys.text("Image")});
        });
        for (const std::string type : {"enclosure", "setter", "tremulant", "divisionalcoupler", "general",
                                       "reversiblepiston", "switch"})
            if (type == "setter" && !isNew)
                forEach(panel.keys, "NumberOfSetterElements", prefix + "SetterElement",
                        [&](DisplayKeys keys) { add(setterElement(keys)); });
            else if (number == 0)
                addDisplayed(type, none, type == "enclosure" && !isNew);
            else
                addListed(stem, own, type);
        number == 0 ? addDisplayedManuals() : addListedManuals(stem, own);
        if (!isNew)
            forEach(panel.keys, "NumberOfLabels", prefix + "Label",
                    [&](DisplayKeys keys) { addLabel(keys); });
        forEach(own, "NumberOfGUIElements", stem + "Element", [&](DisplayKeys keys) { addElement(keys); });
        return std::move(panel);
    }

private:
    [[nodiscard]] DisplayKeys keysOf(const std::string& section) const {
        return {context.file.find(section)};
    }
    void add(Appearance appearance) { panel.appearances.push_back(std::move(appearance)); }
    void addLabel(DisplayKeys keys) { add({Shape::label, keys, keys.text("Name"), keys.text("Name")}); }

    template <class Visit>
    void forEach(DisplayKeys owner, const std::string& countKey, const std::string& stem, Visit visit) {
        for (int n = 1, count = owner.number(countKey, 0, mostOfAKind, 0); n <= count; ++n)
            if (const DisplayKeys keys = keysOf(numbered(stem, n)); keys.section != nullptr)
                visit(keys);
    }

    /// `number` counts from 1: through the organ, or along that manual's list.
    [[nodiscard]] MidiTarget targetOf(const std::string& type, int number, int manual) const {
        const auto within = [number](const auto& list) { return number >= 1 && number <= countOf(list); };
        if (type == "switch" && number >= 1 && number <= organ.switches)
            return {Aim::control, number - 1};
        if (type == "tremulant" && within(organ.tremulants))
            return {Aim::control, organ.tremulants[number - 1].control};
        if (type == "divisionalcoupler" && within(organ.divisionalCouplers))
            return {Aim::control, organ.divisionalCouplers[number - 1].control};
        if (type == "enclosure" && within(organ.enclosures))
            return {Aim::swell, number - 1};
        if (type == "manual" && manual != none)
            return {Aim::keyboard, manual};
        if ((type == "stop" || type == "coupler") && manual != none)
            if (const auto& list = type == "stop" ? organ.lists[manual].stops : organ.lists[manual].couplers;
                within(list))
                return {Aim::control, list[number - 1]};
        const auto piston = type == "general" ? pistons.find({Piston::Kind::general, none, number})
                            : type == "reversiblepiston"
                                ? pistons.find({Piston::Kind::reversible, none, number})
                            : type == "divisional" ? pistons.find({Piston::Kind::divisional, manual, number})
                                                   : pistons.end();
        return piston != pistons.end() ? MidiTarget{Aim::piston, piston->second} : MidiTarget{};
    }

    void show(MidiTarget target, DisplayKeys keys) {
        const auto addNamed = [&](Shape shape, const std::string& name) {
            add({shape, keys, name, name, target});
        };
        if (target.kind == Aim::control) {
            Control& control = organ.controls[target.index];
            control.displayed = true;
            if (control.caption.empty())
                control.caption = keys.text("DispLabelText");
            addNamed(Shape::drawstop, control.name);
        } else if (target.kind == Aim::piston) {
            addNamed(Shape::piston, organ.pistons[target.index].name);
        } else if (target.kind == Aim::swell) {
            addNamed(Shape::enclosure, organ.enclosures[target.index].name);
        } else if (target.kind == Aim::keyboard) {
            organ.manuals[target.index].displayed = true;
            addNamed(Shape::keyboard, organ.manuals[target.index].name);
        }
    }

    /// Those of a type whose own sections put them on the main panel.
    void addDisplayed(const std::string& type, int manual, bool usually = false) {
        for (int number = 1; number <= mostOfAKind; ++number)
            if (const MidiTarget target = targetOf(type, number, manual); target.kind != Aim::nothing)
                if (const DisplayKeys keys =
                        keysOf(target.kind == Aim::control  ? organ.controls[target.index].section
                               : target.kind == Aim::piston ? organ.pistons[target.index].section
                                                            : numbered("Enclosure", number));
                    keys.flag("Displayed", usually))
                    show(target, keys);
    }

    void addDisplayedManuals() {
        for (int number = 0; number <= countOf(organ.manuals); ++number) {
            const int manual = organ.manualIndex(number);
            if (manual == none)
                continue;
            if (const DisplayKeys keys = keysOf(numbered("Manual", number)); keys.flag("Displayed"))
                show({Aim::keyboard, manual}, keys);
            for (const char* type : {"coupler", "stop", "divisional"})
                addDisplayed(type, manual);
        }
    }

    /// The old format's. A manual's parts have their keys under the entry's number, and the rest under their
    /// own.
    void addListed(const std::string& stem, DisplayKeys own, const std::string& type) {
        const bool ofManual = type == "stop" || type == "coupler" || type == "divisional";
        for (int n = 1,
                 count = own.number("NumberOf" + type + (type == "switch" ? "es" : "s"), 0, mostOfAKind, 0);
             n <= count; ++n) {
            const int number = own.number(numbered(type, n), 0, mostOfAKind, 0);
            show(targetOf(type, number, manualUnder(own, numbered(type, n) + "Manual")),
                 keysOf(stem + numbered(type, ofManual ? n : number)));
        }
    }

    void addListedManuals(const std::string& stem, DisplayKeys own) {
        for (int n = own.flag("HasPedals") ? 0 : 1, count = own.number("NumberOfManuals", 0, mostOfAKind, 0);
             n <= count; ++n)
            show(targetOf("manual", 0, manualUnder(own, numbered("Manual", n))),
                 keysOf(stem + numbered("Manual", own.number(numbered("Manual", n), 0, mostOfAKind, 0))));
        for (const char* type : {"coupler", "stop", "divisional"})
            addListed(stem, own, type);
    }

    void addElement(DisplayKeys keys) {
        constexpr std::string_view ofTheOrgan = " switch tremulant divisionalcoupler general "
                                                "reversiblepiston manual enclosure stop coupler divisional ";
        const std::string type = lowerAscii(keys.text("Type"));
        if (type == "label")
            addLabel(keys);
        else if (ofTheOrgan.find(' ' + type + ' ') != std::string_view::npos)
            show(targetOf(type, keys.number(type, 0, mostOfAKind, 0), manualUnder(keys, "Manual")), keys);
        else
            add(setterElement(keys));
    }

    [[nodiscard]] int manualUnder(DisplayKeys keys, const std::string& key) const {
        return organ.manualIndex(keys.number(key, -1, mostOfAKind, -1));
    }

    Context& context;
    Organ& organ;
    DisplayKeys head, main;
    SetterElements setterElement;
    std::map<std::tuple<Piston::Kind, int, int>, int> pistons;
    PanelListing panel;
};

} // namespace

std::vector<PanelListing> listPanels(Context& context) {
    PanelLister lister(context);
    std::vector<PanelListing> listings;
    for (int number = 0, last = DisplayKeys{&context.head}.number("NumberOfPanels", 0, mostOfAKind, 0);
         number <= last; ++number)
        listings.push_back(lister.list(number));
    return listings;
}

} // namespace pallet::definition
