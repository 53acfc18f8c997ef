#include "ui/combinations/FileBar.h"

#include "ui/parts/Menus.h"

namespace pallet::ui {

FileBar::FileBar(LiveConsole& worked, CombinationFiles& kept) : console(worked), files(kept) {
    save.onClick = [this] {
        files.save(console, fileName.words());
        fileName.giveAwayKeyboardFocus();
    };
    save.setTooltip("Keep a copy of all the frames and pistons under this name");
    fileName.onCancel = [this] { fileName.setText(shown(shownFile)); };
    addAll(*this, {&fileName, &save, &load});
}

void FileBar::offerFiles() {
    juce::PopupMenu menu;
    const auto names = files.names();
    menu.addSectionHeader(names.empty() ? "None has been saved for this organ"
                                        : "A file replaces all frames, pistons and crescendo steps");
    for (const auto& name : names)
        menu.addItem(shown(name), true, name == shownFile, [this, name] { files.load(console, name); });
    menu.addSeparator();
    menu.addItem("Import from GrandOrgue...", [this] {
        picker.pick(*this, FilePicker::Want::file, "Import from GrandOrgue", "*.cmb;*.yaml", {},
                    [this](const juce::File& file) { files.import(console, pathFromUtf8(pathOf(file))); });
    });
    menu.showMenuAsync(under(load));
}

void FileBar::refresh() {
    if (const auto name = files.current(); std::exchange(shownFile, name) != name)
        fileName.setText(shown(shownFile));
}

void FileBar::resized() {
    auto line = getLocalBounds();
    layout::fromRight(line, {&load, &save});
    fileName.setBounds(line);
}

} // namespace pallet::ui
