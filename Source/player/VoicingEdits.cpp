#include "player/VoicingEdits.h"

namespace pallet {

void VoicingEdits::change(const std::string& cause, const void* source,
                          const std::function<void(Voicing&)>& edit) {
    keeper.with(*console, [&](WorkTracker& tracker) {
        Voicing voicing = console->voicer.get();
        edit(voicing);
        std::erase_if(voicing.trims, [](const auto& entry) { return entry.second == Trim(); });
        console->voicer.set(voicing);
        tracker.noteEdit(cause, subjects::voicing, source);
    });
}

void VoicingEdits::endStep() {
    keeper.with(*console, [](WorkTracker& tracker) { tracker.endStep(); });
}

void VoicingEdits::setTrim(const void* source, const std::string& scope, double Trim::*amount, double value) {
    change("Voice " + scope, source, [&](Voicing& voicing) { voicing.trims[scope].*amount = value; });
}

void VoicingEdits::setPipeTrims(std::span<const PipeMeasure> pipes, double Trim::*amount,
                                std::span<const double> values) {
    if (values.empty())
        return;
    const Scopes scopes(console->organ);
    change("Even " + scopes.nameOf(Scopes::rank, pipes.front().pipe), nullptr, [&](Voicing& voicing) {
        for (std::size_t index = 0; index < values.size(); ++index)
            voicing.trims[scopes.nameOf(Scopes::pipe, pipes[index].pipe)].*amount =
                std::round(10 * values[index]) / 10;
    });
}

void VoicingEdits::addRoute(const std::string& text) {
    change("Add a route", nullptr, [&](Voicing& voicing) { voicing.routes.push_back({text}); });
}

void VoicingEdits::redirectRoute(std::size_t index, const std::string& text, int pair, Route::Sides sides) {
    change("Change a route", nullptr, [&](Voicing& voicing) {
        if (index >= voicing.routes.size())
            return;
        Route& route = voicing.routes[index];
        route = {text, pair, route.levelDb, sides, route.groupOnly && text == route.text};
    });
}

void VoicingEdits::setRouteLevel(const void* source, std::size_t index, double levelDb) {
    change("A route's level", source, [&](Voicing& voicing) {
        if (index < voicing.routes.size())
            voicing.routes[index].levelDb = levelDb;
    });
}

void VoicingEdits::removeRoute(std::size_t index) {
    change("Remove a route", nullptr, [&](Voicing& voicing) {
        if (index < voicing.routes.size())
            voicing.routes.erase(voicing.routes.begin() + static_cast<std::ptrdiff_t>(index));
    });
}

void VoicingEdits::hold(int pipe) {
    if (console->audition.heldPipe.exchange(pipe) != pipe)
        ++console->screenRevision;
}

void VoicingEdits::solo(int rank) {
    if (console->audition.soloRank.exchange(rank) != rank)
        ++console->screenRevision;
}

std::vector<PipeMeasure> asTrimmed(std::vector<PipeMeasure> measures, const Scopes& scopes,
                                   const Voicing& voicing) {
    for (PipeMeasure& measure : measures)
        for (int level = 0; level < Scopes::levels; ++level) {
            const auto trim =
                voicing.trims.find(scopes.nameOf(static_cast<Scopes::Level>(level), measure.pipe));
            if (trim == voicing.trims.end())
                continue;
            measure.levelDb += trim->second.levelDb;
            if (measure.cents)
                *measure.cents += trim->second.cents;
        }
    return measures;
}

std::vector<std::string> routableNames(const Organ& organ) {
    std::vector<std::string> names;
    const auto mention = [&](const std::string& name) {
        if (!name.empty() && std::ranges::find(names, name) == names.end())
            names.push_back(name);
    };
    std::ranges::for_each(Scopes(organ).perspectives(), mention);
    for (const Manual& manual : organ.manuals)
        mention(manual.name);
    for (const Windchest& chest : organ.windchests)
        mention(chest.name);
    for (const Rank& rank : organ.ranks)
        if (!rank.extension)
            mention(organ.manuals[rank.manual].name + "/" + rank.name);
    return names;
}

} // namespace pallet
