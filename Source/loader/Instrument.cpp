#include "loader/Instrument.h"

#include "base/Numbers.h"
#include "base/Text.h"
#include "loader/CacheFolder.h"
#include "loader/Survey.h"

#include <chrono>
#include <map>
#include <thread>

namespace pallet {
namespace {

/// One load at a time: each uses every core, two would both count on the same free memory, and the second of
/// two plugins that open one set together then finds it loaded.
class LoadingTurn {
public:
    explicit LoadingTurn(const Progress& progress) : lock(mutex(), std::defer_lock) {
        while (!lock.try_lock()) {
            if (progress && !progress("Waiting for another organ", 0))
                throw Cancelled();
            std::this_thread::sleep_for(std::chrono::milliseconds(10));
        }
        std::erase_if(banks(), [](const auto& entry) { return entry.second.expired(); });
    }

    static std::map<std::string, std::weak_ptr<const SoundBank>>& banks() {
        static std::map<std::string, std::weak_ptr<const SoundBank>> loaded;
        return loaded;
    }

private:
    static std::mutex& mutex() {
        static std::mutex turn;
        return turn;
    }
    std::unique_lock<std::mutex> lock;
};

std::uint64_t roomForAudio(const LoadOptions& options) {
    // The rest is for decoding, the engine and the host.
    const std::uint64_t free = freeMemoryBytes().value_or(UINT64_MAX) / 10 * 9;
    return options.memoryLimitBytes > 0 ? std::min(options.memoryLimitBytes, free) : free;
}

void refuseIfTooLarge(const SampleSet& set, const Survey& survey, const LoadOptions& options,
                      std::uint64_t room) {
    if (survey.bytesIn(options.memory) <= room)
        return;
    const bool compactFits = survey.compactBytes <= room;
    throw TooLarge(set.location,
                   "needs " + formatBytes(survey.fullBytes) + " of memory in full mode and " +
                       formatBytes(survey.compactBytes) + " in compact, but " +
                       (room == options.memoryLimitBytes ? "the limit is " + formatBytes(room)
                                                         : formatBytes(room) + " is free") +
                       (compactFits ? "; choose compact" : "; leave some ranks unloaded"),
                   compactFits);
}

bool answersTo(const SoundBank& bank, const LoadPlan& plan, const Organ& organ) {
    return bank.attacks.size() == plan.attacks.size() && bank.releases.size() == plan.releases.size() &&
           bank.handovers.size() == plan.meetings.size() && bank.files.size() == organ.files.size() &&
           bank.takes.size() == bank.attacks.size();
}

void obtainBank(Instrument& instrument, SampleSet& set, const LoadPlan& plan, const LoadOptions& options,
                const Progress& progress) {
    const CacheLabel label{plan.key(set, options.memory, options.joins), set.location, options.memory};
    const LoadingTurn turn(progress);
    auto& held = LoadingTurn::banks()[label.key];
    instrument.origin = Instrument::Origin::shared;
    instrument.bank = held.lock();
    if (instrument.bank)
        return;

    const CacheFolder cache;
    const bool cached = options.useCache && plan.files.size() > 1; // one sample is as quick to analyse
    const auto room = roomForAudio(options);
    instrument.origin = Instrument::Origin::cache;
    instrument.bank = cached ? cache.fetch(label, room, progress) : nullptr;
    if (!instrument.bank || !answersTo(*instrument.bank, plan, set.organ)) {
        instrument.bank.reset();
        const Survey survey = surveySounds(set, plan, progress);
        refuseIfTooLarge(set, survey, options, room);
        instrument.origin = Instrument::Origin::samples;
        instrument.bank = prepareSounds(set, plan, survey, options.memory, options.joins, progress);
        try {
            if (cached)
                cache.store(label, *instrument.bank);
        } catch (const Error& error) {
            set.warnings.add(std::string(error.what()) + "; the organ is not cached");
        }
    }
    held = instrument.bank;
}

/// Returns whether any pipe is left.
bool silenceBrokenPipes(Instrument& instrument) {
    const SoundBank& bank = *instrument.bank;
    const auto broken = [&](const auto& choice) { return bank.files[choice.file].broken != 0; };
    bool anySpeaks = false;
    for (int index = 0; index < countOf(instrument.sounds); ++index) {
        const Pipe& pipe = instrument.organ.pipes[index];
        PipeSound& sound = instrument.sounds[index];
        if (std::ranges::any_of(pipe.attacks, broken) || std::ranges::any_of(pipe.releases, broken) ||
            std::ranges::any_of(sound.attacks, [&](int attack) { return bank.attacks[attack].frames == 0; }))
            sound = {};
        anySpeaks |= instrument.speaks(index);
    }
    return anySpeaks;
}

std::vector<std::string> labelRanks(const Organ& organ, bool formerly) {
    std::vector<std::string> labels;
    std::map<std::string, int> uses;
    for (const Rank& rank : organ.ranks) {
        auto label = formerly ? organ.former.manuals[rank.manual] + "/" + organ.former.ranks[labels.size()]
                              : organ.manuals[rank.manual].name + "/" + rank.name;
        if (const int count = ++uses[foldName(label)]; count > 1)
            label += " #" + std::to_string(count);
        labels.push_back(label);
    }
    return labels;
}

} // namespace

std::vector<std::string> listWarnings(const SampleSet& set, const std::vector<std::string>& faults,
                                      const std::vector<std::string>& ofSamples) {
    Warnings broken, irregular;
    for (const auto& fault : faults)
        broken.add(fault + "; its pipe is silent");
    for (const auto& line : ofSamples)
        irregular.add(line);
    auto all = broken.lines();
    for (const auto& lines : {set.warnings.lines(), irregular.lines()})
        all.insert(all.end(), lines.begin(), lines.end());
    return all;
}

std::vector<std::string> rankLabels(const Organ& organ) {
    return labelRanks(organ, false);
}

std::set<std::string> presentRankLabels(const Organ& organ, const std::set<std::string>& names) {
    const auto former = labelRanks(organ, true), present = rankLabels(organ);
    std::set<std::string> result;
    for (const auto& name : names) {
        const auto label = std::ranges::find(former, name),
                   bare = std::ranges::find(organ.former.ranks, name);
        result.insert(label != former.end()              ? present[label - former.begin()]
                      : bare != organ.former.ranks.end() ? organ.ranks[bare - organ.former.ranks.begin()].name
                                                         : name);
    }
    return result;
}

std::set<int> findRanks(SampleSet& set, const std::set<std::string>& names) {
    const auto labels = rankLabels(set.organ);
    std::set<int> ranks;
    for (const auto& name : presentRankLabels(set.organ, names)) {
        const auto wanted = foldName(name);
        bool found = false;
        for (int rank = 0; rank < countOf(labels); ++rank)
            if (wanted == foldName(labels[rank]) || wanted == foldName(set.organ.ranks[rank].name)) {
                ranks.insert(rank);
                found = true;
            }
        if (!found)
            set.warnings.add(set.organ.name + ": has no rank \"" + name + "\" to leave unloaded");
    }
    return ranks;
}

std::shared_ptr<const Instrument> loadInstrument(SampleSet set, const LoadOptions& options,
                                                 const Progress& progress) {
    auto instrument = std::make_shared<Instrument>();
    try {
        LoadPlan plan(set.organ, findRanks(set, options.unloadedRanks));
        obtainBank(*instrument, set, plan, options, progress);
        instrument->sounds = std::move(plan.pipes);
    } catch (const std::bad_alloc&) {
        throw Error(set.location, "the memory ran out while it was loading");
    }
    instrument->location = set.location;
    instrument->organ = std::move(set.organ);
    const SoundBank& bank = *instrument->bank;
    if (!silenceBrokenPipes(*instrument) && !bank.faults.empty())
        throw Error(set.location, "no pipe can be played (" + bank.faults.front() + ")");

    instrument->retuning = planRetuning(instrument->organ, instrument->sounds, bank);
    instrument->warnings = listWarnings(set, bank.faults, bank.warnings);
    return instrument;
}

} // namespace pallet
