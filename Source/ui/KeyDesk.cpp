#include "ui/KeyDesk.h"

#include "base/Numbers.h"

namespace pallet::ui {

namespace {

constexpr int sliderHeight = 36, narrowestSlider = 130;

} // namespace

KeyDesk::KeyDesk(Desk& shared) {
    const Organ& organ = shared.console->organ;
    juce::Range<int> notes(48, 73);
    for (const Manual& manual : organ.manuals)
        if (manual.playableKeys > 0)
            notes = notes.getUnionWith(
                {manual.firstPlayableNote, manual.firstPlayableNote + manual.playableKeys});
    for (const int manual : topToBottom(organ))
        if (organ.manuals[manual].playableKeys > 0)
            addAndMakeVisible(*keyboards.emplace_back(std::make_unique<Learnable<KeyboardView>>(
                shared, MidiTarget{MidiTarget::Kind::keyboard, manual}, *shared.console, manual, notes)));
    for (int enclosure = 0; enclosure < countOf(organ.enclosures); ++enclosure)
        addAndMakeVisible(*enclosures.emplace_back(std::make_unique<EnclosureView>(shared, enclosure)));
}

bool KeyDesk::refresh() {
    for (const auto& keyboard : keyboards) {
        keyboard->refresh();
        keyboard->refreshLearning();
    }
    bool reshaped = false;
    for (const auto& enclosure : enclosures)
        reshaped |= enclosure->refresh();
    if (reshaped)
        resized();
    return reshaped;
}

std::vector<EnclosureView*> KeyDesk::shownAs(bool pedals) const {
    std::vector<EnclosureView*> views;
    for (const auto& enclosure : enclosures)
        if (enclosure->isPedal() == pedals)
            views.push_back(enclosure.get());
    return views;
}

int KeyDesk::sliderRows(int width) const {
    constexpr int mostRows = 3;
    const int columns = std::max(1, width / narrowestSlider);
    return std::min(mostRows, (countOf(shownAs(false)) + columns - 1) / columns);
}

int KeyDesk::heightWithin(int width, int mostForKeys) const {
    return std::min(mostForKeys, std::max(96, 52 * countOf(keyboards))) + sliderHeight * sliderRows(width);
}

void KeyDesk::resized() {
    auto area = getLocalBounds();
    const auto sliders = shownAs(false), pedals = shownAs(true);
    const int rows = sliderRows(getWidth()), columns = (countOf(sliders) + rows - 1) / std::max(1, rows);
    for (int index = 0; index < countOf(sliders); ++index) {
        const int width = std::min(2 * narrowestSlider, (getWidth() + 6) / columns);
        sliders[index]->setBounds(index % columns * width, index / columns * sliderHeight, width - 6,
                                  sliderHeight - 4);
    }
    area.removeFromTop(rows * sliderHeight);
    const int pedalWidth = std::min(64, getWidth() / 3 / std::max(1, countOf(pedals)));
    for (auto pedal = pedals.rbegin(); pedal != pedals.rend(); ++pedal)
        (*pedal)->setBounds(area.removeFromRight(pedalWidth).withTrimmedLeft(6).withTrimmedBottom(4));
    const int rowHeight = area.getHeight() / std::max(1, countOf(keyboards));
    for (const auto& keyboard : keyboards)
        keyboard->setBounds(area.removeFromTop(rowHeight).withTrimmedBottom(4));
}

} // namespace pallet::ui
