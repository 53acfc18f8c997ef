#pragma once

#include "player/Player.h"
#include "ui/console/Learnable.h"
#include "ui/parts/Page.h"
#include "ui/parts/RowList.h"
#include "ui/parts/SettingForms.h"
#include "ui/parts/Text.h"

namespace pallet::ui {

/// How the set is loaded, and which ranks are left out. Nothing happens until its button is pressed.
class LoadingPage final : public Page {
public:
    LoadingPage(Player& played, Desk& desk);

    void refresh() override;
    void resized() override;

private:
    void makeLists();
    void showDraft();
    [[nodiscard]] const RankGroup& chosenGroup() const { return groups[std::max(0, groupList.chosen())]; }

    Player& player;
    LoadOptions inForce, draft;
    std::shared_ptr<const std::vector<RankGroup>> known;
    std::vector<RankGroup> groups;
    SettingForms settings;
    Text summary, groupHeading{engravedFont(17), colours::brass},
        rankHeading{engravedFont(17), colours::brass};
    RowList groupList{"Groups of ranks", 44}, rankList{"The group's ranks", 34};
    PushButton reload{"Load again with these choices", [this] { player.changeOptions(draft); }};
};

} // namespace pallet::ui
