#pragma once

#include "base/Numbers.h"
#include "organ/Organ.h"

namespace pallet {

/// Where each combination is kept: first the set's own pistons, and then those of the setter.
class Slots {
public:
    static constexpr int frames = 1000, banks = 20, generals = 50, divisionals = 10, programmes = 4,
                         steps = 32;

    explicit Slots(const Organ& organ) : pistons(countOf(organ.pistons)), manuals(countOf(organ.manuals)) {}

    [[nodiscard]] int frame(int number) const { return pistons + number; }
    [[nodiscard]] int general(int bank, int number) const { return frame(frames) + bank * generals + number; }
    [[nodiscard]] int step(int programme, int number) const {
        return general(banks, programme * steps + number);
    }
    [[nodiscard]] int tutti() const { return step(programmes, 0); }
    [[nodiscard]] int divisional(int manual, int bank, int number) const {
        return tutti() + 1 + (manual * banks + bank) * divisionals + number;
    }
    [[nodiscard]] int count() const { return divisional(manuals, 0, 0); }
    /// Whether it is one of the setter's.
    [[nodiscard]] bool isGeneral(int slot) const { return slot >= general(0, 0) && slot < step(0, 0); }
    /// Of one of the setter's divisionals; otherwise `none`.
    [[nodiscard]] int manualOf(int slot) const {
        return slot > tutti() ? (slot - tutti() - 1) / (banks * divisionals) : none;
    }

private:
    int pistons, manuals;
};

} // namespace pallet
