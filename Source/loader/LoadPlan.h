#pragma once

#include "alignment/JoinAnalysis.h"
#include "sets/SampleSet.h"

#include <set>

namespace pallet {

/// Where one pipe's choices lie in the SoundBank, in the order of the pipe's own lists. Empty for a silent
/// pipe.
struct PipeSound {
    std::vector<int> attacks, releases;
    /// A row for each attack: its hand-over to each release, then to each attack. `none` where they never
    /// meet.
    std::vector<int> handovers;

    [[nodiscard]] int toRelease(std::size_t attack, std::size_t release) const {
        return handovers[attack * (releases.size() + attacks.size()) + release];
    }
    [[nodiscard]] int toAttack(std::size_t from, std::size_t to) const {
        return toRelease(from, releases.size() + to);
    }
};

/// Everything that an organ needs made, each thing once however many pipes share it. No file is read for it.
struct LoadPlan {
    struct AttackSource {
        int file;
        AttackMarkers markers;
        auto operator<=>(const AttackSource&) const = default;
    };
    struct ReleaseSource {
        int file;
        ReleaseMarkers markers;
        auto operator<=>(const ReleaseSource&) const = default;
    };
    struct Meeting {
        int attack, target;
        bool intoAttack;   ///< a wave tremulant's change, rather than a key-up
        int longestNoteMs; ///< that it ends
        auto operator<=>(const Meeting&) const = default;
    };
    /// What one pipe is the first to ask for. One thread makes it, so that its files are decoded once.
    struct Job {
        int pipe;
        std::vector<int> attacks, releases, meetings;
    };

    LoadPlan(const Organ& organ, const std::set<int>& unloadedRanks);

    [[nodiscard]] int targetFile(const Meeting& meeting) const {
        return meeting.intoAttack ? attacks[meeting.target].file : releases[meeting.target].file;
    }

    std::vector<AttackSource> attacks;
    std::vector<ReleaseSource> releases;
    std::vector<Meeting> meetings;
    std::vector<Job> jobs;
    std::vector<PipeSound> pipes;
    std::set<int> files;
};

} // namespace pallet
