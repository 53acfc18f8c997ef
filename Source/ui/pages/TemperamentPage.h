#pragma once

#include "ui/pages/SettingsPage.h"

namespace pallet::ui {

/// The twelve offsets of the player's own temperament, and its files.
class TemperamentPage final : public Page {
public:
    TemperamentPage(Player& played, Desk& desk);

    void refresh() override;
    void resized() override;

private:
    void add(Form& form, const Setting& setting, Desk& desk);
    void offerModels();
    void pickFile(FilePicker::Want want);

    Player& player;
    std::deque<SettingControl> controls;
    Form choice{"In force"}, offsets{"Your own, in cents from equal temperament"}, moreOffsets{""};
    Text note;
    PushButton open{"Open a file...", [this] { pickFile(FilePicker::Want::file); }},
        save{"Save as Scala...", [this] { pickFile(FilePicker::Want::newFile); }},
        model{"Start from...", [this] { offerModels(); }};
    FilePicker picker;
};

} // namespace pallet::ui
