#include "loader/Survey.h"

#include <algorithm>

namespace pallet {

Survey surveySounds(const Organ& organ, const SampleSource& samples, const LoadPlan& plan,
                    const Progress& progress) {
    const std::vector<int> files(plan.files.begin(), plan.files.end());
    std::vector<RecordingHeader> headers(organ.files.size());
    std::vector<std::string> faults(headers.size());
    parallelFor(files.size(), "Reading headers", progress, [&](std::size_t index) {
        const int file = files[index];
        try {
            headers[file] = samples.header(organ.files[file]);
        } catch (const Error& error) {
            faults[file] = error.what();
        }
    });

    Survey survey;
    for (const int file : files) {
        const auto& header = headers[file];
        survey.needs.pcmBytes += header.frames * header.channels * ((header.bits + 7) / 8);
        if (!faults[file].empty())
            survey.faults.push_back(faults[file]);
        for (const auto& cause : header.warnings)
            survey.warnings.push_back(organ.files[file] + ": " + cause);
    }
    std::vector<int> meetingsFrom(plan.attacks.size());
    for (const auto& meeting : plan.meetings)
        meetingsFrom[meeting.attack] += meeting.intoAttack ? 0 : 1;
    const auto total = [&](MemoryMode mode) {
        std::uint64_t bytes = 0;
        for (const auto& [file, markers] : plan.attacks)
            if (faults[file].empty())
                bytes += sizeof(Attack) + estimateAttackBytes(headers[file], markers, mode);
        for (const auto& [file, markers] : plan.releases)
            if (faults[file].empty())
                bytes += sizeof(Release) + estimateReleaseBytes(headers[file], markers, mode);
        for (const auto& meeting : plan.meetings) {
            const auto& header = headers[plan.attacks[meeting.attack].file];
            const auto held =
                header.loops.empty() ? header.frames : std::ranges::max(header.loops, {}, &Loop::end).end;
            bytes += sizeof(Handover) + estimateMapBytes(held, header.rateHz) +
                     (meeting.intoAttack ? 0
                                         : estimatePartialBytes(held, header.channels, header.rateHz,
                                                                meetingsFrom[meeting.attack]));
        }
        return bytes;
    };
    MemoryNeeds& needs = survey.needs;
    needs.fullBytes = total(MemoryMode::full);
    needs.compactBytes =
        total(MemoryMode::compact) + plannedTails(organ, plan.releases.size()) * sizeof(TailDecoder);
    needs.leastBytes =
        std::min(needs.fullBytes, total(MemoryMode::automatic) * 5 / 4 + 8 * StoredAudio::pageBytes);
    survey.headers = std::move(headers);
    return survey;
}

std::size_t plannedTails(const Organ& organ, std::size_t releases) {
    std::size_t tails = 0;
    for (const Rank& rank : organ.ranks)
        tails += std::min<std::size_t>(rank.pipes.size(), 10);
    return std::min(tails, releases);
}

} // namespace pallet
