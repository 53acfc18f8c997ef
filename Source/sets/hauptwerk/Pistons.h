#pragma once

#include "console/midi/Binding.h"
#include "sets/hauptwerk/Levels.h"

namespace pallet::hauptwerk {

/// The organ's pistons. Each is stored as the first release that read these sets had it, and shown as it is
/// meant.
class Pistons {
public:
    /// It must come straight after the knobs are first listed.
    Pistons(const Tables& definition, Network& wiring, Logic& switching, const Levels& levers, Organ& built);

    [[nodiscard]] bool hasRole(int button) const { return roles.contains(button); }
    /// What the switch of each combination sets.
    [[nodiscard]] std::multimap<int, Network::Turn> recalls() const;
    /// Once the knobs are revised: gives the organ its pistons.
    void finish();

    std::map<int, MidiTarget> targets; ///< then what each button works, by its leading switch
    std::vector<int> buttons;          ///< and the switch of each piston

private:
    struct Element {
        int controlled, captured;
        bool on;
    };
    struct Combination {
        int button, type;
        bool engages, disengages, captures;
        std::vector<Element> elements;
    };
    struct Made {
        int button;
        Piston piston;
        const Combination* combination = nullptr;
    };

    [[nodiscard]] int inputBehind(int index) const;
    [[nodiscard]] int codedManual(int button) const;
    [[nodiscard]] int manualOf(const Combination& own) const;
    void readCombinations();
    void store(Made made, Piston::Kind kind, int manual);
    void addCombination(const Combination& own);
    void addReversibles();
    void addByTrial(int button);
    void fill(Made& made) const;

    const Tables& tables;
    Network& network;
    Logic& logic;
    const Levels& levels;
    Organ& organ;
    Indexed<Combination> combinations;
    std::vector<Made> pistons;
    std::vector<const Combination*> cancels; // that were taken for the general one
    std::map<std::pair<Piston::Kind, int>, int> counts;
    std::set<int> roles;
};

} // namespace pallet::hauptwerk
