#pragma once

#include "player/Player.h"
#include "ui/parts/RowList.h"
#include "ui/parts/Tabs.h"
#include "ui/parts/Text.h"

namespace pallet::ui {

/// The library: the organs that are recent, in the player's folders or installed.
class OrgansPage final : public Page {
public:
    /// Opening an organ turns to the console.
    OrgansPage(Player& played, Tabs& pages);

    /// `locating` is for a saved set that has moved.
    void pickSet(FilePicker::Want want, bool locating);

    void enter() override { library.lookAgain(); }
    void refresh() override;
    void resized() override;

private:
    void paintEntry(int row, juce::Graphics& g, layout::Box area);
    void fillList();
    void showChosen();
    void offerFolders();

    Player& player;
    Library& library;
    Tabs& tabs;
    std::vector<Library::Entry> entries;
    std::map<std::shared_ptr<const OrganCard>, juce::Image> pictures;
    std::uint32_t seen = 0;
    std::string openLocation;

    TextBox search{"Find an organ", "Find by name or builder"};
    PushButton openSet{"Open a file...", [this] { pickSet(FilePicker::Want::file, false); }},
        openFolder{"Open a folder...", [this] { pickSet(FilePicker::Want::folder, false); }},
        folders{"My folders...", [this] { offerFolders(); }};
    RowList list{"Library", 88};
    Text where{plainFont(14)};
    PushButton forget{"Forget"}, piston{"Piston..."}, ranks{"Leave out ranks..."}, open{"Open this organ"};
    FilePicker picker;
};

} // namespace pallet::ui
