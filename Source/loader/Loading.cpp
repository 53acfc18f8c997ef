#include "loader/Loading.h"

#include "base/Numbers.h"
#include "base/Text.h"
#include "loader/BatchScheduler.h"

#include <map>
#include <numeric>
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

/// One load's way from the survey to a full bank.
class Load {
public:
    Load(const std::shared_ptr<Instrument>& loaded, SampleSet& opened, const LoadPlan& loadPlan,
         const CacheKeys& keys, const LoadOptions& chosen, const Progress& progress, const LoadWatch& watcher)
        : instrument(loaded), set(opened), plan(loadPlan), options(chosen), watch(watcher),
          source(set.location, loaded->organ,
                 {loaded->organ.files, set.samples, plan, options.memory, options.joins}, keys, options,
                 progress),
          needs(source.needs().with(loaded->panels.pictureBytes())), budget(options, needs, watch.heldBytes) {
    }

    void run(const Progress& progress) {
        findRoom();
        const auto bank = std::make_shared<SoundBank>(plan, source.batches, instrument->organ.files.size());
        bank->mode = options.memory;
        bank->joins = options.joins;
        if (streams())
            bank->pager = std::make_unique<Pager>(source.wholeCache(), bank->priorities, budget.holdsWhole(),
                                                  pageRoom(source.needs().leastBytes / 5 * 4));
        instrument->bank = bank;
        if (watch.began)
            watch.began(instrument);
        const bool early = options.memory == MemoryMode::automatic && !source.allCached();
        try {
            BatchScheduler(*instrument, *bank, source).run(progress, early ? watch.playable : nullptr);
        } catch (const BatchSource::NoCache&) {
            throw budget.refusal(set.location, source.cacheFault);
        }
        if (bank->pager)
            bank->pager->close(pageRoom(bank->memoryBytes() - bank->pager->pooledBytes()));
        if (!source.cacheFault.empty())
            set.warnings.add(source.cacheFault + "; the organ is not cached");
        instrument->origin = source.analysed ? Instrument::Origin::samples : Instrument::Origin::cache;
    }

private:
    /// A small set is read whole in a moment, and needs no readers.
    [[nodiscard]] bool streams() const {
        constexpr std::uint64_t smallBytes = 128'000'000;
        return options.memory == MemoryMode::automatic && source.wholeCache() &&
               (!budget.holdsWhole() || source.needs().fullBytes > smallBytes);
    }

    [[nodiscard]] std::uint64_t pageRoom(std::uint64_t fixedBytes) const {
        fixedBytes += instrument->panels.pictureBytes();
        const std::uint64_t least = source.needs().leastBytes / 10; // should the estimate have been too low
        return std::max(budget.streamingBytes(), fixedBytes + least) - fixedBytes;
    }

    void insistOnRoom(const std::string& noCache) const {
        if (!budget.holdsWhole() &&
            (options.memory != MemoryMode::automatic || !budget.holdsStreamed() || !noCache.empty()))
            throw budget.refusal(set.location, noCache);
    }

    void findRoom() {
        insistOnRoom(options.useCache ? "" : "it is switched off");
        if (options.useCache &&
            (plan.files.size() > 1 || !budget.holdsWhole())) // one sample is as quick to analyse
            source.openCache(!budget.holdsWhole());
        insistOnRoom(source.cacheFault);
        if (const auto cache = source.wholeCache())
            cache->leavesNoCopy = budget.isLarge();
        if (watch.heldBytes > 0 &&
            watch.heldBytes + (streams() ? needs.leastBytes : needs.wholeIn(options.memory)) > budget.bytes) {
            watch.vacate();
            budget = MemoryBudget(options, needs, 0);
            insistOnRoom(streams() ? "" : "it is not in use");
        }
    }

    std::shared_ptr<Instrument> instrument;
    SampleSet& set;
    const LoadPlan& plan;
    const LoadOptions& options;
    const LoadWatch& watch;
    BatchSource source;
    MemoryNeeds needs; // with the pictures
    MemoryBudget budget;
};

void fillInstrument(const std::shared_ptr<Instrument>& instrument, SampleSet& set, const LoadPlan& plan,
                    const LoadOptions& options, const Progress& progress, const LoadWatch& watch) {
    instrument->sounds = plan.pipes;
    const CacheKeys keys(instrument->organ, *set.samples, plan, options.memory, options.joins);
    const std::string holding =
        options.memory == MemoryMode::automatic ? " within " + std::to_string(options.memoryLimitBytes) : "";
    const LoadingTurn turn(progress);
    auto& held = LoadingTurn::banks()[set.location + keys.ofWhole() + holding];
    if (auto bank = held.lock()) {
        instrument->bank = std::move(bank);
        instrument->origin = Instrument::Origin::shared;
        std::vector<int> all(plan.pipes.size());
        std::iota(all.begin(), all.end(), 0);
        instrument->admit(all);
    } else {
        Load(instrument, set, plan, keys, options, progress, watch).run(progress);
        held = instrument->bank;
    }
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

std::shared_ptr<const Instrument> loadInstrument(SampleSet set, const LoadOptions& options,
                                                 const Progress& progress, const LoadWatch& watch) {
    std::shared_ptr<Instrument> instrument;
    try {
        const std::set<int> unloaded = findRanks(set, options.unloadedRanks);
        extendCompass(set.organ, options.compass);
        const LoadPlan plan(set.organ, unloaded);
        instrument = std::make_shared<Instrument>(set.location, std::move(set.organ));
        instrument->panels = std::move(set.panels);
        fillInstrument(instrument, set, plan, options, progress, watch);
    } catch (const std::bad_alloc&) {
        throw Error(set.location, "the memory ran out while it was loading");
    }
    const SoundBank& bank = *instrument->bank;
    bool anySpeaks = false;
    for (int pipe = 0; pipe < countOf(instrument->sounds); ++pipe)
        anySpeaks |= instrument->speaks(pipe);
    if (!anySpeaks && !bank.faults.empty())
        throw Error(set.location, "no pipe can be played (" + bank.faults.front() + ")");
    instrument->finish(listWarnings(set, bank.faults, bank.warnings));
    return instrument;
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

} // namespace pallet
