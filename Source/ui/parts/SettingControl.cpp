#include "ui/parts/SettingControl.h"

#include "base/Files.h"
#include "base/Text.h"
#include "ui/parts/Fader.h"
#include "ui/parts/Menus.h"

namespace pallet::ui {

SettingControl::SettingControl(const Setting& described, Link itsLink)
    : setting(described), link(std::move(itsLink)) {
    if (setting.kind == Setting::Kind::file)
        control = std::make_unique<PushButton>("", [this] { chooseFile(); });
    else if (isTick())
        makeTick();
    else if (setting.kind == Setting::Kind::choice || setting.shown.listed != nullptr)
        makeList();
    else
        makeSlider();
    control->setWantsKeyboardFocus(true);
    control->setHasFocusOutline(true);
    dynamic_cast<juce::SettableTooltipClient&>(*control).setTooltip(
        setting.owner == Setting::Owner::player ? "This stays when you open another organ."
        : setting.isIn<Settings>() ? "The app keeps this for each organ, and a DAW for each project."
                                   : "This is kept for each organ.");
}

juce::String SettingControl::label() const {
    return isTick() ? "" : shown(setting.shown.label.empty() ? setting.name : setting.shown.label);
}

void SettingControl::report(double value) {
    shownValue = value;
    link.set(value);
}

void SettingControl::show(double value) {
    if (shownValue != value)
        display(value);
    shownValue = value;
}

void SettingControl::show(const std::string& path) {
    dynamic_cast<PushButton&>(*control).setButtonText(
        shown(path.empty() ? std::string(setting.shown.whenUnset) : utf8(pathFromUtf8(path).filename())));
}

void SettingControl::makeTick() {
    auto tick = std::make_unique<WithMenu<juce::ToggleButton>>(link.opensMenu);
    tick->setButtonText(shown(setting.name));
    tick->onClick = [this, &own = *tick] { report(own.getToggleState() ? 1 : 0); };
    display = [&own = *tick](double value) { own.setToggleState(value != 0, juce::dontSendNotification); };
    control = std::move(tick);
}

/// An item's ID is one more than its value, as 0 is no ID.
void SettingControl::makeList() {
    auto list = std::make_unique<WithMenu<juce::ComboBox>>(link.opensMenu);
    if (setting.kind == Setting::Kind::choice)
        for (const Setting::Choice& choice : setting.choices())
            list->addItem(shown(choice.name), list->getNumItems() + 1);
    else
        for (const auto& [number, words] : setting.shown.listed())
            list->addItem(shown(words), number + 1);
    list->onChange = [this, &own = *list] { report(own.getSelectedId() - 1); };
    display = [&own = *list](double value) {
        const auto number = static_cast<int>(value);
        if (own.indexOfItemId(number + 1) < 0) // a saved number that is not on the list joins it
            own.addItem(juce::String(number), number + 1);
        own.setSelectedId(number + 1, juce::dontSendNotification);
    };
    control = std::move(list);
}

void SettingControl::makeSlider() {
    auto slider = std::make_unique<WithMenu<Fader>>(link.opensMenu);
    const double scale = setting.unitsInOne;
    const Setting::Range range = setting.range;
    const bool isSize = setting.kind == Setting::Kind::bytes;
    slider->setNormalisableRange(
        isSize ? juce::NormalisableRange<double>(0, 256, 0.1, 0.3)
               : juce::NormalisableRange<double>(scale * range.low, scale * range.high,
                                                 scale * std::max(range.step, setting.shown.step)));
    slider->textFromValueFunction = [this, decimals = slider->getNumDecimalPlacesToDisplay()](double value) {
        if (value == 0 && !setting.shown.whenUnset.empty())
            return shown(setting.shown.whenUnset);
        return ((decimals > 0 ? juce::String(value, decimals) : juce::String(juce::roundToInt(value))) + " " +
                shown(setting.unit))
            .trim();
    };
    // JUCE would take a slip of the finger for 0, and stop at a decimal comma.
    slider->valueFromTextFunction = [&own = *slider](const juce::String& typed) {
        const std::string text = typed.trim().trimCharactersAtStart("+").toStdString();
        std::string_view rest = text;
        const auto number = takeNumber(rest);
        return number && std::isfinite(*number) ? *number : own.getValue();
    };
    slider->setTitle(shown(setting.name));
    slider->setTextBoxStyle(juce::Slider::TextBoxRight, false, isSize || setting.unit.size() > 2 ? 100 : 76,
                            24);
    slider->setDoubleClickReturnValue(true, scale * setting.usual);
    slider->onMove = [this, &own = *slider] { report(setting.nearest(own.getValue() / setting.unitsInOne)); };
    if (link.hold) {
        slider->onDragStart = [this] { link.hold(true); };
        slider->onDragEnd = [this] { link.hold(false); };
    }
    display = [scale, &own = *slider](double value) {
        own.setValue(scale * value, juce::dontSendNotification);
        own.updateText();
    };
    control = std::move(slider);
}

void SettingControl::chooseFile() {
    juce::PopupMenu menu;
    menu.addItem(shown(setting.shown.whenUnset), [this] { link.setPath({}); });
    menu.addItem(shown(setting.shown.fileKind) + "...", [this] {
        picker.pick(*control, FilePicker::Want::file, shown("Choose " + lowerAscii(setting.shown.fileKind)),
                    shown(setting.shown.filePatterns), {},
                    [this](const juce::File& file) { link.setPath(pathOf(file)); });
    });
    menu.showMenuAsync(under(*control));
}

} // namespace pallet::ui
