#include "ui/pages/TemperamentPage.h"

#include "player/OwnTemperament.h"
#include "ui/parts/Menus.h"

namespace pallet::ui {

TemperamentPage::TemperamentPage(Player& played, Desk& desk) : player(played) {
    for (const char* id : {"temperament", "root"})
        add(choice, settingWithId(id), desk);
    for (int place = 0; const Setting& offset : ownTemperamentSettings())
        add(place++ < 6 ? offsets : moreOffsets, offset, desk);
    offsets.labelWidth = moreOffsets.labelWidth = 70;
    note.setJustificationType(juce::Justification::topLeft);
    addAll(*this, {&choice, &note, &open, &save, &model, &offsets, &moreOffsets});
}

void TemperamentPage::add(Form& form, const Setting& setting, Desk& desk) {
    const SettingControl& control = controls.emplace_back(setting, linkTo(player, setting, desk));
    form.add(control.label(), control.component());
}

void TemperamentPage::offerModels() {
    std::vector<MenuItem> models;
    for (int index = Tuning::equal; index < countOf(temperaments()); ++index)
        if (const Temperament& each = temperaments()[index]; index != Tuning::ownTemperament())
            models.push_back({each.name, [this, &each] { player.setOwnTemperament(each.centsFromEqual); }});
    showMenu(models, model);
}

void TemperamentPage::pickFile(FilePicker::Want want) {
    const bool saves = want == FilePicker::Want::newFile;
    const auto home = juce::File::getSpecialLocation(juce::File::userHomeDirectory);
    picker.pick(*this, want, saves ? "Save your temperament" : "Choose a temperament",
                saves ? "*.scl" : "*.scl;*.Temperament_Hauptwerk_xml",
                saves ? home.getChildFile("Temperament.scl") : juce::File(),
                [this, saves](const juce::File& file) {
                    (saves ? saveTemperament : openTemperament)(player, pathFromUtf8(pathOf(file)));
                });
}

void TemperamentPage::refresh() {
    for (SettingControl& control : controls)
        control.show(player.get(control.setting));
    const Setting& root = settingWithId("root");
    const auto place = static_cast<std::size_t>(player.get(root));
    note.say(place == 0
                 ? "Move a slider or type its cents, or open a Scala file or Hauptwerk's temperament file. A "
                   "always stays at its pitch."
                 : "The root is not C, so the slider for C tunes " + shown(root.choices()[place].name) +
                       ", and the others follow from there. A always stays at its pitch.");
}

void TemperamentPage::resized() {
    auto area = getLocalBounds();
    const int half = (getWidth() - layout::gap) / 2;
    auto head = layout::top(area, choice.naturalHeight());
    choice.setBounds(layout::left(head, half));
    auto buttons = layout::bottom(head);
    layout::fromLeft(buttons, {&open, &save, &model});
    note.setBounds(head.reduced(0, layout::gap));
    area.setHeight(offsets.naturalHeight());
    offsets.setBounds(layout::left(area, half));
    moreOffsets.setBounds(area);
}

} // namespace pallet::ui
