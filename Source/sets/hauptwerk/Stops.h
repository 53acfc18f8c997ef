#pragma once

#include "sets/hauptwerk/Manuals.h"

namespace pallet::hauptwerk {

/// Makes the organ's stops: of the definition's own, of the keys' ways to pallets, and of the pallets that
/// knobs open.
class Stops {
public:
    Stops(const Tables& definition, const Network& wiring, const Keyboards& played, KeyTracer& keyTracer,
          Logic& switching, Ranks& stated, Organ& built);

    /// Those that the hosts' slots were first made of, which must never change.
    void addFirst(const KeyWiring& wiring);
    /// Once the logic is revised: the traps, and whatever buttons, pedals and pulses sound.
    void addTheRest();

private:
    /// A StopRank row, for one of its two ranks.
    struct Mapping {
        int manual, controlling, changeOver, rank;
        bool isAlternate;
        int type, firstKey, keys, shift;
        bool closing;
        Beat beat;
        int control = Logic::never;
        std::size_t firstEffect = 0, effects = 0; ///< the stops of one that its switch plays
    };
    /// A pipe sounds while the control is on, or as it goes off.
    using Cause = std::pair<int, bool>;

    static constexpr int bySwitch = 21, byHint = -1; ///< types of action
    static constexpr auto beatOfAnEffect = "the plucking or repeating of an effect that no key plays";

    void readMappings();
    void add(Mapping& row, bool asTrap);
    /// Takes back what `add` made of it at first.
    void remove(const Mapping& row);
    [[nodiscard]] Stop::Reach reachOf(const Mapping& row) const;
    /// The part of it that has both keys and pipes.
    [[nodiscard]] Stop::Reach trimmed(Stop::Reach reach) const;
    int controlOf(const Mapping& row);
    void addTrap(const Mapping& row);
    void addPallets(const KeyWiring& wiring);
    void findPulses(int index, int condition, int depth, std::set<Cause>& causes);
    std::set<Cause> causesOf(int index);
    void addLatePallets();
    void strikeOnKeyUp();
    void noteLateCouplers();
    void addUnplayedKeys();
    void addEffectsOfInput(const Keyboards::Node& input, Cause cause);
    void findNoises();
    void quietClicks();
    void strikeOnClosing(int rank, int firstPipe, int count);
    /// The reach's rank is the definition's.
    void addReach(int manual, int control, Stop::Reach reach, bool closing, bool joins = true);
    void addEffect(int manual, Cause cause, int stated, int place);
    void addPipesEffect(int manual, Cause cause, int rank, int place);

    const Tables& tables;
    const Network& network;
    const Keyboards& keyboards;
    KeyTracer& tracer;
    Logic& logic;
    Ranks& ranks;
    Organ& organ;
    std::vector<Mapping> mappings;
    std::map<std::pair<int, int>, int> known;
    std::map<std::pair<int, int>, std::size_t> lastReaches;
    std::set<int> keyedPallets, openedPallets;
    std::size_t links = 0;
};

} // namespace pallet::hauptwerk
