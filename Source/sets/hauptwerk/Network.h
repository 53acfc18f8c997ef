#pragma once

#include "organ/Organ.h"
#include "sets/hauptwerk/Tables.h"

#include <deque>
#include <map>

namespace pallet::hauptwerk {

struct Switch {
    std::string name;
    int id = 0, code = 0, picture = 0, engagedImage = 0, disengagedImage = 0;
    bool latching = true, accessible = true, clickable = false;
    bool isKey = false;
    bool engaged = false;
    std::vector<int> linksIn, linksOut, conditioned,
        feedsConditioned; ///< the last two: links and feeds under it
};

struct Link {
    enum Action : std::uint8_t { engage = 1, disengage, toggle, pulse, nothing = 7 };

    int source, destination, condition;
    bool sourceState, conditionState, followsCondition;
    int onStart, onEnd;
    bool active = false;

    [[nodiscard]] bool follows() const { return onStart == engage && onEnd == disengage; }
    [[nodiscard]] bool opposes() const { return onStart == disengage && onEnd == engage; }
    [[nodiscard]] bool pulses() const { return onStart == pulse || onEnd == pulse; }
    [[nodiscard]] bool isPlain() const { return follows() && sourceState && condition == none; }
};

/// A continuous control.
struct Lever {
    struct Stage {
        float value;
        int target;
        std::array<bool, 2> engages, disengages; ///< on the way down, and up
    };

    std::string name;
    int id = 0, picture = 0;
    bool accessible = false, clickable = false;
    std::vector<int> feedsIn, feedsOut;
    std::vector<Stage> stages; ///< from the lowest
};

/// A linkage of levers, single or double. The drive's positions are levers, and its control a switch.
struct Feed {
    Follower::Drive drive;
    bool conditionState;
    int destination;

    /// Whether it has one source, and always acts.
    [[nodiscard]] bool isStanding() const { return drive.control == none && drive.second.position == none; }
    [[nodiscard]] bool isPlain() const { return drive == Follower::Drive{.first = {drive.first.position}}; }
};

/// A definition's switches and levers as they are wired, and as they stand once it has started.
class Network {
public:
    explicit Network(const Tables& definition);

    /// The switches that change if that one is turned over. Afterwards all is as before.
    std::vector<int> tryOut(int turned);

    struct Turn {
        int index;
        bool engaged;
    };
    /// Every turn of a switch that is back in its place once a button has been pressed and let go, in order.
    /// Afterwards all is as before.
    std::vector<Turn> tryButton(int button);
    struct Engagement {
        int index, lowest, highest;

        auto operator<=>(const Engagement&) const = default;
    };
    /// Moves these levers together from 0 to 127, and tells over which values the switches that start off are
    /// on. `recalls` has what each combination's switch sets. A switch may be `turned` over first. Afterwards
    /// all is as before.
    std::vector<Engagement> trySweep(const std::vector<int>& moved, const std::multimap<int, Turn>& recalls,
                                     int turned = none);

    Indexed<Switch> switches;
    Indexed<Lever> levers;
    std::vector<Link> links;
    std::vector<Feed> feeds;
    std::vector<float> values; ///< of each lever

private:
    void readSwitches();
    void readLevers();
    void addFeed(const Feed& feed);
    void set(int index, bool engaged);
    void move(int lever, float value);
    void review(int link, bool acts);
    void act(const Feed& feed);
    void settle();
    /// Runs the work with pulses, and with steps of its own, and takes it back.
    void experiment(const std::function<void()>& work);
    void undoAll();

    const Tables& tables;
    std::deque<std::pair<bool, int>> changed; // whether a lever, and which
    std::vector<std::function<void()>> undoing;
    std::vector<Turn> turns;
    std::optional<std::vector<int>> pulsed; // in an experiment: the switches that have yet to fall back
    std::size_t stepsLeft = 0, experimentStepsLeft = 10'000'000;
};

} // namespace pallet::hauptwerk
