#pragma once

#include "player/Player.h"
#include "player/Stepper.h"
#include "ui/combinations/ButtonSheet.h"
#include "ui/combinations/CouplersPage.h"
#include "ui/parts/Tabs.h"
#include "ui/parts/UndoBar.h"

namespace pallet::ui {

/// The banks of generals and divisionals, the crescendo's steps, the added couplers, the transfers, and the
/// buttons that a console may have besides.
class PistonsPage final : public Tabs {
public:
    PistonsPage(Desk& shared, Player& player, const Stepper& frames);

    void refresh() override;

private:
    void addStoring(ButtonSheet& sheet);
    void addGenerals();
    void addDivisionals();
    void addCrescendo();
    void addKeyboards();
    void addTheRest();

    Desk& desk;
    const LiveConsole& console;
    const Stepper& stepper;
    ButtonSheet generals{desk}, divisionals{desk}, crescendo{desk}, keyboards{desk}, rest{desk};
    CouplersPage couplers{desk};
    UndoBar undo;
};

} // namespace pallet::ui
