#pragma once

#include <numeric>
#include <vector>

namespace pallet::hauptwerk {

/// Gathers things that are one and the same under the first of them.
class Twins {
public:
    explicit Twins(int count) : leaders(count) { std::iota(leaders.begin(), leaders.end(), 0); }

    int leaderOf(int index) {
        while (leaders[index] != index)
            index = leaders[index] = leaders[leaders[index]];
        return index;
    }

    void join(int a, int b) {
        a = leaderOf(a);
        b = leaderOf(b);
        leaders[a < b ? b : a] = a < b ? a : b;
    }

    /// For each leader, all of its own; empty for the others.
    std::vector<std::vector<int>> groups() {
        std::vector<std::vector<int>> members(leaders.size());
        for (int index = 0; index < static_cast<int>(leaders.size()); ++index)
            members[leaderOf(index)].push_back(index);
        return members;
    }

private:
    std::vector<int> leaders;
};

} // namespace pallet::hauptwerk
