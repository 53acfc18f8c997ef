#pragma once

#include "sets/hauptwerk/Chests.h"
#include "sets/hauptwerk/Packages.h"

namespace pallet::hauptwerk {

/// The definition's ranks. Each of their layers becomes a rank of the organ, once something plays it.
class Ranks {
public:
    struct Sample {
        int package = 0;
        std::string_view written;
        std::optional<double> note; ///< where the definition states the pitch
        std::optional<int> file;    ///< once it is asked for; `none` if it cannot be had
    };
    /// When an attack is chosen.
    struct Bounds {
        int velocity = 127, choice = 127, pauseMs = 0;

        bool operator==(const Bounds&) const = default;
    };
    struct StatedSound {
        int id = 0, sample = none, startCode = 0, startValue = 0, crossfadeMs = 0;
        Bounds attack; ///< its own, or for a release those of the attack that it is to follow
        int velocity = 127, choice = 127, noteMs = 0, favouredAttack = 0; ///< of a release
    };
    struct Layer {
        int number = 1, attackChooser = none, releaseChooser = none, scaling = none;
        bool sustains = false, reversesTouch = false;
        double levelDb = 0, touchDb = 0, cents = 0;
        std::vector<StatedSound> attacks, releases;
        float boxDepth = 1, levelDepth = 1, pitchDepth = 1;
        PipeTraits traits; ///< with a lever for its detuner's position
    };
    struct StatedPipe {
        int id = 0, rank = none, pallet = none, note = 60, harmonic = 8, scheme = 1, compartment = 0;
        double deviation = 0, originalHz = 0;
        float windFlow = 0;
        bool strays = false; ///< it is to be a little out of tune, at random
        int place = 0;       ///< in its rank
        std::vector<int> layers;
    };
    struct StatedRank {
        std::string name;
        std::vector<int> pipes;
        int firstNote = 0, places = 0;
        std::optional<std::vector<int>> made;
    };

    Ranks(const Tables& definition, const Network& wiring, Levels& levers, Chests& windchests,
          Packages& files, Organ& built);

    /// The organ's ranks for one of the definition's, which sound from `manual` if they are new.
    const std::vector<int>& layersOf(int rank, int manual);

    /// Once the stops are made: ties pipes to their detuners, and detunes those that stray.
    void detune();

    Indexed<StatedRank> ranks;
    Indexed<StatedPipe> pipes;

private:
    void readPipes(const Network& network);
    void readLayers(const Network& network);
    void readTakes();
    int fileOf(int sample);
    void tune(Pipe& pipe, const StatedPipe& stated, const Layer& layer, const Sample& first) const;
    void addRecordings(Pipe& pipe, const Layer& layer);
    int makePipe(const StatedPipe& stated, const Layer& layer, int rank);

    const Tables& tables;
    Levels& levels;
    Chests& chests;
    Packages& packages;
    Organ& organ;
    Indexed<Sample> samples;
    Indexed<Layer> layers;
    std::unordered_map<std::string, int> fileNumbers;
    std::vector<bool> straying; // for each of the organ's pipes
    double levelDb = 0, baseCents = 0;
    bool hasOriginalTuning = false;
    std::size_t allPlaces = 0;
};

} // namespace pallet::hauptwerk
