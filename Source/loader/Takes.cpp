#include "loader/Takes.h"

#include "base/Numbers.h"

#include <map>

namespace pallet {
namespace {

/// All that microphones of one pipe have in common; empty for a pipe that cannot be one.
std::vector<std::int64_t> marksOf(const Organ& organ, const LoadPlan& plan, const LoadPlan::Job& job,
                                  const Survey& survey) {
    const Pipe& pipe = organ.pipes[job.pipe];
    const PipeSound& sound = plan.pipes[job.pipe];
    if (job.attacks != sound.attacks || job.releases != sound.releases)
        return {};
    std::vector<std::int64_t> marks{pipe.note, pipe.harmonic, countOf(pipe.attacks), countOf(pipe.releases),
                                    countOf(job.meetings)};
    const auto mark = [&](auto... values) { (marks.push_back(static_cast<std::int64_t>(values)), ...); };
    std::vector<std::string> saidElsewhere;
    for (const auto& attack : pipe.attacks) {
        const RecordingHeader& header = survey.headers[attack.file];
        const auto loops = usableLoops(header, attack.markers, saidElsewhere);
        if (loops.empty())
            return {};
        mark(header.rateHz, attack.markers.startFrame, attack.tremulous, attack.lowestVelocity,
             attack.longestPauseMs, loops.size());
        for (const Loop& loop : loops)
            mark(loop.start, loop.end);
    }
    for (const auto& release : pipe.releases) {
        const RecordingHeader& header = survey.headers[release.file];
        const FrameRange range = findRelease(header, release.markers, saidElsewhere);
        mark(header.rateHz, release.tremulous, release.longestNoteMs, range.frames() > 0, range.first);
    }
    return marks;
}

} // namespace

std::vector<std::vector<int>> groupByTake(const Organ& organ, const LoadPlan& plan, const Survey& survey,
                                          std::size_t mostInOne) {
    std::vector<std::vector<int>> groups;
    std::map<std::vector<std::int64_t>, std::size_t> byMarks;
    for (int job = 0; job < countOf(plan.jobs); ++job) {
        const auto marks = marksOf(organ, plan, plan.jobs[job], survey);
        const std::size_t group =
            marks.empty() ? groups.size() : byMarks.try_emplace(marks, groups.size()).first->second;
        if (group == groups.size())
            groups.emplace_back();
        groups[group].push_back(job);
    }
    // So many alike were cut to one pattern by a program.
    for (std::size_t group = 0, count = groups.size(); group < count; ++group)
        for (const bool tooMany = groups[group].size() > mostInOne; tooMany && groups[group].size() > 1;) {
            groups.push_back({groups[group].back()});
            groups[group].pop_back();
        }
    return groups;
}

bool sharePitch(double periodFrames, double otherPeriodFrames) {
    const double ratio =
        std::max(periodFrames, otherPeriodFrames) / std::min(periodFrames, otherPeriodFrames);
    constexpr double mostCents = 3;
    return periodFrames > 0 && otherPeriodFrames > 0 &&
           std::abs(centsFromRatio(ratio / std::round(ratio))) < mostCents;
}

} // namespace pallet
