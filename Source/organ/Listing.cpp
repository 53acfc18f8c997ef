#include "organ/Listing.h"

#include "base/Numbers.h"
#include "base/Text.h"

#include <functional>
#include <map>
#include <numeric>

namespace pallet {
namespace {

template <class Part>
std::vector<int> inOrder(const std::vector<Part>& parts) {
    std::vector<int> places(parts.size());
    std::iota(places.begin(), places.end(), 0);
    std::ranges::stable_sort(places, {}, [&](int place) { return parts[place].order; });
    return places;
}

template <class Test>
std::vector<int> pistonsWhere(const Organ& organ, Test test) {
    std::vector<int> found;
    for (int index = 0; index < countOf(organ.pistons); ++index)
        if (!organ.pistons[index].hidden && test(organ.pistons[index]))
            found.push_back(index);
    std::ranges::stable_sort(found, {}, [&](int index) {
        const Piston& own = organ.pistons[index];
        return std::tuple(own.kind, own.cancels, own.order);
    });
    return found;
}

bool isOnlyAMark(const std::string& name) {
    return characters(name).size() <= 3;
}

} // namespace

std::vector<int> listDrawstops(const Organ& organ) {
    return inOrder(organ.drawstops);
}

std::vector<int> listEnclosures(const Organ& organ) {
    auto shown = inOrder(organ.enclosures);
    std::erase_if(shown, [&](int index) { return organ.enclosures[index].hidden; });
    return shown;
}

std::vector<int> listPistons(const Organ& organ, int manual) {
    return pistonsWhere(organ, [&](const Piston& own) { return own.manual == manual && !own.isMixers(); });
}

std::vector<int> listMixerPistons(const Organ& organ) {
    auto found = pistonsWhere(organ, std::mem_fn(&Piston::isMixers));
    // Those of one name stand together, by the number of their memory.
    std::map<std::string_view, int> firsts;
    std::map<int, std::pair<int, double>> places;
    for (const int index : found) {
        std::string_view name = organ.pistons[index].name;
        const std::string_view stem = name.substr(0, name.find_first_of("0123456789"));
        name.remove_prefix(stem.size());
        places[index] = {firsts.try_emplace(stem, countOf(places)).first->second,
                         takeNumber(name).value_or(0)};
    }
    std::ranges::stable_sort(found, {}, [&](int index) { return places[index]; });
    return found;
}

std::vector<int> listManuals(const Organ& organ) {
    std::vector<int> order(organ.manuals.size());
    std::iota(order.rbegin(), order.rend(), 0);
    std::ranges::stable_partition(order, [&](int manual) { return !organ.manuals[manual].pedal; });
    return order;
}

std::vector<ListedDivision> listDivisions(const Organ& organ, const std::vector<int>& added) {
    std::vector<int> manuals = listManuals(organ), slots = listDrawstops(organ);
    manuals.push_back(none);
    std::ranges::stable_sort(slots, {}, [&](int slot) {
        return organ.drawstops[slot].speaks() ? Drawstop::Kind::flue : organ.drawstops[slot].kind;
    });
    std::vector<ListedDivision> divisions;
    for (const int manual : manuals) {
        ListedDivision division{manual == none ? "Whole organ" : organ.manuals[manual].name};
        std::ranges::copy_if(slots, std::back_inserter(division.drawstops), [&](int slot) {
            return organ.drawstops[slot].manual == manual && !organ.drawstops[slot].hidden;
        });
        if (manual != none)
            division.pistons = listPistons(organ, manual);
        std::ranges::copy_if(added, std::back_inserter(division.addedCouplers),
                             [&](int control) { return organ.controls[control].manual == manual; });
        if (!division.drawstops.empty() || !division.pistons.empty() || !division.addedCouplers.empty())
            divisions.push_back(std::move(division));
    }
    std::ranges::stable_partition(divisions, [&](const ListedDivision& division) {
        return !division.drawstops.empty() && organ.drawstops[division.drawstops.front()].speaks();
    });
    return divisions;
}

const char* nameOfKind(const Drawstop& drawstop) {
    constexpr std::array kinds{"flue", "reed", "coupler", "tremulant", "accessory"};
    return kinds.at(static_cast<std::size_t>(drawstop.kind));
}

std::string faceOf(const Piston& piston) {
    if (piston.cancels)
        return "Cancel";
    if (piston.kind == Piston::Kind::reversible)
        return piston.name;
    if (!piston.stored)
        return std::to_string(piston.number + 1);
    const std::size_t digits = piston.name.find_last_not_of("0123456789") + 1;
    const bool isPreset = piston.locked && !mentions(piston.name, {"general", "divisional", "piston"});
    if (isOnlyAMark(piston.name) || isPreset || digits == piston.name.size())
        return piston.name;
    return piston.name.substr(std::min(piston.name.find_first_not_of('0', digits), piston.name.size() - 1));
}

std::string titleOf(const Organ& organ, const Piston& piston) {
    if (piston.kind == Piston::Kind::reversible)
        return piston.name;
    if (piston.kind == Piston::Kind::general)
        return piston.stored && !isOnlyAMark(piston.name) ? piston.name : "General " + faceOf(piston);
    return organ.manuals[piston.manual].name + (piston.cancels ? " cancel" : " piston " + faceOf(piston));
}

} // namespace pallet
