#include "base/Limits.h"
#include "sets/grandorgue/Combinations.h"
#include "sets/grandorgue/DefinitionContext.h"

namespace pallet::definition {
namespace {

class PistonReader {
public:
    explicit PistonReader(Context& shared)
        : context(shared), organ(shared.organ), combinations(organ, CombinationReader::Source::definition),
          shippedCombinations(organ) {}

    void read() {
        const auto& head = context.head;
        for (int n = 0, count = head.integer("NumberOfGenerals", 0, mostOfAKind, 0); n < count; ++n)
            if (const auto* section =
                    begin(numbered("General", n + 1), head, "NumberOfGenerals", {.number = n}))
                organ.pistons.back().settings = readerOf(*section).read(*section, none);
        for (int number = 0; number <= countOf(organ.manuals); ++number)
            if (const int manual = context.organ.manualIndex(number); manual != none)
                readDivisionals(manual, *context.file.find(numbered("Manual", number)));
        for (int n = 0, count = head.integer("NumberOfReversiblePistons", 0, mostOfAKind, 0); n < count; ++n)
            if (const auto* section =
                    begin(numbered("ReversiblePiston", n + 1), head, "NumberOfReversiblePistons",
                          {.kind = Piston::Kind::reversible, .number = n}))
                organ.pistons.back().settings = combinations.readReversible(*section);
        readSetter(context.file, combinations);
        if (context.shipped != nullptr)
            readSetter(*context.shipped, shippedCombinations);
        for (int manual = 0; manual < countOf(organ.manuals); ++manual)
            for (const TheirCoupler& coupler : theirCouplers(organ, manual))
                if (const auto* own = context.shippedSection(coupler.section);
                    own != nullptr && own->flag("DefaultToEngaged", false))
                    organ.addedDrawnAtFirst.insert(coupler.control);
    }

private:
    /// For what `begin` has just returned.
    [[nodiscard]] const CombinationReader& readerOf(const IniSection& section) const {
        return &section == context.shippedSection(organ.pistons.back().section) ? shippedCombinations
                                                                                : combinations;
    }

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
        piston.section = name;
        piston.locked = section->flag("Protected", false);
        const auto* shipped = context.shippedSection(name);
        const bool replaced = shipped != nullptr && shipped->has("NumberOfStops") && !piston.locked;
        organ.pistons.push_back(std::move(piston));
        return replaced ? shipped : section;
    }

    void readSetter(const IniFile& file, const CombinationReader& reader) {
        for (auto& [place, own] : reader.readSetter(file)) {
            if (own.locked && &file == &context.file)
                organ.lockedSetterPlaces.insert(place);
            if (own.settings.empty())
                organ.setterCombinations.erase(place);
            else
                organ.setterCombinations[place] = std::move(own.settings);
        }
        for (int programme = 0; bool& adds : organ.crescendoAdds)
            adds = CombinationReader::crescendoAdds(file, programme++).value_or(adds);
    }

    void readDivisionals(int manual, const IniSection& owner) {
        for (int n = 0, count = owner.wholeNumber("NumberOfDivisionals", 0, mostOfAKind, 0); n < count; ++n) {
            const auto key = numbered("Divisional", n + 1);
            if (const auto* section =
                    begin(numbered("Divisional", owner.wholeNumber(key, 0, mostOfAKind, 0)), owner, key,
                          {.kind = Piston::Kind::divisional, .manual = manual, .number = n}))
                organ.pistons.back().settings = readerOf(*section).read(*section, manual);
        }
    }

    Context& context;
    Organ& organ;
    const CombinationReader combinations, shippedCombinations;
};

} // namespace

void readPistons(Context& context) {
    PistonReader(context).read();
}

} // namespace pallet::definition
