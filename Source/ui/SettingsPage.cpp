#include "ui/SettingsPage.h"

#include "plugin/Strings.h"

namespace pallet::ui {
namespace {

/// The item's ID is its number. A saved number that is not on the list joins it.
void showNumber(juce::ComboBox& box, int number) {
    if (box.indexOfItemId(number) < 0)
        box.addItem(juce::String(number), number);
    box.setSelectedId(number, juce::dontSendNotification);
}

} // namespace

SettingsPage::SettingsPage(Processor& owner)
    : processor(owner), memory(owner.loft),
      temperamentLink(*owner.parameters.temperament,
                      [this](float index) {
                          temperament.setSelectedItemIndex(juce::roundToInt(index),
                                                           juce::dontSendNotification);
                      }),
      pitch(*owner.parameters.pitch), transpose(*owner.parameters.transpose),
      amount(*owner.parameters.reverb) {
    for (const Temperament& each : temperaments())
        temperament.addItem(shown(each.name), temperament.getNumItems() + 1);
    temperament.onChange = [this] {
        temperamentLink.setValueAsCompleteGesture(static_cast<float>(temperament.getSelectedItemIndex()));
    };
    temperamentLink.sendInitialUpdate();
    for (int limit = 256; limit <= EngineSetup::mostVoices; limit *= 2)
        showNumber(voices, limit);
    for (int count = 1; count <= std::min(coreCount(), EngineSetup::mostThreads); ++count)
        showNumber(threads, count);
    voices.onChange = threads.onChange = [this] { applyLimits(); };

    tuning.add("Temperament", temperament);
    tuning.add("Pitch of A", pitch);
    tuning.add("Transpose", transpose);
    tuning.add("", sustain);
    room.add("Amount", amount);
    room.add("Room", roomChooser);
    engine.add("Voice limit", voices);
    engine.add("Threads", threads);
    engine.add("", ownFades);
    engine.add("", highQuality);
    if (owner.getBusCount(false) > 1)
        engine.add("", divisionOutputs);
    for (const auto& tick : ticks())
        tick.first->onClick = [this, tick] {
            *tick.second = tick.first->getToggleState();
            processor.markChanged();
        };
    for (Form* form : {&tuning, &room, &memory.form, &engine})
        content.addAndMakeVisible(form);
    viewport.setViewedComponent(&content, false);
    viewport.setScrollBarsShown(true, false);
    viewport.setWantsKeyboardFocus(false);
    addAndMakeVisible(viewport);
    refresh(owner.loft.status());
}

std::array<std::pair<juce::ToggleButton*, std::atomic<bool>*>, 4> SettingsPage::ticks() {
    return {{{&sustain, &processor.parameters.sustain},
             {&ownFades, &processor.parameters.setsOwnFades},
             {&highQuality, &processor.parameters.highQuality},
             {&divisionOutputs, &processor.divisionOutputs}}};
}

void SettingsPage::applyLimits() {
    processor.loft.setLimits(voices.getSelectedId(), threads.getSelectedId());
    processor.markChanged();
}

void SettingsPage::chooseRoom() {
    const auto use = [this](const std::string& path) {
        processor.setImpulse(path);
        processor.markChanged();
    };
    juce::PopupMenu menu;
    menu.setLookAndFeel(&getLookAndFeel());
    menu.addItem("Built-in room", [use] { use({}); });
    menu.addItem("An impulse response...", [this, use] {
        picker.pick(FilePicker::Want::file, "Choose an impulse response", "*.wav;*.wv;*.flac;*.aif;*.aiff",
                    {}, [use](const juce::File& file) { use(pathOf(file)); });
    });
    menu.showMenuAsync(juce::PopupMenu::Options().withTargetComponent(roomChooser).withDeletionCheck(*this));
}

void SettingsPage::refresh(const Loft::Status& status) {
    memory.refresh(status);
    for (const auto& [box, setting] : ticks())
        box->setToggleState(*setting, juce::dontSendNotification);
    const auto impulse = processor.reverb.impulse();
    roomChooser.setButtonText(impulse.empty() ? "Built-in room"
                                              : shown(utf8(pathFromUtf8(impulse).filename())));
    // Only a change made elsewhere is shown, or it would undo a choice that the box has yet to report.
    if (const EngineSetup setup = processor.loft.setup();
        std::exchange(shownLimits, {setup.voiceLimit, setup.threads}) !=
        std::pair(setup.voiceLimit, setup.threads)) {
        showNumber(voices, setup.voiceLimit);
        showNumber(threads, setup.threads);
    }
}

void SettingsPage::resized() {
    constexpr int gap = 8;
    viewport.setBounds(getLocalBounds());
    const int height = memory.form.naturalHeight() + gap + engine.naturalHeight();
    content.setSize(getWidth() - (height > getHeight() ? viewport.getScrollBarThickness() + 4 : 0), height);
    auto left = content.getLocalBounds();
    auto right = left.removeFromRight(left.getWidth() / 2).withTrimmedLeft(gap);
    for (const auto& [form, column] :
         {std::pair(&tuning, &left), {&room, &left}, {&memory.form, &right}, {&engine, &right}}) {
        form->setBounds(column->removeFromTop(form->naturalHeight()));
        column->removeFromTop(gap);
    }
}

} // namespace pallet::ui
