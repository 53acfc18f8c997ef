#include "loader/SoundBank.h"

#include "alignment/Period.h"

#include <algorithm>
#include <map>

namespace pallet {
namespace {

/// What one job learned, to be merged in the plan's order so that the result does not depend on the threads.
struct JobFindings {
    std::map<int, SoundBank::FileFacts> files;
    std::vector<std::string> faults, warnings;
};

/// As much of a release or a loop as the analyser looks at.
struct JoinOpening {
    Channels audio;
    FrameRange range;
    int rateHz = 0, file = none;

    JoinOpening(const Channels& whole, FrameRange within, int rate, int fromFile)
        : rateHz(rate), file(fromFile) {
        constexpr std::size_t leadIn = 256;
        range = {leadIn, leadIn + std::min<std::size_t>(within.frames(), rate * 6 / 10)};
        const auto first = static_cast<std::ptrdiff_t>(within.first - leadIn);
        audio = excerpt(whole, first, first + static_cast<std::ptrdiff_t>(range.end));
    }
};

class JobRunner {
public:
    JobRunner(const SampleSet& sampleSet, const LoadPlan& loadPlan, MemoryMode memory, SoundBank& target)
        : set(sampleSet), plan(loadPlan), mode(memory), bank(target) {}

    JobFindings run(const LoadPlan::Job& job) {
        for (const int release : job.releases)
            makeRelease(release);
        std::map<int, std::vector<int>> meetingsFrom;
        for (const int attack : job.attacks)
            meetingsFrom.try_emplace(attack);
        for (const int meeting : job.meetings)
            meetingsFrom[plan.meetings[meeting].attack].push_back(meeting);
        for (const auto& [attack, meetings] : meetingsFrom)
            makeAttack(attack, std::ranges::count(job.attacks, attack) > 0, meetings);
        return std::move(findings);
    }

private:
    /// Null for a broken file. Valid until the next call.
    const Recording* recording(int file) {
        constexpr std::size_t mostKeptSamples = 4 << 20;
        if (const auto kept = decoded.find(file); kept != decoded.end())
            return &kept->second;
        auto& facts = findings.files[file];
        if (facts.broken != 0)
            return nullptr;
        if (keptSamples > mostKeptSamples) {
            decoded.clear();
            keptSamples = 0;
        }
        try {
            const auto& result =
                decoded.emplace(file, set.samples->read(set.organ.files[file])).first->second;
            keptSamples += result.frames * result.channels;
            facts.note = result.note.value_or(0);
            warn(file, result.warnings);
            return &result;
        } catch (const Error& error) {
            facts.broken = 1;
            findings.faults.emplace_back(error.what());
            return nullptr;
        }
    }

    void warn(int file, const std::vector<std::string>& causes) {
        for (const auto& cause : causes)
            findings.warnings.push_back(set.organ.files[file] + ": " + cause);
    }

    void makeRelease(int index) {
        const auto& [file, markers] = plan.releases[index];
        const Recording* source = recording(file);
        if (source == nullptr)
            return;
        std::vector<std::string> causes;
        if (const auto range = findRelease(*source, markers, causes); range.frames() > 0) {
            bank.releases[index] = storeRelease(*source, range, mode, bank.arena);
            openings.try_emplace({index, false}, source->audio, range, source->rateHz, file);
        }
        warn(file, causes);
    }

    /// Null where there is nothing to join to.
    const JoinOpening* opening(const LoadPlan::Meeting& meeting) {
        const std::pair key(meeting.target, meeting.intoAttack);
        if (const auto kept = openings.find(key); kept != openings.end())
            return &kept->second;
        const int file =
            meeting.intoAttack ? plan.attacks[meeting.target].file : plan.releases[meeting.target].file;
        const Recording* source = recording(file);
        if (source == nullptr)
            return nullptr;
        std::vector<std::string> saidByItsOwner;
        if (!meeting.intoAttack) {
            const auto range = findRelease(*source, plan.releases[meeting.target].markers, saidByItsOwner);
            return range.frames() == 0
                       ? nullptr
                       : &openings.try_emplace(key, source->audio, range, source->rateHz, file).first->second;
        }
        const HeldSound held(*source, plan.attacks[meeting.target].markers, saidByItsOwner);
        if (held.loops.empty())
            return nullptr;
        const FrameRange range{std::ranges::min(held.loops).start, held.audio[0].size()};
        return &openings.try_emplace(key, held.audio, range, held.rateHz, file).first->second;
    }

    void makeAttack(int index, bool owned, const std::vector<int>& meetings) {
        const auto& [file, markers] = plan.attacks[index];
        const Recording* source = recording(file);
        if (source == nullptr)
            return;
        std::vector<std::string> causes;
        const HeldSound held(*source, markers, causes);
        const double period = sustainPeriod(held);
        if (owned) {
            bank.attacks[index] =
                storeAttack(held, markers.loopCrossfadeMs, source->bits, mode, bank.arena, causes);
            bank.attacks[index].periodFrames = static_cast<float>(period);
            warn(file, causes);
        }
        for (const int meeting : meetings) {
            if (const JoinOpening* into = held.loops.empty() ? nullptr : opening(plan.meetings[meeting])) {
                const JoinTarget target{into->audio, into->range, into->rateHz, into->file == file};
                bank.handovers[meeting] = {buildReleaseMap(held, period, target, bank.arena),
                                           SlopeTable::build(held, target)};
            }
        }
    }

    const SampleSet& set;
    const LoadPlan& plan;
    MemoryMode mode;
    SoundBank& bank;
    JobFindings findings;
    std::map<int, Recording> decoded;
    std::size_t keptSamples = 0;
    std::map<std::pair<int, bool>, JoinOpening> openings;
};

} // namespace

std::uint64_t SoundBank::memoryBytes() const {
    return arena.usedBytes() + attacks.size() * sizeof(Attack) + releases.size() * sizeof(Release) +
           handovers.size() * sizeof(Handover);
}

std::shared_ptr<SoundBank> prepareSounds(const SampleSet& set, const LoadPlan& plan, MemoryMode mode,
                                         const Progress& progress) {
    auto bank = std::make_shared<SoundBank>();
    bank->attacks.resize(plan.attacks.size());
    bank->releases.resize(plan.releases.size());
    bank->handovers.resize(plan.meetings.size());
    bank->files.resize(set.organ.files.size());
    std::vector<JobFindings> findings(plan.jobs.size());
    parallelFor(plan.jobs.size(), "Analysing pipes", progress, [&](std::size_t job) {
        findings[job] = JobRunner(set, plan, mode, *bank).run(plan.jobs[job]);
    });
    for (auto& found : findings) {
        for (const auto& [file, facts] : found.files)
            if (bank->files[file].broken == 0)
                bank->files[file] = facts;
        std::ranges::move(found.faults, std::back_inserter(bank->faults));
        std::ranges::move(found.warnings, std::back_inserter(bank->warnings));
    }
    return bank;
}

std::size_t sustainStart(const Attack& attack) {
    return std::ranges::min(attack.loops, {}, &StoredLoop::start).start;
}

} // namespace pallet
