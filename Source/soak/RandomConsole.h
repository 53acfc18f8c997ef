#pragma once

#include "base/Random.h"
#include "engine/Stage.h"

namespace pallet {

/// What a RandomPlayer leaves out, since the audio thread may not do it: it binds the keys and the SysEx of a
/// console of its own, works them, and voices the pipes.
class RandomConsole {
public:
    explicit RandomConsole(std::uint64_t seed) : random(seed) {}

    void move(Stage& stage);
    void liftHands(Stage& stage);

private:
    void moveKey(Stage& stage, int note, bool down);
    void sendSysEx(Stage& stage);
    void bind(Console& console);
    void voice(Console& console);
    Sender anyMaker();

    Random random;
    std::array<std::optional<int>, 3> fingers; // the note that each holds
};

} // namespace pallet
