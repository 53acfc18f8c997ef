#include "organ/Scopes.h"

#include "base/Numbers.h"
#include "base/Text.h"
#include "organ/RankLabels.h"

namespace pallet {
namespace {

/// The first of its words that is one for a microphone's place, and its other letters and digits.
std::pair<std::string, std::string> splitPerspective(const std::string& name) {
    constexpr std::array<std::pair<std::string_view, std::string_view>, 9> places{
        {{"Close", " close near nah direct dry proche "},
         {"Front", " front vorne vorn avant voor "},
         {"Middle", " middle "},
         {"Diffuse", " diffuse diffus wet ambient "},
         {"Far", " far distant "},
         {"Rear", " rear back hinten arriere achter "},
         {"Surround", " surround "},
         {"Chancel", " chancel "},
         {"Nave", " nave "}}};
    std::string word, view, rest;
    for (const char letter : lowerAscii(name) + ' ') {
        if ((letter >= 'a' && letter <= 'z') || (letter & 0x80) != 0) {
            word += letter;
            continue;
        }
        const auto place = std::ranges::find_if(places, [&](const auto& each) {
            return !word.empty() && each.second.find(' ' + word + ' ') != std::string_view::npos;
        });
        if (place != places.end() && view.empty())
            view = place->first;
        else
            rest += word;
        rest.append(letter >= '0' && letter <= '9' ? 1 : 0, letter);
        word.clear();
    }
    return {view, rest};
}

std::string perspectiveIn(const std::string& name) {
    return splitPerspective(name).first;
}

} // namespace

Scopes::Scopes(const Organ& described) : organ(described), ranks(storedRankLabels(organ)) {
    std::map<std::string, int> uses;
    for (const Windchest& windchest : organ.windchests) {
        const int count = ++uses[windchest.name];
        chests.push_back("chest " + windchest.name + (count > 1 ? " #" + std::to_string(count) : ""));
        chestViews.push_back(perspectiveIn(windchest.name));
        chestTexts.push_back(foldName(windchest.name));
    }
    for (std::size_t index = 0; index < ranks.size(); ++index) {
        const Rank& own = organ.ranks[index];
        rankViews.push_back(perspectiveIn(own.name));
        rankTexts.push_back(foldName(organ.manuals[own.manual].name + '/' + own.name));
        if (!organ.former.ranks.empty()) // for routes that were saved under a former name
            rankTexts.back() +=
                '\n' + foldName(organ.former.manuals[own.manual] + '/' + organ.former.ranks[index]);
        ranks[index].insert(0, "rank ");
    }
    // One "Front Principal" or "Nave Organ" makes no surround set, but a rear implies a front.
    const auto found = perspectives();
    if (found.size() == 1 && (found[0] == "Rear" || found[0] == "Surround")) {
        std::ranges::replace(chestViews, std::string(), std::string("Front"));
    } else if (found.size() == 1) {
        std::ranges::fill(chestViews, std::string());
        std::ranges::fill(rankViews, std::string());
    }
}

std::string Scopes::nameOf(Level level, int pipeIndex) const {
    const Pipe& own = organ.pipes[pipeIndex];
    switch (level) {
    case chest: return chests[own.windchest];
    case rank: return ranks[own.rank];
    case octave: return ranks[own.rank] + " octave " + std::to_string((own.note + 120) / 12 - 11);
    case pipe: return ranks[own.rank] + " note " + std::to_string(own.note);
    default: return "organ";
    }
}

const std::string& Scopes::perspectiveOf(int pipeIndex) const {
    const Pipe& own = organ.pipes[pipeIndex];
    return rankViews[own.rank].empty() ? chestViews[own.windchest] : rankViews[own.rank];
}

std::vector<std::string> Scopes::perspectives() const {
    std::vector<std::string> found;
    for (int index = 0; index < countOf(organ.pipes); ++index)
        if (const std::string& view = perspectiveOf(index);
            !view.empty() && std::ranges::find(found, view) == found.end())
            found.push_back(view);
    return found;
}

bool Scopes::takes(const Route& route, int pipeIndex, const std::string& group) const {
    const Pipe& own = organ.pipes[pipeIndex];
    if (route.sides != Route::Sides::both &&
        (own.soundingNote() % 2 == 0) != (route.sides == Route::Sides::c))
        return false;
    if (route.groupOnly)
        return group == route.text;
    const std::string text = foldName(route.text);
    const auto holds = [&](const std::string& name) { return name.find(text) != std::string::npos; };
    return holds(rankTexts[own.rank]) || holds(chestTexts[own.windchest]) ||
           (!group.empty() && holds(foldName(group)));
}

std::string withoutPerspective(const std::string& name) {
    return splitPerspective(name).second;
}

std::vector<PipeVoicing> voicePipes(const Organ& organ, const Voicing& voicing) {
    std::vector<PipeVoicing> pipes(organ.pipes.size());
    if (voicing.trims.empty() && voicing.routes.empty() && voicing.perspectivesDb.empty())
        return pipes;
    const Scopes scopes(organ);
    for (int index = 0; index < countOf(pipes); ++index) {
        Trim sum;
        for (int level = 0; level < Scopes::levels; ++level) {
            const auto found = voicing.trims.find(scopes.nameOf(static_cast<Scopes::Level>(level), index));
            if (found == voicing.trims.end())
                continue;
            const Trim& trim = found->second;
            sum = {sum.levelDb + trim.levelDb,
                   sum.cents + trim.cents,
                   sum.brightnessDb + trim.brightnessDb,
                   sum.releaseMs > 0 && (trim.releaseMs == 0 || sum.releaseMs < trim.releaseMs)
                       ? sum.releaseMs
                       : trim.releaseMs,
                   trim.toneBalance != 0 ? trim.toneBalance : sum.toneBalance,
                   trim.group.empty() ? sum.group : trim.group};
        }
        const auto route =
            std::find_if(voicing.routes.rbegin(), voicing.routes.rend(),
                         [&](const Route& each) { return scopes.takes(each, index, sum.group); });
        const bool routed = route != voicing.routes.rend();
        const auto fader = voicing.perspectivesDb.find(scopes.perspectiveOf(index));
        const auto faded = [](double db) { return db <= Voicing::silentDb ? 0 : gainFromDb(db); };
        pipes[index] = {static_cast<float>(gainFromDb(std::min(sum.levelDb, Trim::mostDb)) *
                                           faded(routed ? route->levelDb : 0) *
                                           faded(fader != voicing.perspectivesDb.end() ? fader->second : 0)),
                        static_cast<float>(sum.cents),
                        static_cast<float>(std::clamp(sum.brightnessDb, -2 * Trim::mostBrightnessDb,
                                                      Trim::mostBrightnessDb)),
                        static_cast<float>(sum.releaseMs),
                        static_cast<float>(sum.toneBalance),
                        routed ? route->pair : 0};
    }
    return pipes;
}

} // namespace pallet
