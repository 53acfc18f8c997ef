#pragma once

#include "sets/hauptwerk/Logic.h"
#include "sets/hauptwerk/Packages.h"

namespace pallet::hauptwerk {

/// The definition's modelled tremulants, and the waveforms that tie pipes to them.
class Tremulants {
public:
    Tremulants(const Tables& definition, const Network& network, Logic& switching, Packages& files,
               Organ& built);

    /// Gives a pipe its shakes, at these shares of their depth, and returns its tremulants in order.
    std::vector<int> tie(Pipe& pipe, int pipeId, float levelDepth, float pitchDepth);

private:
    struct StatedWaveform {
        int tremulant, mainSample, upperSample; // the last two by ID
    };

    void findFiles();
    std::optional<Recording> read(int sampleId);
    int waveformFor(const StatedWaveform& stated);

    const Tables& tables;
    Packages& packages;
    Organ& organ;
    Indexed<StatedWaveform> waveforms;
    std::unordered_multimap<int, Shake> ties;                // by the pipe's ID, to a stated waveform
    std::map<int, std::pair<int, std::string_view>> samples; // package and name, by ID
    std::map<std::tuple<int, int, int>, int> made;
    std::size_t framesRead = 0;
};

} // namespace pallet::hauptwerk
