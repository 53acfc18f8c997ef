#pragma once

#include "loader/LoadPlan.h"

namespace pallet {

/// What is analysed and cached as one: a pipe's job, or the jobs of its several microphones. All but `files`
/// are in rising order.
struct Batch {
    Batch(const LoadPlan& plan, std::vector<int> itsJobs);

    std::vector<int> jobs, attacks, releases, meetings, files;
};

/// Names for what is made of a set. They change with the state of its files and with the options, so equal
/// keys mean equal sounds.
class CacheKeys {
public:
    CacheKeys(const Organ& described, const SampleSource& samples, const LoadPlan& loadPlan, MemoryMode mode,
              JoinMethod method);

    /// It does not depend on the rest of the organ.
    [[nodiscard]] std::string of(const Batch& batch) const;
    [[nodiscard]] const std::string& ofWhole() const { return whole; }

private:
    [[nodiscard]] std::string describeWhole() const;
    void describeAttack(std::string& text, int attack) const;
    void describeRelease(std::string& text, int release) const;
    void describeJob(std::string& text, const LoadPlan::Job& job) const;

    const Organ& organ;
    const LoadPlan& plan;
    std::string options, whole;
    std::vector<std::string> files; // each one's name and stamp
};

} // namespace pallet
