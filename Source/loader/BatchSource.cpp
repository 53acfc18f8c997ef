#include "loader/BatchSource.h"

#include "base/Numbers.h"
#include "loader/Takes.h"

#include <numeric>

namespace pallet {

BatchSource::BatchSource(const std::string& location, const Organ& organ, Preparation preparation,
                         const CacheKeys& cacheKeys, const LoadOptions& options, const Progress& progress)
    : how(std::move(preparation)),
      label{location, how.mode == MemoryMode::compact ? how.mode : MemoryMode::full},
      wholeKey(cacheKeys.ofWhole()), cache(options.useCache ? folder.find(label) : nullptr),
      use(options, organ, *how.samples) {
    if (!readOutline()) {
        const Survey survey = surveySounds(organ, *how.samples, how.plan, progress);
        outline = {survey.needs, groupByTake(organ, how.plan, survey,
                                             how.method == JoinMethod::turned ? mostMicrophones : 1)};
    }
    std::size_t missing = 0;
    for (const auto& jobs : outline.batches) {
        keys.push_back(cacheKeys.of(batches.emplace_back(how.plan, jobs)));
        use.need(keys.back());
        missing += cache && cache->find(keys.back()) ? 0 : 1;
    }
    if (cache && !batches.empty())
        missingShare = static_cast<double>(missing) / static_cast<double>(batches.size());
}

bool BatchSource::readOutline() {
    const auto record = cache ? cache->find(wholeKey) : std::nullopt;
    try {
        outline = record ? unpackOutline(cache->front(*record)) : Outline();
    } catch (const Error&) {
        return false;
    }
    std::vector<int> listed, all(how.plan.jobs.size());
    std::iota(all.begin(), all.end(), 0);
    for (const auto& jobs : outline.batches)
        listed.insert(listed.end(), jobs.begin(), jobs.end());
    std::ranges::sort(listed);
    outlineCached = record && listed == all;
    return outlineCached;
}

void BatchSource::beginAfresh() {
    cache.reset();
    folder.remove(label);
    missingShare = 1;
    outlineCached = false;
}

void BatchSource::extendCache() {
    try {
        if (!allCached())
            cache = folder.extend(
                label,
                static_cast<std::uint64_t>(missingShare * static_cast<double>(needs().wholeIn(how.mode))),
                needsCache);
        if (!outlineCached)
            cache->add(wholeKey, {pack(outline)});
        use.leaveIn(*cache);
        writing = true;
        cacheFault.clear();
    } catch (const Error& error) {
        cacheFault = allCached() ? "" : error.what();
    }
}

void BatchSource::openCache(bool indispensable) {
    needsCache = indispensable;
    // What a changed sample leaves behind is dead weight, until there is enough of it to start afresh.
    constexpr std::uint64_t toleratedBytes = 64'000'000;
    if (cache && !allCached())
        if (const auto live = use.liveBytes(*cache);
            live == 0 || cache->file.size() > 2 * live + toleratedBytes)
            beginAfresh();
    extendCache();
    if (cache && needsCache && !cacheFault.empty() && use.sharesWithOthers(*cache) &&
        folder.couldHold(label, needs().wholeIn(how.mode))) { // their room is needed
        beginAfresh();
        extendCache();
    }
}

void BatchSource::expect(int batch, bool wholly) const {
    if (const auto record = cache ? cache->find(keys[batch]) : std::nullopt)
        cache->file.expect(record->offset, (wholly ? record->end() : record->body()) - record->offset);
}

std::optional<Sounds> BatchSource::read(int batch, const CacheFile::Record& record, SoundBank& bank) const {
    const BodyReader readBody = [&](std::uint64_t offset, std::span<char> into) {
        return cache->readBody(record, offset, into);
    };
    Unpacked unpacked;
    try {
        unpacked = unpackSounds(cache->front(record), record.bodyBytes, bank.arena,
                                bank.pager ? BodyReader() : readBody);
    } catch (const Error&) {
        return std::nullopt;
    }
    Sounds& sounds = unpacked.sounds;
    const Batch& wanted = batches[batch];
    if (sounds.attacks.size() != wanted.attacks.size() || sounds.takes.size() != wanted.attacks.size() ||
        sounds.releases.size() != wanted.releases.size() ||
        sounds.handovers.size() != wanted.meetings.size() || sounds.files.size() != wanted.files.size())
        return std::nullopt;
    auto remainder = unpacked.remainders.begin();
    const auto shelve = [&](StoredAudio& audio, Preparation::Remake remake) {
        if (Remainder& rest = *remainder++; rest.bytes > 0)
            audio.later = bank.pager->add({record, std::move(rest), batch, std::move(remake)});
    };
    for (std::size_t index = 0; bank.pager && index < wanted.attacks.size(); ++index)
        shelve(sounds.attacks[index].audio, how.remakerOfAttack(wanted.attacks[index]));
    for (std::size_t index = 0; bank.pager && index < wanted.releases.size(); ++index)
        shelve(sounds.releases[index].head,
               how.remakerOfRelease(wanted.releases[index], sounds.releases[index].leadFrames));
    return std::move(sounds);
}

Sounds BatchSource::obtain(int batch, SoundBank& bank) {
    if (const auto record = cache ? cache->find(keys[batch]) : std::nullopt)
        if (auto sounds = read(batch, *record, bank))
            return std::move(*sounds);
    analysed = true;
    try {
        if (Arena scratch; writing) {
            const Sounds made = how.prepare(batches[batch], label.mode == MemoryMode::full, scratch);
            if (auto sounds = read(batch, cache->add(keys[batch], pack(made, how.mode)), bank))
                return std::move(*sounds);
            throw Error(utf8(cache->path), "does not give back what is written to it");
        }
    } catch (const Error& error) {
        if (writing.exchange(false))
            cacheFault = error.what();
    }
    if (needsCache)
        throw NoCache();
    return how.prepare(batches[batch], false, bank.arena);
}

} // namespace pallet
