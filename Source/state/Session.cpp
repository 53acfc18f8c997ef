#include "state/Session.h"

#include "base/Numbers.h"
#include "state/Document.h"

namespace pallet {

OrganChoice OrganChoice::fromJson(const nlohmann::json& json) {
    using namespace stored;
    OrganChoice choice{.location = text(field(json, "location"), builtinName),
                       .console = ConsoleState::fromJson(field(json, "console"))};
    LoadOptions& options = choice.options;
    for (std::size_t mode = 0; mode < memoryModeNames.size(); ++mode)
        if (text(field(json, "memory")) == memoryModeNames[mode])
            options.memory = static_cast<MemoryMode>(mode);
    options.memoryLimitBytes =
        static_cast<std::uint64_t>(number(field(json, "memoryLimitBytes"), 0, 1e15, 0));
    options.useCache = flag(field(json, "useCache"), true);
    options.encoding = text(field(json, "encoding"));
    for (const auto& rank : array(json, "unloadedRanks"))
        options.unloadedRanks.insert(text(rank));
    return choice;
}

nlohmann::json OrganChoice::toJson() const {
    auto ranks = nlohmann::json::array();
    std::ranges::transform(options.unloadedRanks, std::back_inserter(ranks), stored::fromText);
    return {{"location", stored::fromText(location)},
            {"memory", memoryModeNames[static_cast<std::size_t>(options.memory)]},
            {"memoryLimitBytes", options.memoryLimitBytes},
            {"useCache", options.useCache},
            {"unloadedRanks", ranks},
            {"encoding", options.encoding},
            {"console", console.toJson()}};
}

Session Session::fromJson(const nlohmann::json& json) {
    using namespace stored;
    Session session{.organ = OrganChoice::fromJson(field(json, "organ")),
                    .reverb = number(field(json, "reverb"), 0, 1, 0),
                    .impulse = text(field(json, "impulse")),
                    .divisionOutputs = flag(field(json, "divisionOutputs"), false)};
    session.voiceLimit = integer(field(json, "voiceLimit"), 1, EngineSetup::mostVoices, session.voiceLimit);
    session.threads = integer(field(json, "threads"), 1, EngineSetup::mostThreads, session.threads);
    Performance& performance = session.performance;
    performance.gainDb = number(field(json, "gainDb"), lowestGainDb, highestGainDb, performance.gainDb);
    for (std::size_t index = 0; index < alignmentNames.size(); ++index)
        if (text(field(json, "alignment")) == alignmentNames[index])
            performance.alignment = static_cast<Alignment>(index);
    performance.sustain = flag(field(json, "sustain"), false);
    performance.fades = text(field(json, "fades")) == "set" ? Fades::set : Fades::measured;
    performance.quality = text(field(json, "quality")) == "high" ? Quality::high : Quality::standard;
    Tuning& tuning = performance.tuning;
    for (int index = 0; index < countOf(temperaments()); ++index)
        if (text(field(json, "temperament")) == temperaments()[index].id)
            tuning.temperament = index;
    tuning.pitchHz = number(field(json, "pitchHz"), lowestPitchHz, highestPitchHz, tuning.pitchHz);
    tuning.transpose = integer(field(json, "transpose"), -mostTranspose, mostTranspose, 0);
    for (const auto& slot : array(json, "drawnSlots"))
        if (const int index = integer(slot, -1, stopSlots, -1); index >= 0 && index < stopSlots)
            session.drawnSlots.insert(index);
    const auto& positions = array(json, "swellSlots");
    for (std::size_t slot = 0; slot < std::min(positions.size(), session.swellPositions.size()); ++slot)
        session.swellPositions[slot] = number(positions[slot], 0, 1, 1);
    return session;
}

nlohmann::json Session::toJson() const {
    nlohmann::json json{{"organ", organ.toJson()},
                        {"gainDb", performance.gainDb},
                        {"alignment", alignmentNames[static_cast<std::size_t>(performance.alignment)]},
                        {"temperament", temperaments()[performance.tuning.temperament].id},
                        {"pitchHz", performance.tuning.pitchHz},
                        {"transpose", performance.tuning.transpose},
                        {"sustain", performance.sustain},
                        {"fades", performance.fades == Fades::set ? "set" : "measured"},
                        {"reverb", reverb},
                        {"impulse", stored::fromText(impulse)},
                        {"voiceLimit", voiceLimit},
                        {"threads", threads},
                        {"divisionOutputs", divisionOutputs},
                        {"drawnSlots", drawnSlots},
                        {"swellSlots", swellPositions}};
    if (performance.quality == Quality::high)
        json["quality"] = "high";
    return json;
}

} // namespace pallet
