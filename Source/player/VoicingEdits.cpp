#include "player/VoicingEdits.h"

namespace pallet {

void VoicingEdits::apply(const Voicing& voicing) {
    console->voicer.set(voicing);
    ownRevision = console->voicer.revision();
}

void VoicingEdits::change(const void* source, const std::function<void(Voicing&)>& edit) {
    constexpr std::size_t mostSteps = 100;
    const std::scoped_lock lock(mutex);
    const Voicing before = console->voicer.get();
    Voicing voicing = before;
    edit(voicing);
    std::erase_if(voicing.trims, [](const auto& entry) { return entry.second == Trim(); });
    if (voicing == before)
        return;
    if (changedElsewhere())
        history.clear();
    if (source == nullptr || source != lastSource || history.empty())
        history.push_back(before);
    if (history.size() > mostSteps)
        history.pop_front();
    lastSource = source;
    apply(voicing);
}

void VoicingEdits::endStep() {
    const std::scoped_lock lock(mutex);
    lastSource = nullptr;
}

void VoicingEdits::setTrim(const void* source, const std::string& scope, double Trim::*amount, double value) {
    change(source, [&](Voicing& voicing) { voicing.trims[scope].*amount = value; });
}

void VoicingEdits::setPipeTrims(std::span<const PipeMeasure> pipes, double Trim::*amount,
                                std::span<const double> values) {
    const Scopes scopes(console->organ);
    change(nullptr, [&](Voicing& voicing) {
        for (std::size_t index = 0; index < values.size(); ++index)
            voicing.trims[scopes.nameOf(Scopes::pipe, pipes[index].pipe)].*amount =
                std::round(10 * values[index]) / 10;
    });
}

void VoicingEdits::addRoute(const std::string& text) {
    change(nullptr, [&](Voicing& voicing) { voicing.routes.push_back({text}); });
}

void VoicingEdits::redirectRoute(std::size_t index, const std::string& text, int pair, Route::Sides sides) {
    change(nullptr, [&](Voicing& voicing) {
        if (index >= voicing.routes.size())
            return;
        Route& route = voicing.routes[index];
        route = {text, pair, route.levelDb, sides, route.groupOnly && text == route.text};
    });
}

void VoicingEdits::setRouteLevel(const void* source, std::size_t index, double levelDb) {
    change(source, [&](Voicing& voicing) {
        if (index < voicing.routes.size())
            voicing.routes[index].levelDb = levelDb;
    });
}

void VoicingEdits::removeRoute(std::size_t index) {
    change(nullptr, [&](Voicing& voicing) {
        if (index < voicing.routes.size())
            voicing.routes.erase(voicing.routes.begin() + static_cast<std::ptrdiff_t>(index));
    });
}

bool VoicingEdits::canUndo() const {
    const std::scoped_lock lock(mutex);
    return !history.empty() && !changedElsewhere();
}

void VoicingEdits::undo() {
    const std::scoped_lock lock(mutex);
    if (history.empty() || changedElsewhere())
        return;
    apply(history.back());
    history.pop_back();
    lastSource = nullptr;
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
        mention(organ.manuals[rank.manual].name + "/" + rank.name);
    return names;
}

} // namespace pallet
