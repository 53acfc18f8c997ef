#include "loader/Survey.h"

#include "loader/SoundBank.h"

#include <algorithm>

namespace pallet {

Survey surveySounds(const SampleSet& set, const LoadPlan& plan, const Progress& progress) {
    const std::vector<int> files(plan.files.begin(), plan.files.end());
    std::vector<RecordingHeader> headers(set.organ.files.size());
    std::vector<std::string> faults(headers.size());
    parallelFor(files.size(), "Reading headers", progress, [&](std::size_t index) {
        const int file = files[index];
        try {
            headers[file] = set.samples->header(set.organ.files[file]);
        } catch (const Error& error) {
            faults[file] = error.what();
        }
    });

    Survey survey;
    for (const int file : files) {
        const auto& header = headers[file];
        survey.pcmBytes += header.frames * header.channels * ((header.bits + 7) / 8);
        if (!faults[file].empty())
            survey.faults.push_back(faults[file]);
        for (const auto& cause : header.warnings)
            survey.warnings.push_back(set.organ.files[file] + ": " + cause);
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
    survey.fullBytes = total(MemoryMode::full);
    survey.compactBytes = total(MemoryMode::compact);
    survey.headers = std::move(headers);
    return survey;
}

} // namespace pallet
