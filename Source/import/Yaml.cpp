#include "base/Limits.h"
#include "base/Text.h"
#include "import/Readers.h"
#include "import/YamlNodes.h"
#include "sets/grandorgue/Combinations.h"

#include <set>

namespace pallet {
namespace {

class YamlReader {
public:
    YamlReader(const std::string& file, Console& parts, Warnings& sink)
        : name(file), console(parts), organ(parts.organ), slots(parts.registration.slots), lists(organ),
          warnings(sink) {}

    void read(const YAML::Node& root) {
        for (int slot = 0; slot < slots.count(); ++slot)
            if (!console.registration.isLocked(slot) &&
                (slot >= countOf(organ.pistons) || organ.pistons[slot].kind != Piston::Kind::reversible))
                console.registration.emptyCombination(slot);
        readAll(child(root, "generals"), none,
                [&](const auto& key) { return ownPiston(none, decimalWithin(key, 0, 999)); });
        readAll(child(root, "banked-generals"), none,
                [&](const auto& key) { return banked(key, slots.general(0, 0), Slots::generals); });
        readAll(child(root, "sequencer"), none, [&](const auto& key) {
            return among(decimalWithin(key, 0, Slots::frames - 1), slots.frame(0));
        });
        for (int programme = 0; programme < Slots::programmes; ++programme) {
            const YAML::Node own =
                child(child(root, "crescendos"), std::array{"A", "B", "C", "D"}[programme]);
            console.setter.adds[programme] = !child(own, "override-mode").as<bool>(true);
            readAll(child(own, "steps"), none, [&](const auto& key) {
                return among(decimalWithin(key, 1, Slots::steps), slots.step(programme, 0) - 1);
            });
        }
        forManuals(child(root, "divisionals"), [&](int manual, const YAML::Node& own) {
            readAll(child(own, "combinations"), manual,
                    [&](const auto& key) { return ownPiston(manual, decimalWithin(key, 1, 999) - 1); });
        });
        forManuals(child(root, "banked-divisionals"), [&](int manual, const YAML::Node& own) {
            readAll(child(own, "combinations"), manual, [&](const auto& key) {
                return banked(key, slots.divisional(manual, 0, 0), Slots::divisionals);
            });
        });
    }

private:
    using Visit = std::function<void(const std::string&, const YAML::Node&)>;

    static int among(int number, int first) { return number == none ? none : first + number; }

    static int banked(std::string_view key, int first, int each) {
        const int bank = key.empty() ? none : key[0] - 'A';
        return bank < 0 || bank >= Slots::banks
                   ? none
                   : among(decimalWithin(key.substr(1), 1, each), first + bank * each - 1);
    }

    [[nodiscard]] int ownPiston(int manual, int number) const {
        const auto found = std::ranges::find_if(organ.pistons, [&](const Piston& piston) {
            return piston.kind != Piston::Kind::reversible && piston.manual == manual &&
                   piston.number == number;
        });
        return found != organ.pistons.end() ? static_cast<int>(found - organ.pistons.begin()) : none;
    }

    void skip(const std::string& what, const std::string& key) {
        warnings.add(name + ": the organ has no " + what + " \"" + key + "\"; not carried over");
    }

    /// Aliases can make a small file say a great deal.
    void forEach(const YAML::Node& map, const Visit& visit) {
        for (auto entry = map.begin(); map.IsMap() && entry != map.end(); ++entry) {
            if (++visits > limits::stateBytes / 4)
                throw Error(name, "has more entries than any organ needs");
            visit(entry->first.as<std::string>(""), entry->second);
        }
    }

    void forManuals(const YAML::Node& map, const std::function<void(int, const YAML::Node&)>& visit) {
        forEach(map, [&](const std::string& key, const YAML::Node& own) {
            const int manual =
                organ.manualIndex(decimalWithin(key.starts_with("Manual") ? key.substr(6) : key, 0, 999));
            manual != none ? visit(manual, own) : skip("manual", key);
        });
    }

    void keepFound(int control, const std::string& wanted, std::set<int>& found) {
        if (control != none)
            found.insert(control);
        else
            skip("stop or coupler", wanted);
    }

    void gather(const YAML::Node& map, const std::vector<int>& list, std::set<int>& found) {
        forEach(map, [&](const std::string& key, const YAML::Node& value) {
            const auto wanted = value.as<std::string>("");
            keepFound(findListed(organ, list, key, wanted, name, warnings), wanted, found);
        });
    }

    std::set<int> listed(const YAML::Node& node, int manual) {
        std::set<int> found;
        const auto ofManual = [&](int index, const YAML::Node& own) {
            gather(child(own, "stops"), organ.lists[index].stops, found);
            forEach(child(own, "couplers"), [&](const std::string& key, const YAML::Node& value) {
                const auto wanted = value.as<std::string>("");
                keepFound(findCoupler(organ, index, key, wanted, name, warnings), wanted, found);
            });
            gather(child(own, "tremulants"), organ.lists[index].tremulants, found);
            gather(child(own, "switches"), organ.lists[index].switches, found);
        };
        if (manual != none) {
            ofManual(manual, node);
            return found;
        }
        forManuals(child(node, "manuals"), ofManual);
        gather(child(node, "tremulants"), lists.tremulants, found);
        gather(child(node, "switches"), lists.switches, found);
        gather(child(node, "divisional-couplers"), lists.divisionalCouplers, found);
        return found;
    }

    /// GrandOrgue's divisionals know only what their manual lists, and its own couplers.
    [[nodiscard]] bool isInReach(int control, int manual) const {
        return manual == none || !organ.controls[control].isSets() ||
               std::ranges::any_of(organ.lists[manual].controls(),
                                   [&](const auto* list) { return std::ranges::count(*list, control) > 0; });
    }

    void readAll(const YAML::Node& map, int manual, const std::function<int(const std::string&)>& slotOf) {
        forEach(map, [&](const std::string& key, const YAML::Node& node) {
            const int slot = slotOf(key);
            if (slot == none)
                return skip("piston", key);
            if (!node.IsMap() || console.registration.isLocked(slot))
                return;
            const std::set<int> on = listed(node, manual), scope = listed(child(node, "scope"), manual);
            const bool full = child(node, "full").as<bool>(false), scoped = node["scope"].IsDefined();
            std::vector<Piston::Setting> settings;
            for (int control = 0; control < countOf(organ.controls); ++control)
                if (on.contains(control) ||
                    (scoped ? scope.contains(control)
                            : console.registration.covers(slot, control, full) && isInReach(control, manual)))
                    settings.push_back({control, on.contains(control)});
            console.registration.names.clear(slot);
            console.registration.setCombination(slot, settings);
        });
    }

    const std::string& name;
    Console& console;
    const Organ& organ;
    const Slots& slots;
    const CombinationReader lists;
    Warnings& warnings;
    std::size_t visits = 0;
};

} // namespace

int findListed(const Organ& organ, const std::vector<int>& list, std::string_view number,
               const std::string& wanted, const std::string& file, Warnings& warnings) {
    // A file in the system's code page is read as the first release read the definition.
    const auto named = [&](int control) {
        return organ.controls[control].name == wanted || organ.former.controls[control] == wanted;
    };
    const int place = decimalWithin(number, 1, countOf(list));
    if (place != none && (wanted.empty() || named(list[place - 1])))
        return list[place - 1];
    if (const auto byName = std::ranges::find_if(list, named); byName != list.end())
        return *byName;
    if (place == none)
        return none;
    warnings.add(file + ": the organ has no \"" + printable(wanted) + "\"; \"" +
                 organ.controls[list[place - 1]].name + "\" has its number, and is taken for it");
    return list[place - 1];
}

int findCoupler(const Organ& organ, int manual, std::string_view number, const std::string& wanted,
                const std::string& file, Warnings& warnings) {
    const std::vector<int>& real = organ.lists[manual].couplers;
    const auto theirs = theirCouplers(organ, manual);
    if (const int place = decimalWithin(number, countOf(real) + 1, countOf(real) + countOf(theirs));
        place != none)
        if (const TheirCoupler& own = theirs[place - countOf(real) - 1];
            wanted.empty() || wanted == own.caption)
            return own.control;
    return findListed(organ, real, number, wanted, file, warnings);
}

void importYaml(const std::string& text, const std::string& name, Console& console, bool forSongs,
                Warnings& warnings) {
    if (text.size() > limits::stateBytes)
        throw Error(name, "is larger than the limit of " + formatBytes(limits::stateBytes));
    try {
        const YAML::Node root = YAML::Load(text), info = child(root, "info");
        const auto kind = child(info, "content-type").as<std::string>("");
        const bool isMidi = kind.ends_with("MIDI Settings");
        if (!isMidi && kind != "GrandOrgue Combinations")
            throw Error(name, "is neither GrandOrgue's combinations nor its MIDI settings");
        if (const YAML::Node church = child(info, "organ-name"); church.IsScalar())
            warnIfForAnother(console.organ, church.Scalar(), name, warnings);
        isMidi ? importYamlBindings(root, name, console, forSongs, warnings)
               : YamlReader(name, console, warnings).read(root);
    } catch (const YAML::Exception& fault) {
        throw Error(name, "is damaged at line " + std::to_string(fault.mark.line + 1) + ": " +
                              printable(fault.msg));
    }
}

} // namespace pallet
