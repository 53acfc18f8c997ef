#include "base/Limits.h"
#include "sets/grandorgue/DefinitionContext.h"

#include <numeric>
#include <utility>

namespace pallet::definition {
namespace {

class PistonReader {
public:
    explicit PistonReader(Context& shared) : context(shared), organ(shared.organ), switches(shared.switches) {
        std::iota(switches.begin(), switches.end(), 0);
        for (const auto& tremulant : organ.tremulants)
            tremulants.push_back(tremulant.control);
        for (const auto& coupler : organ.divisionalCouplers)
            divisionalCouplers.push_back(coupler.control);
    }

    void read() {
        const auto& head = context.head;
        for (int n = 0, count = head.integer("NumberOfGenerals", 0, mostOfAKind, 0); n < count; ++n)
            if (const auto* section =
                    begin(numbered("General", n + 1), head, "NumberOfGenerals", {.number = n}))
                readGeneral(*section);
        for (int number = 0; number <= countOf(organ.manuals); ++number)
            if (const int manual = context.manualIndex(number); manual != none)
                readDivisionals(manual, *context.file.find(numbered("Manual", number)));
        for (int n = 0, count = head.integer("NumberOfReversiblePistons", 0, mostOfAKind, 0); n < count; ++n)
            if (const auto* section =
                    begin(numbered("ReversiblePiston", n + 1), head, "NumberOfReversiblePistons",
                          {.kind = Piston::Kind::reversible, .number = n}))
                readReversible(*section);
    }

private:
    /// Adds the piston, and returns the section that holds its contents. The organ plays without a piston, so
    /// faults here are only warnings.
    const IniSection* begin(const std::string& name, const IniSection& referrer, const std::string& key,
                            Piston piston) {
        const auto* section = context.file.find(name);
        if (section == nullptr) {
            referrer.warn(key, "calls for a section [" + name + "], which is missing");
            return nullptr;
        }
        if (organ.pistons.size() == limits::pistons)
            referrer.fail(key, "takes the organ past the limit of " + std::to_string(limits::pistons) +
                                   " pistons");
        piston.name = section->text("Name", std::to_string(piston.number + 1));
        piston.locked = section->flag("Protected", false);
        const auto* shipped = context.shippedSection(name);
        const bool replaced = shipped != nullptr && shipped->has("NumberOfStops") && !piston.locked;
        organ.pistons.push_back(std::move(piston));
        return replaced ? shipped : section;
    }

    /// The number under `key` is a position in `list`, and its sign says on or off.
    void addSetting(const IniSection& section, const std::string& key, const std::vector<int>& list) {
        const int number = section.wholeNumber(key, -mostOfAKind, mostOfAKind, 0);
        if (number == 0 || std::abs(number) > countOf(list))
            section.warn(key, "names nothing that the organ has; skipped");
        else if (const int control = list[std::abs(number) - 1]; organ.controls[control].isInput())
            organ.pistons.back().settings.push_back({control, number > 0});
    }

    const std::vector<int>& listOn(const IniSection& section, const std::string& manualKey,
                                   std::vector<int> ManualLists::*list) const {
        static const std::vector<int> nothing;
        const int manual = context.manualIndex(section.wholeNumber(manualKey, none, mostOfAKind, none));
        return manual == none ? nothing : context.lists[manual].*list;
    }

    template <class Visit>
    static void forCounted(const IniSection& section, const char* countKey, Visit visit) {
        for (int n = 1, count = section.wholeNumber(countKey, 0, mostOfAKind, 0); n <= count; ++n)
            visit(threeDigits(n));
    }

    void readGeneral(const IniSection& section) {
        using Digits = const std::string&;
        forCounted(section, "NumberOfStops", [&](Digits n) {
            addSetting(section, "StopNumber" + n, listOn(section, "StopManual" + n, &ManualLists::stops));
        });
        forCounted(section, "NumberOfCouplers", [&](Digits n) {
            addSetting(section, "CouplerNumber" + n,
                       listOn(section, "CouplerManual" + n, &ManualLists::couplers));
        });
        forCounted(section, "NumberOfTremulants",
                   [&](Digits n) { addSetting(section, "TremulantNumber" + n, tremulants); });
        forCounted(section, "NumberOfSwitches", [&](Digits n) {
            const auto manualKey = "SwitchManual" + n;
            const bool onManual = section.wholeNumber(manualKey, none, mostOfAKind, none) != none;
            addSetting(section, "SwitchNumber" + n,
                       onManual ? listOn(section, manualKey, &ManualLists::switches) : switches);
        });
        forCounted(section, "NumberOfDivisionalCouplers",
                   [&](Digits n) { addSetting(section, "DivisionalCouplerNumber" + n, divisionalCouplers); });
    }

    void readDivisionals(int manual, const IniSection& owner) {
        const auto& lists = context.lists[manual];
        int number = 0;
        forCounted(owner, "NumberOfDivisionals", [&](const std::string& digits) {
            const auto key = "Divisional" + digits;
            const auto* section =
                begin(numbered("Divisional", owner.wholeNumber(key, 0, mostOfAKind, 0)), owner, key,
                      {.kind = Piston::Kind::divisional, .manual = manual, .number = number++});
            if (section == nullptr)
                return;
            const auto readList = [&](const char* countKey, const char* stem, const std::vector<int>& list) {
                forCounted(*section, countKey,
                           [&](const std::string& n) { addSetting(*section, stem + n, list); });
            };
            readList("NumberOfStops", "Stop", lists.stops);
            readList("NumberOfCouplers", "Coupler", lists.couplers);
            readList("NumberOfTremulants", "Tremulant", lists.tremulants);
            readList("NumberOfSwitches", "Switch", lists.switches);
        });
    }

    void readReversible(const IniSection& section) {
        const std::array lists{&listOn(section, "ManualNumber", &ManualLists::stops),
                               &listOn(section, "ManualNumber", &ManualLists::couplers),
                               &std::as_const(tremulants), &std::as_const(switches)};
        addSetting(section, "ObjectNumber",
                   *lists[section.choice("ObjectType", {"Stop", "Coupler", "Tremulant", "Switch"})]);
    }

    Context& context;
    Organ& organ;
    std::vector<int> switches, tremulants, divisionalCouplers;
};

} // namespace

void readPistons(Context& context) {
    PistonReader(context).read();
}

} // namespace pallet::definition
