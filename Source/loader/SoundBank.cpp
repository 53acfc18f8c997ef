#include "loader/SoundBank.h"

#include "alignment/Period.h"
#include "base/Numbers.h"
#include "loader/Takes.h"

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
    std::size_t leadFrames, wholeFrames;
    int rateHz = 0, file = none;

    JoinOpening(const Channels& whole, FrameRange within, std::size_t lead, int rate, int fromFile)
        : leadFrames(lead), wholeFrames(within.frames()), rateHz(rate), file(fromFile) {
        const std::size_t before = lead + 256;
        range = {before, before + std::min<std::size_t>(within.frames(), rate * 6 / 10)};
        const auto first = static_cast<std::ptrdiff_t>(within.first - before);
        audio = excerpt(whole, first, first + static_cast<std::ptrdiff_t>(range.end));
    }
};

/// An attack as one job plays it, with the meetings that have something to join to.
struct Speech {
    HeldSound held;
    double periodFrames;
    int attack, fileBits;
    std::vector<int> meetings;
    std::vector<JoinTarget> targets;
};

class JobRunner {
public:
    JobRunner(const SampleSet& sampleSet, const LoadPlan& loadPlan, MemoryMode memory, JoinMethod joins,
              SoundBank& target)
        : set(sampleSet), plan(loadPlan), mode(memory), method(joins), bank(target) {}

    /// Several jobs may be microphones of one pipe, whose attacks then go in step.
    JobFindings run(const std::vector<int>& jobs) {
        std::vector<std::map<int, std::vector<int>>> meetingsFrom(jobs.size());
        for (std::size_t index = 0; index < jobs.size(); ++index) {
            const auto& job = plan.jobs[jobs[index]];
            for (const int release : job.releases)
                makeRelease(release);
            for (const int attack : job.attacks)
                meetingsFrom[index].try_emplace(attack);
            for (const int meeting : job.meetings)
                meetingsFrom[index][plan.meetings[meeting].attack].push_back(meeting);
        }
        while (!meetingsFrom.front().empty()) {
            std::vector<Speech> speeches;
            for (std::size_t index = 0; index < jobs.size(); ++index) {
                const auto& job = plan.jobs[jobs[index]];
                const auto next = meetingsFrom[index].extract(meetingsFrom[index].begin());
                if (auto speech = makeAttack(next.key(), job, next.mapped()))
                    speeches.push_back(std::move(*speech));
            }
            join(speeches);
        }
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
            openings.try_emplace({index, false}, source->audio, range, leadOf(*source, range), source->rateHz,
                                 file);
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
            return range.frames() == 0 ? nullptr
                                       : &openings
                                              .try_emplace(key, source->audio, range, leadOf(*source, range),
                                                           source->rateHz, file)
                                              .first->second;
        }
        const HeldSound held(*source, plan.attacks[meeting.target].markers, saidByItsOwner);
        if (held.loops.empty())
            return nullptr;
        const FrameRange range{std::ranges::min(held.loops).start, held.audio[0].size()};
        return &openings.try_emplace(key, held.audio, range, 0, held.rateHz, file).first->second;
    }

    std::optional<Speech> makeAttack(int index, const LoadPlan::Job& job, const std::vector<int>& meetings) {
        const auto& [file, markers] = plan.attacks[index];
        const Recording* source = recording(file);
        if (source == nullptr)
            return std::nullopt;
        std::vector<std::string> causes;
        Speech speech{HeldSound(*source, markers, causes), 0, index, source->bits};
        speech.periodFrames = sustainPeriod(speech.held);
        if (std::ranges::count(job.attacks, index) > 0) {
            bank.attacks[index] =
                storeAttack(speech.held, markers.loopCrossfadeMs, source->bits, mode, bank.arena, causes);
            bank.attacks[index].periodFrames = static_cast<float>(speech.periodFrames);
            warn(file, causes);
        }
        const auto attacks = static_cast<double>(plan.pipes[job.pipe].attacks.size());
        for (const int meeting : meetings)
            if (const JoinOpening* into =
                    speech.held.loops.empty() ? nullptr : opening(plan.meetings[meeting])) {
                speech.meetings.push_back(meeting);
                speech.targets.push_back(
                    {into->audio, into->range, into->rateHz, into->file == file, into->leadFrames,
                     plan.meetings[meeting].intoAttack ? 0
                                                       : static_cast<double>(into->wholeFrames) / attacks});
            }
        return speech;
    }

    /// Those that have one pitch are joined as one.
    void join(const std::vector<Speech>& speeches) {
        std::vector<std::vector<const Speech*>> takes;
        for (const Speech& speech : speeches) {
            const auto take = std::ranges::find_if(takes, [&](const auto& members) {
                return sharePitch(members.front()->periodFrames, speech.periodFrames) &&
                       members.front()->targets.size() == speech.targets.size();
            });
            (take != takes.end() ? *take : takes.emplace_back()).push_back(&speech);
        }
        for (const auto& members : takes) {
            std::vector<JoinSource> sources;
            double periodFrames = 0;
            for (const Speech* member : members) {
                sources.push_back({member->held, member->fileBits, member->targets});
                periodFrames = std::max(periodFrames, member->periodFrames);
                if (members.size() > 1)
                    bank.takes[member->attack] = members.front()->attack;
            }
            if (sources.front().targets.empty())
                continue;
            const auto handovers = analyseJoins(sources, periodFrames, method, bank.arena);
            for (std::size_t member = 0; member < members.size(); ++member)
                for (std::size_t target = 0; target < handovers[member].size(); ++target)
                    bank.handovers[members[member]->meetings[target]] = handovers[member][target];
        }
    }

    const SampleSet& set;
    const LoadPlan& plan;
    MemoryMode mode;
    JoinMethod method;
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

std::shared_ptr<SoundBank> prepareSounds(const SampleSet& set, const LoadPlan& plan, const Survey& survey,
                                         MemoryMode mode, JoinMethod method, const Progress& progress) {
    auto bank = std::make_shared<SoundBank>();
    bank->attacks.resize(plan.attacks.size());
    bank->releases.resize(plan.releases.size());
    bank->handovers.resize(plan.meetings.size());
    bank->files.resize(set.organ.files.size());
    bank->takes.resize(plan.attacks.size(), none);
    const auto groups =
        groupByTake(set.organ, plan, survey, method == JoinMethod::turned ? mostMicrophones : 1);
    std::vector<JobFindings> findings(groups.size());
    parallelFor(groups.size(), "Analysing pipes", progress, [&](std::size_t group) {
        findings[group] = JobRunner(set, plan, mode, method, *bank).run(groups[group]);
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
