#include "sets/grandorgue/CmbVoicing.h"

#include "base/Numbers.h"
#include "base/Text.h"
#include "organ/Scopes.h"

namespace pallet {

void readCmbVoicing(const IniFile& file, const Organ& organ, Voicing& voicing) {
    const Scopes scopes(organ);
    std::erase_if(voicing.routes, [](const Route& route) { return route.groupOnly; });
    std::vector<Route> groups;
    const auto read = [&](const IniSection* section, const std::string& prefix, const std::string& scope) {
        if (section == nullptr)
            return;
        Trim& trim = voicing.trims[scope];
        trim.toneBalance = section->number(prefix + "ToneBalance", -100, 100, trim.toneBalance);
        trim.releaseMs = section->number(prefix + "ReleaseTail", 0, 3000, trim.releaseMs);
        trim.group = section->text(prefix + "AudioGroup");
        if (!trim.group.empty() && !lowerAscii(trim.group).starts_with("default") &&
            std::ranges::count(groups, trim.group, &Route::text) == 0)
            groups.push_back(
                {.text = trim.group, .pair = std::min(countOf(groups) + 2, mostPairs), .groupOnly = true});
        if (trim == Trim())
            voicing.trims.erase(scope);
    };
    read(file.find("Organ"), "", "organ");
    for (int chest = 0; chest < countOf(organ.windchests); ++chest)
        read(file.find("WindchestGroup" + threeDigits(chest + 1)), "", scopes.ofChest(chest));
    for (int index = 0; index < countOf(organ.ranks); ++index) {
        const Rank& rank = organ.ranks[index];
        const IniSection* section = file.find(rank.section);
        read(section, "", scopes.ofRank(index));
        for (int place = 0; section != nullptr && place < countOf(rank.pipes); ++place)
            if (const int pipe = rank.pipes[place]; pipe != none && organ.pipes[pipe].rank == index)
                read(section, "Pipe" + threeDigits(place + 1), scopes.nameOf(Scopes::pipe, pipe));
    }
    voicing.routes.insert(voicing.routes.begin(), groups.begin(), groups.end());
}

} // namespace pallet
