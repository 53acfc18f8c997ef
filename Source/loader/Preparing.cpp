#include "loader/Preparing.h"

#include "alignment/LeadInPlan.h"
#include "alignment/Period.h"
#include "base/Numbers.h"
#include "loader/Takes.h"

#include <algorithm>
#include <map>

namespace pallet {
namespace {

std::size_t placeIn(const std::vector<int>& list, int item) {
    return std::ranges::find(list, item) - list.begin();
}

/// As much of a release or a loop as the analyser looks at.
struct JoinOpening {
    Channels audio;
    FrameRange range;
    std::size_t leadFrames, wholeFrames;
    int rateHz = 0, file = none;
    Decay decay;

    JoinOpening(const Channels& whole, FrameRange within, std::size_t lead, int rate, int fromFile,
                const LeadIn& leadIn = {})
        : leadFrames(lead), wholeFrames(within.frames()), rateHz(rate), file(fromFile) {
        const std::size_t before = lead + 256;
        range = {before, before + std::min<std::size_t>(within.frames(), rate * 6 / 10)};
        const auto first = static_cast<std::ptrdiff_t>(within.first - before);
        audio = excerpt(whole, first, first + static_cast<std::ptrdiff_t>(range.end));
        leadIn.layOver(audio, before);
    }
};

/// An attack as one job plays it, with the meetings that have something to join to.
struct Speech {
    HeldSound held;
    double periodFrames;
    int attack, fileBits;
    std::vector<int> meetings;
    std::vector<JoinTarget> targets;
    std::vector<LeadInPlan> leadIns; ///< for each meeting that it was asked about
};

class JobRunner {
public:
    JobRunner(const Preparation& preparation, const Batch& wanted, bool withSpares, Arena& memory)
        : how(preparation), plan(how.plan), batch(wanted), spares(withSpares), arena(memory) {
        made.attacks.resize(batch.attacks.size());
        made.releases.resize(batch.releases.size());
        made.handovers.resize(batch.meetings.size());
        made.files.resize(batch.files.size());
        made.takes.resize(batch.attacks.size(), none);
    }

    /// Several jobs may be microphones of one pipe, whose attacks then go in step.
    Sounds run() {
        const std::vector<int>& jobs = batch.jobs;
        std::vector<std::map<int, std::vector<int>>> meetingsFrom(jobs.size());
        for (std::size_t index = 0; index < jobs.size(); ++index) {
            const auto& job = plan.jobs[jobs[index]];
            unmade.insert(job.releases.begin(), job.releases.end());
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
                if (auto speech = makeAttack(next.key(), job, next.mapped(),
                                             speeches.empty() ? nullptr : &speeches.front()))
                    speeches.push_back(std::move(*speech));
            }
            join(speeches);
        }
        while (!unmade.empty())
            openRelease(*unmade.begin(), 0, nullptr);
        return std::move(made);
    }

private:
    /// Null for a broken file. Valid until the next call.
    const Recording* recording(int file) {
        constexpr std::size_t mostKeptSamples = 4 << 20;
        if (const auto kept = decoded.find(file); kept != decoded.end())
            return &kept->second;
        auto& facts = made.files[placeIn(batch.files, file)];
        if (facts.broken != 0)
            return nullptr;
        if (keptSamples > mostKeptSamples) {
            decoded.clear();
            keptSamples = 0;
        }
        try {
            const auto& result = decoded.emplace(file, how.samples->read(how.fileNames[file])).first->second;
            keptSamples += result.frames * result.channels;
            facts.note = result.note.value_or(0);
            warn(file, result.warnings);
            return &result;
        } catch (const Error& error) {
            facts.broken = 1;
            made.faults.emplace_back(error.what());
            return nullptr;
        }
    }

    void warn(int file, const std::vector<std::string>& causes) {
        for (const auto& cause : causes)
            made.warnings.push_back(how.fileNames[file] + ": " + cause);
    }

    /// Stores the release if it is this batch's to make. Only then can it be given a lead-in, by `leadInto`.
    /// Null where there is none.
    const JoinOpening* openRelease(int index, double periodSeconds,
                                   const std::function<LeadIn(const Recording&, FrameRange)>& leadInto) {
        if (const auto kept = openings.find({index, false}); kept != openings.end())
            return &kept->second;
        const bool own = unmade.erase(index) > 0;
        const auto& [file, markers] = plan.releases[index];
        const Recording* source = recording(file);
        if (source == nullptr)
            return nullptr;
        std::vector<std::string> causes;
        const auto range = findDecayingRelease(*source, markers, causes);
        if (own)
            warn(file, causes);
        if (range.frames() == 0)
            return nullptr;
        const LeadIn leadIn = own && leadInto ? leadInto(*source, range) : LeadIn();
        if (own)
            made.releases[placeIn(batch.releases, index)] =
                storeRelease(*source, range, how.mode, arena, leadIn);
        JoinOpening& opening = openings
                                   .try_emplace({index, false}, source->audio, range,
                                                leadOf(*source, range, leadIn), source->rateHz, file, leadIn)
                                   .first->second;
        opening.decay = Decay::measure(source->audio, range, periodSeconds * source->rateHz, source->rateHz);
        return &opening;
    }

    /// Null where it has no loop.
    const JoinOpening* openAttack(int index) {
        if (const auto kept = openings.find({index, true}); kept != openings.end())
            return &kept->second;
        const auto& [file, markers] = plan.attacks[index];
        const Recording* source = recording(file);
        if (source == nullptr)
            return nullptr;
        std::vector<std::string> saidByItsOwner;
        const HeldSound held(*source, markers, saidByItsOwner);
        if (held.loops.empty())
            return nullptr;
        const FrameRange range{std::ranges::min(held.loops).start, held.audio[0].size()};
        return &openings.try_emplace({index, true}, held.audio, range, 0, held.rateHz, file).first->second;
    }

    /// `leader` is the first microphone of what may be this one's take, or null.
    void meet(Speech& speech, int meeting, double attacks, const Speech* leader) {
        const LoadPlan::Meeting& met = plan.meetings[meeting];
        const double longestNoteSeconds = met.longestNoteMs / 1000.0;
        const std::size_t place = speech.leadIns.size();
        const bool follows = leader != nullptr && place < leader->leadIns.size() &&
                             sharePitch(leader->periodFrames, speech.periodFrames);
        speech.leadIns.emplace_back();
        const auto leadInto = [&](const Recording& release, FrameRange range) {
            const Parting parting{speech.held, speech.periodFrames, release, range, longestNoteSeconds};
            if (how.method == JoinMethod::turned)
                speech.leadIns[place] = follows ? leader->leadIns[place] : LeadInPlan::choose(parting);
            return speech.leadIns[place].make(parting);
        };
        const JoinOpening* into =
            met.intoAttack ? openAttack(met.target)
                           : openRelease(met.target, speech.periodFrames / speech.held.rateHz, leadInto);
        if (into == nullptr)
            return;
        speech.meetings.push_back(meeting);
        speech.targets.push_back({into->audio, into->range, into->rateHz,
                                  into->file == plan.attacks[speech.attack].file, into->leadFrames,
                                  met.intoAttack ? 0 : static_cast<double>(into->wholeFrames) / attacks,
                                  longestNoteSeconds, into->decay});
    }

    std::optional<Speech> makeAttack(int index, const LoadPlan::Job& job, const std::vector<int>& meetings,
                                     const Speech* leader) {
        const auto& [file, markers] = plan.attacks[index];
        const Recording* source = recording(file);
        if (source == nullptr)
            return std::nullopt;
        std::vector<std::string> causes;
        Speech speech{HeldSound(*source, markers, causes), 0, index, source->bits};
        speech.periodFrames = sustainPeriod(speech.held);
        if (std::ranges::count(job.attacks, index) > 0) {
            Attack& attack = made.attacks[placeIn(batch.attacks, index)];
            attack = storeAttack(speech.held, markers.loopCrossfadeMs, source->bits, how.mode, arena, causes);
            attack.periodFrames = static_cast<float>(speech.periodFrames);
            if (spares && !attack.loops.empty() && attack.headPages() < attack.audio.pages())
                attack.spare = cutSpareLoop(speech.held, attack, arena);
            warn(file, causes);
        }
        const auto attacks = static_cast<double>(plan.pipes[job.pipe].attacks.size());
        for (const int meeting : meetings)
            if (!speech.held.loops.empty())
                meet(speech, meeting, attacks, leader);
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
                    made.takes[placeIn(batch.attacks, member->attack)] =
                        static_cast<int>(placeIn(batch.attacks, members.front()->attack));
            }
            if (sources.front().targets.empty())
                continue;
            const auto handovers = analyseJoins(sources, periodFrames, how.method, arena);
            for (std::size_t member = 0; member < members.size(); ++member)
                for (std::size_t target = 0; target < handovers[member].size(); ++target)
                    made.handovers[placeIn(batch.meetings, members[member]->meetings[target])] =
                        handovers[member][target];
        }
    }

    const Preparation& how;
    const LoadPlan& plan;
    const Batch& batch;
    bool spares;
    Arena& arena;
    Sounds made;
    std::map<int, Recording> decoded;
    std::size_t keptSamples = 0;
    std::set<int> unmade; ///< of the batch's releases
    std::map<std::pair<int, bool>, JoinOpening> openings;
};

} // namespace

Sounds Preparation::prepare(const Batch& batch, bool withSpares, Arena& arena) const {
    return JobRunner(*this, batch, withSpares, arena).run();
}

Preparation::Remake Preparation::remakerOfAttack(int attack) const {
    return [source = samples, name = fileNames[plan.attacks[attack].file],
            markers = plan.attacks[attack].markers](Arena& arena) {
        const Recording recording = source->read(name);
        std::vector<std::string> saidBefore;
        return storeAttack(HeldSound(recording, markers, saidBefore), markers.loopCrossfadeMs, recording.bits,
                           MemoryMode::full, arena, saidBefore)
            .audio;
    };
}

Preparation::Remake Preparation::remakerOfRelease(int release, std::size_t leadFrames) const {
    return [source = samples, name = fileNames[plan.releases[release].file],
            markers = plan.releases[release].markers, leadFrames](Arena& arena) {
        const Recording recording = source->read(name);
        std::vector<std::string> saidBefore;
        const FrameRange range = findRelease(recording, markers, saidBefore);
        return range.frames() > 0
                   ? storeRelease(recording, range, MemoryMode::full, arena, {.frames = leadFrames}).head
                   : StoredAudio();
    };
}

} // namespace pallet
