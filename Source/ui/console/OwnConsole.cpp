#include "ui/console/OwnConsole.h"

#include "base/Numbers.h"
#include "organ/Listing.h"
#include "ui/parts/Layout.h"

namespace pallet::ui {
namespace {

constexpr int mostSqueezed = 2;
constexpr std::array foldNames{"keyboards", "helpers", "sliders"};

} // namespace

OwnConsole::OwnConsole(Desk& shared) : desk(shared) {
    addAll(*this, {&search, &jamb});
    search.onTextChange = [this] {
        const bool isInVain = jamb.seek(search.getText()) == nullptr && !search.words().empty();
        search.applyColourToAllText(isInVain ? colours::reed : colours::ivory);
    };
    search.onCancel = search.onFocusLost = [this] {
        search.setText({}, false); // `clear` is undone by the editor's own value
        jamb.seek({});
    };
    search.onEnter = [this] {
        if (ConsoleButton* found = jamb.seek(search.getText()))
            found->triggerClick();
        search.onCancel();
    };
    const Organ& organ = shared.console->organ;
    juce::Range<int> notes(48, 73);
    for (const Manual& manual : organ.manuals)
        if (manual.playableKeys > 0)
            notes = notes.getUnionWith(
                {manual.firstPlayableNote, manual.firstPlayableNote + manual.playableKeys});
    for (const int manual : listManuals(organ))
        if (organ.manuals[manual].playableKeys > 0)
            addAndMakeVisible(*keyboards.emplace_back(std::make_unique<Learnable<KeyboardView>>(
                shared, MidiTarget{MidiTarget::Kind::keyboard, manual}, *shared.console, manual, notes)));
    for (const int enclosure : listEnclosures(organ))
        addAndMakeVisible(*enclosures.emplace_back(std::make_unique<EnclosureView>(shared, enclosure)));
    for (const int piston : listMixerPistons(organ))
        addAndMakeVisible(*mixerPistons.emplace_back(
            std::make_unique<ConsoleButton>(shared, MidiTarget{MidiTarget::Kind::piston, piston})));
    for (int fold = 0; fold < folds; ++fold) {
        PushButton& handle = handles[fold];
        handle.setTitle(handle.getButtonText());
        handle.setToggleable(true);
        handle.setTooltip("Show them, or fold them away");
        handle.lookLikeTab();
        handle.onClick = [this, fold] {
            desk.screens.folded[foldNames[fold]] = !isFolded(fold);
            resized();
        };
        addAndMakeVisible(handle);
    }
}

bool OwnConsole::isFolded(int fold) const {
    const auto chosen = desk.screens.folded.find(foldNames[fold]);
    return chosen != desk.screens.folded.end()
               ? chosen->second
               : fold == helpersFold || squeezed >= (fold == slidersFold ? 1 : mostSqueezed);
}

std::vector<EnclosureView*> OwnConsole::shownAs(bool pedals) const {
    std::vector<EnclosureView*> views;
    for (const auto& enclosure : enclosures)
        if (enclosure->isPedal() == pedals)
            views.push_back(enclosure.get());
    return views;
}

void OwnConsole::refresh() {
    bool reshaped = jamb.refresh();
    for (const auto& keyboard : keyboards) {
        keyboard->refresh();
        keyboard->refreshLearning();
    }
    for (const auto& piston : mixerPistons)
        piston->refreshLearning();
    for (const auto& enclosure : enclosures)
        reshaped |= enclosure->refresh();
    if (reshaped)
        resized();
}

bool OwnConsole::beginSearch(const juce::KeyPress& key) {
    if (key.getModifiers().isCommandDown() ||
        !juce::CharacterFunctions::isLetterOrDigit(key.getTextCharacter()))
        return false;
    if (isShowing())
        search.grabKeyboardFocus();
    search.insertTextAtCaret(juce::String::charToString(key.getTextCharacter()));
    return true;
}

void OwnConsole::placePedals(juce::Rectangle<int>& area) {
    constexpr int width = 56, lowest = 84, tallest = 240;
    const auto pedals = shownAs(true);
    const int rows = std::clamp(countOf(pedals), 1, std::max(1, area.getHeight() / lowest));
    const int height = std::min(tallest, (area.getHeight() + layout::gap) / rows - layout::gap);
    layout::Box column;
    for (int index = 0; index < countOf(pedals); ++index) {
        if (index % rows == 0)
            column = layout::right(area, width);
        pedals[index]->setVisible(true);
        pedals[index]->setBounds(layout::top(column, height).withHeight(height));
    }
}

void OwnConsole::placeKeyboards(juce::Rectangle<int>& area) {
    std::vector<KeyboardView*> unfolded;
    for (const auto& keyboard : keyboards) {
        keyboard->setVisible(!isFolded(keyboard->isHelper() ? helpersFold : keyboardsFold));
        if (keyboard->isVisible())
            unfolded.push_back(keyboard.get());
    }
    const int height =
        std::clamp(getHeight() / 4 / std::max(1, countOf(unfolded)), 24, unfolded.size() > 1 ? 46 : 72);
    for (auto keyboard = unfolded.rbegin(); keyboard != unfolded.rend(); ++keyboard)
        (*keyboard)->setBounds(area.removeFromBottom(height).withTrimmedTop(4));
}

void OwnConsole::placeMixerPistons(juce::Rectangle<int>& area) {
    constexpr int height = 34, narrowest = 84, widest = 150;
    const int count = countOf(mixerPistons),
              across = std::max(1, std::min(count, area.getWidth() / narrowest));
    const int width = std::min(widest, (area.getWidth() + layout::gap) / across);
    const auto room =
        area.removeFromBottom(isFolded(slidersFold) ? 0 : (count + across - 1) / across * height);
    for (int index = 0; index < count; ++index) {
        mixerPistons[index]->setVisible(!room.isEmpty());
        mixerPistons[index]->setBounds(room.getX() + index % across * width,
                                       room.getY() + index / across * height + 4, width - layout::gap,
                                       height - 4);
    }
}

void OwnConsole::placeSliders(juce::Rectangle<int>& area) {
    constexpr int height = 36, narrowest = 130, mostRows = 3;
    const auto sliders = shownAs(false);
    const int count = countOf(sliders), across = std::max(1, area.getWidth() / narrowest);
    const int rows = isFolded(slidersFold) ? 0 : std::min(mostRows, (count + across - 1) / across);
    const int columns = std::max(1, (count + rows - 1) / std::max(1, rows));
    const int width = std::min(2 * narrowest, (area.getWidth() + layout::gap) / columns);
    const auto room = area.removeFromBottom(rows * height);
    for (int index = 0; index < count; ++index) {
        sliders[index]->setVisible(rows > 0);
        sliders[index]->setBounds(room.getX() + index % columns * width,
                                  room.getY() + index / columns * height + 4, width - layout::gap,
                                  height - 4);
    }
}

void OwnConsole::placeTopLine(juce::Rectangle<int> line) {
    const std::array<bool, folds> there{
        true, std::ranges::any_of(keyboards, [](const auto& view) { return view->isHelper(); }),
        !shownAs(false).empty() || !mixerPistons.empty()};
    search.setBounds(layout::left(line, 200));
    for (int fold = 0; fold < folds; ++fold) {
        handles[fold].setVisible(there[fold]);
        handles[fold].setToggleState(!isFolded(fold), juce::dontSendNotification);
        if (there[fold])
            layout::fromLeft(line, {&handles[fold]});
    }
}

void OwnConsole::resized() {
    auto area = getLocalBounds();
    const auto line = layout::top(area, topLineHeight);
    placePedals(area);
    for (squeezed = 0;; ++squeezed) {
        auto rest = area;
        placeKeyboards(rest);
        placeMixerPistons(rest);
        placeSliders(rest);
        jamb.setBounds(rest);
        if (!jamb.isCrowded() || squeezed == mostSqueezed)
            break;
    }
    placeTopLine(line);
}

} // namespace pallet::ui
