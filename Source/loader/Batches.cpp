#include "loader/Batches.h"

namespace pallet {
namespace {

template <class... Numbers>
void appendNumbers(std::string& text, Numbers... numbers) {
    ((text += std::to_string(numbers) + ' '), ...);
}

} // namespace

Batch::Batch(const LoadPlan& plan, std::vector<int> itsJobs) : jobs(std::move(itsJobs)) {
    std::ranges::sort(jobs);
    for (const int index : jobs) {
        const LoadPlan::Job& job = plan.jobs[index];
        attacks.insert(attacks.end(), job.attacks.begin(), job.attacks.end());
        releases.insert(releases.end(), job.releases.begin(), job.releases.end());
        meetings.insert(meetings.end(), job.meetings.begin(), job.meetings.end());
    }
    const auto mention = [&](int file) {
        if (std::ranges::find(files, file) == files.end())
            files.push_back(file);
    };
    for (const int attack : attacks)
        mention(plan.attacks[attack].file);
    for (const int release : releases)
        mention(plan.releases[release].file);
    for (const int meeting : meetings) {
        mention(plan.attacks[plan.meetings[meeting].attack].file);
        mention(plan.targetFile(plan.meetings[meeting]));
    }
}

CacheKeys::CacheKeys(const Organ& described, const SampleSource& samples, const LoadPlan& loadPlan,
                     MemoryMode mode, JoinMethod method)
    : organ(described), plan(loadPlan), options(PALLET_VERSION "\n"), files(organ.files.size()) {
    appendNumbers(options, mode == MemoryMode::compact, static_cast<int>(method));
    for (const int file : plan.files)
        files[file] = organ.files[file] + '\n' + samples.stamp(organ.files[file]) + '\n';
    whole = fingerprint(describeWhole());
}

void CacheKeys::describeAttack(std::string& text, int attack) const {
    const auto& [file, markers] = plan.attacks[attack];
    text += files[file];
    appendNumbers(text, markers.startFrame, markers.loopCrossfadeMs, markers.percussive,
                  markers.loops.size());
    for (const Loop& loop : markers.loops)
        appendNumbers(text, loop.start, loop.end);
}

void CacheKeys::describeRelease(std::string& text, int release) const {
    const auto& [file, markers] = plan.releases[release];
    text += files[file];
    appendNumbers(text, markers.cue.value_or(SIZE_MAX), markers.end.value_or(SIZE_MAX), markers.insideAttack,
                  markers.loopsEnd.value_or(SIZE_MAX));
}

void CacheKeys::describeJob(std::string& text, const LoadPlan::Job& job) const {
    appendNumbers(text, job.attacks.size(), job.releases.size(), job.meetings.size(),
                  plan.pipes[job.pipe].attacks.size());
    for (const int attack : job.attacks)
        describeAttack(text, attack);
    for (const int release : job.releases)
        describeRelease(text, release);
    for (const int index : job.meetings) {
        const LoadPlan::Meeting& meeting = plan.meetings[index];
        appendNumbers(text, meeting.intoAttack, meeting.longestNoteMs);
        describeAttack(text, meeting.attack);
        meeting.intoAttack ? describeAttack(text, meeting.target) : describeRelease(text, meeting.target);
    }
}

std::string CacheKeys::of(const Batch& batch) const {
    std::string text = options;
    for (const int job : batch.jobs)
        describeJob(text, plan.jobs[job]);
    return fingerprint(text);
}

std::string CacheKeys::describeWhole() const {
    std::string text = options;
    for (const int file : plan.files) {
        text += files[file];
        appendNumbers(text, file);
    }
    for (const LoadPlan::Job& job : plan.jobs) {
        std::string own;
        describeJob(own, job);
        // These decide which pipes are taken for microphones of one.
        const Pipe& pipe = organ.pipes[job.pipe];
        appendNumbers(own, pipe.note, pipe.harmonic);
        for (const auto& attack : pipe.attacks)
            appendNumbers(own, static_cast<int>(attack.tremulous), attack.lowestVelocity,
                          attack.longestPauseMs);
        for (const auto& release : pipe.releases)
            appendNumbers(own, static_cast<int>(release.tremulous), release.longestNoteMs);
        text += fingerprint(own);
    }
    appendNumbers(text, organ.files.size());
    return text;
}

} // namespace pallet
