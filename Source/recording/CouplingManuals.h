#pragma once

#include "organ/AddedControls.h"

#include <functional>

namespace pallet {

/// GrandOrgue has four keyboards with no pipes, which sound only through its own couplers. This plays a
/// recording's notes on them as keys of the divisions that they are coupled to.
class CouplingManuals {
public:
    static constexpr int count = 4;
    using MoveKey = std::function<void(int manual, int note, int velocity)>;

    explicit CouplingManuals(int organsManuals)
        : manuals(organsManuals), held(manuals + count), sent(manuals) {}

    /// Keyboards are numbered as the organ's manuals, and these after them. A key is down for as long as
    /// anything holds it.
    void moveKey(int keyboard, int note, int velocity, const MoveKey& send);
    void draw(AddedCoupler coupler, bool on, const MoveKey& send);

private:
    using Notes = std::array<int, midiNotes>;

    void follow(const MoveKey& send);

    const int manuals;
    std::vector<Notes> held, sent;
    std::vector<AddedCoupler> drawn;
};

} // namespace pallet
