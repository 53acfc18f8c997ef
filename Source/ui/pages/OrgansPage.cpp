#include "ui/pages/OrgansPage.h"

#include "ui/parts/Menus.h"

namespace pallet::ui {
namespace {

juce::Image imageOf(const Thumbnail& picture) {
    if (picture.rgb.empty())
        return {};
    juce::Image image(juce::Image::RGB, picture.width, picture.height, false);
    const juce::Image::BitmapData pixels(image, juce::Image::BitmapData::writeOnly);
    const std::uint8_t* rgb = picture.rgb.data();
    for (int y = 0; y < picture.height; ++y)
        for (int x = 0; x < picture.width; ++x, rgb += 3)
            pixels.setPixelColour(x, y, {rgb[0], rgb[1], rgb[2]});
    return image;
}

/// For a set that has no console of its own.
void paintPipes(juce::Graphics& g, juce::Rectangle<float> area) {
    constexpr int pipes = 9;
    const float pitch = area.getWidth() / (pipes + 2);
    g.setColour(colours::muted.withAlpha(0.45f));
    for (int pipe = 0; pipe < pipes; ++pipe) {
        const float fall = static_cast<float>(std::abs(pipe - (pipes - 1) / 2)) * area.getHeight() / 10;
        g.fillRoundedRectangle(area.reduced(0, 8)
                                   .withX(area.getX() + pitch * static_cast<float>(pipe + 1))
                                   .withWidth(pitch - 3)
                                   .withTrimmedTop(fall),
                               2);
    }
}

} // namespace

OrgansPage::OrgansPage(Player& played, Tabs& pages) : player(played), library(played.library()), tabs(pages) {
    search.onTextChange = [this] { fillList(); };
    search.onCancel = [this] { search.setText({}); };
    list.paintRow = [this](int row, juce::Graphics& g, layout::Box area) { paintEntry(row, g, area); };
    list.nameOfRow = [this](int row) {
        const OrganCard& card = *entries[row].card;
        return shown(card.name + (card.builder.empty() ? "" : ", " + card.builder) +
                     (entries[row].isRead && card.fault.empty() ? ", " + card.size() : ""));
    };
    list.onChoose = [this] { showChosen(); };
    list.onOpen = [this](int row) {
        player.open(entries[row].location);
        tabs.turnTo("Console");
    };
    open.onClick = [this] {
        if (list.chosen() >= 0)
            list.onOpen(list.chosen());
    };
    forget.setTooltip("Take it off the list of recent organs. Its files and your work on it stay.");
    forget.onClick = [this] {
        if (list.chosen() >= 0)
            library.forgetRecent(entries[list.chosen()].location);
    };
    piston.setTooltip("Have a piston of your console open it");
    piston.onClick = [this] {
        if (list.chosen() >= 0)
            showMenu(player.organPistons().menuFor(entries[list.chosen()].location), piston);
    };
    ranks.setTooltip("Of the organ that is open");
    ranks.onClick = [this] { tabs.turnTo("Loading"); };
    addAll(*this, {&search, &openSet, &openFolder, &folders, &list, &where, &forget, &piston, &ranks, &open});
    showChosen();
}

void OrgansPage::pickSet(FilePicker::Want want, bool locating) {
    const auto recent = player.recentSets();
    const juce::String last = recent.empty() ? "" : juce::String::fromUTF8(recent.front().c_str());
    picker.pick(
        *this, want, want == FilePicker::Want::folder ? "Open a folder" : "Open a sample set",
        "*.organ;*.orgue;*.Organ_Hauptwerk_xml;*.Organ.Hauptwerk.xml;*.zip;*.wav;*.wv;*.flac;*.aif;*.aiff",
        juce::File::isAbsolutePath(last) ? juce::File(last).getParentDirectory() : juce::File(),
        [this, locating](const juce::File& file) {
            locating ? player.locate(pathOf(file)) : player.open(pathOf(file));
            tabs.turnTo("Console");
        });
}

void OrgansPage::offerFolders() {
    std::vector<MenuItem> items{
        {"Add a folder of organs...", [this] {
             picker.pick(*this, FilePicker::Want::folder, "A folder that holds your organs", "*", {},
                         [this](const juce::File& folder) { library.addFolder(pathOf(folder)); });
         }}};
    for (const std::string& folder : library.folders())
        items.push_back({"Look no more in " + folder, [this, folder] { library.removeFolder(folder); }});
    showMenu(items, folders);
}

/// The choice stays with its organ.
void OrgansPage::fillList() {
    const std::string chosen = list.chosen() >= 0 ? entries[list.chosen()].location : "";
    list.deselectAllRows();
    entries = library.entries(search.words());
    std::erase_if(pictures, [](const auto& picture) { return picture.first.use_count() == 1; });
    list.setCount(countOf(entries));
    if (const auto same = std::ranges::find(entries, chosen, &Library::Entry::location);
        same != entries.end())
        list.selectRow(static_cast<int>(same - entries.begin()), true);
    else if (entries.size() == 1)
        list.selectRow(0);
    showChosen();
}

void OrgansPage::showChosen() {
    const Library::Entry* entry = list.chosen() >= 0 ? &entries[list.chosen()] : nullptr;
    open.setEnabled(entry != nullptr);
    piston.setEnabled(entry != nullptr);
    ranks.setEnabled(entry == nullptr || entry->location == openLocation);
    forget.setEnabled(entry != nullptr && entry->source == Library::Entry::Source::recent);
    where.say(
        entry != nullptr ? shown(entry->location == builtinName ? "It is part of Pallet." : entry->location)
        : entries.empty() && !search.isEmpty() ? "No organ has those words."
                                               : "Add the folders that hold your organs under My folders.");
}

void OrgansPage::refresh() {
    const std::string location = player.console()->instrument->location;
    const bool isAnother = std::exchange(openLocation, location) != location;
    if (const auto now = library.revision(); std::exchange(seen, now) != now || isAnother)
        fillList();
}

void OrgansPage::paintEntry(int row, juce::Graphics& g, layout::Box area) {
    constexpr std::array sources{"Recent", "In your folders", "Installed", "Built in"};
    const auto& [location, source, card, isRead] = entries[row];
    const auto frame = layout::left(area, 120).reduced(0, 6).toFloat();
    const auto [picture, isNew] = pictures.try_emplace(card);
    if (isNew)
        picture->second = imageOf(card->picture);
    g.setColour(colours::ground);
    g.fillRect(frame);
    if (picture->second.isValid())
        g.drawImage(picture->second, frame, juce::RectanglePlacement::centred);
    else
        paintPipes(g, frame);
    area.reduce(layout::gap, 10);
    const bool isOpen = location == openLocation;
    drawCell(g, isOpen ? "Open now" : sources[static_cast<std::size_t>(source)], layout::right(area, 110),
             isOpen ? colours::brass : colours::muted);
    drawCell(g, shown(card->name), area.removeFromTop(26), colours::ivory, engravedFont(20));
    if (!card->builder.empty())
        drawCell(g, shown(card->builder), area.removeFromTop(20), colours::ivory.withAlpha(0.8f));
    drawCell(g,
             shown(!isRead               ? "Reading..."
                   : card->fault.empty() ? card->size()
                                         : card->fault),
             area.removeFromTop(20), card->fault.empty() ? colours::muted : colours::reed);
}

void OrgansPage::resized() {
    auto area = getLocalBounds();
    auto top = layout::top(area), bottom = layout::bottom(area);
    search.setBounds(layout::left(top, 300));
    layout::fromRight(top, {&folders, &openFolder, &openSet});
    layout::fromRight(bottom, {&open, &ranks, &piston, &forget});
    where.setBounds(bottom);
    list.setBounds(area);
}

} // namespace pallet::ui
