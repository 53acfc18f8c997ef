#include "ui/console/KeyDesk.h"

#include "base/Numbers.h"

namespace pallet::ui {

namespace {

constexpr int sliderHeight = 36, narrowestSlider = 130, handleHeight = 26;
constexpr std::array foldNames{"keyboards", "helpers", "sliders"};

} // namespace

KeyDesk::KeyDesk(Desk& shared) : desk(shared) {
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
        if (!organ.enclosures[enclosure].hidden)
            addAndMakeVisible(*enclosures.emplace_back(std::make_unique<EnclosureView>(shared, enclosure)));
    for (int fold = 0; fold < folds; ++fold) {
        PushButton& handle = handles[fold];
        handle.setTitle(handle.getButtonText());
        handle.setToggleable(true);
        handle.setTooltip("Show them, or fold them away");
        handle.lookLikeTab();
        handle.onClick = [this, fold] {
            desk.screens.folded[foldNames[fold]] = !isFolded(fold);
            refolded = true;
        };
        addAndMakeVisible(handle);
    }
}

bool KeyDesk::isFolded(int fold) const {
    const auto chosen = desk.screens.folded.find(foldNames[fold]);
    return chosen != desk.screens.folded.end()
               ? chosen->second
               : fold == helpersFold || squeezed >= (fold == slidersFold ? 1 : mostSqueezed);
}

void KeyDesk::squeeze(int level) {
    squeezed = level;
    resized();
}

std::vector<KeyboardView*> KeyDesk::unfoldedKeyboards() const {
    std::vector<KeyboardView*> views;
    for (const auto& keyboard : keyboards)
        if (!isFolded(keyboard->isHelper() ? helpersFold : keyboardsFold))
            views.push_back(keyboard.get());
    return views;
}

bool KeyDesk::refresh() {
    for (const auto& keyboard : keyboards) {
        keyboard->refresh();
        keyboard->refreshLearning();
    }
    bool reshaped = std::exchange(refolded, false);
    for (const auto& enclosure : enclosures)
        reshaped |= enclosure->refresh();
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
    return isFolded(slidersFold) ? 0 : std::min(mostRows, (countOf(shownAs(false)) + columns - 1) / columns);
}

int KeyDesk::heightWithin(int width, int mostForKeys) const {
    const int shownKeyboards = countOf(unfoldedKeyboards());
    const int wanted = std::max(isFolded(keyboardsFold) ? 0 : 96, 52 * shownKeyboards);
    return handleHeight + std::min(mostForKeys, wanted) + sliderHeight * sliderRows(width);
}

void KeyDesk::resized() {
    auto area = getLocalBounds();
    auto sliders = shownAs(false), pedals = shownAs(true);
    const auto shownKeyboards = unfoldedKeyboards();
    const std::array<bool, folds> there{
        true, std::ranges::any_of(keyboards, [](const auto& view) { return view->isHelper(); }),
        !sliders.empty()};
    auto strip = area.removeFromTop(handleHeight).withTrimmedBottom(3);
    for (int fold = 0; fold < folds; ++fold) {
        handles[fold].setVisible(there[fold]);
        handles[fold].setButtonText((isFolded(fold) ? "+ " : "- ") + handles[fold].getTitle());
        handles[fold].setToggleState(!isFolded(fold), juce::dontSendNotification);
        handles[fold].setBounds(
            strip.removeFromLeft(there[fold] ? handles[fold].naturalWidth() + 4 : 0).withTrimmedRight(4));
    }
    for (const auto& enclosure : enclosures)
        enclosure->setVisible(!isFolded(enclosure->isPedal() ? keyboardsFold : slidersFold));
    for (const auto& keyboard : keyboards)
        keyboard->setVisible(std::ranges::count(shownKeyboards, keyboard.get()) > 0);
    for (auto* views : {&sliders, &pedals})
        std::erase_if(*views, [](const EnclosureView* view) { return !view->isVisible(); });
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
    const int rowHeight = area.getHeight() / std::max(1, countOf(shownKeyboards));
    for (KeyboardView* keyboard : shownKeyboards)
        keyboard->setBounds(area.removeFromTop(rowHeight).withTrimmedBottom(4));
}

} // namespace pallet::ui
