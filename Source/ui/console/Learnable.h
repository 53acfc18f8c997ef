#pragma once

#include "engine/LiveConsole.h"
#include "state/Screens.h"
#include "ui/parts/WithMenu.h"

namespace pallet::ui {

/// What the parts of the console on screen share.
struct Desk {
    std::shared_ptr<LiveConsole> console;
    bool choosingToLearn = false; ///< a tap opens a control's menu, as a touch screen has no right button
    Screens screens;
    std::function<void(juce::Component&)> lendKeys; ///< makes the stepper's keys work in a panel's own window

    /// Changes whenever a stop, a piston or a pedal may look different.
    using Revision = std::tuple<std::uint32_t, std::uint32_t, MidiTarget, bool, std::uint32_t>;
    [[nodiscard]] Revision revision() const {
        return {console->looksRevision(), console->midi.revision(), console->midi.learning(), choosingToLearn,
                console->instrument->revision()};
    }
};

void showLearnMenu(juce::Component& control, const std::shared_ptr<LiveConsole>& console, MidiTarget target);

/// On a right click, or on any while the player is choosing what to learn.
MenuOpener learnMenuOpener(Desk& desk, MidiTarget target);

/// If that is a control that springs back: has it on until the button is let go, and returns true.
bool holdIfItSpringsBack(juce::Button& button, const std::shared_ptr<LiveConsole>& console,
                         MidiTarget target);

/// A control whose MIDI menu opens on a right click or the M key.
template <class Base>
class Learnable : public WithMenu<Base> {
public:
    template <class... Arguments>
    Learnable(Desk& shared, MidiTarget own, Arguments&&... arguments)
        : WithMenu<Base>(learnMenuOpener(shared, own), std::forward<Arguments>(arguments)...), desk(shared),
          target(own) {
        this->setWantsKeyboardFocus(true);
        this->setHasFocusOutline(true);
    }

    bool keyPressed(const juce::KeyPress& key) override {
        if (key != juce::KeyPress('m'))
            return Base::keyPressed(key);
        showLearnMenu(*this, desk.console, target);
        return true;
    }

    void paintOverChildren(juce::Graphics& g) override {
        g.setColour(colours::coupler);
        if (shownLearning)
            g.drawRoundedRectangle(this->getLocalBounds().toFloat().reduced(1.5f), 6, 3);
        g.setColour(colours::coupler.darker(0.4f));
        if (shownBound)
            g.fillEllipse(static_cast<float>(this->getWidth()) - 13, 4, 9, 9);
    }

    void refreshLearning() {
        const MidiMap& midi = desk.console->midi;
        const bool learning = midi.learning() == target && target != MidiTarget{};
        const bool bound = desk.choosingToLearn && !midi.bindingsOf(target).empty();
        if ((std::exchange(shownLearning, learning) != learning) +
                (std::exchange(shownBound, bound) != bound) >
            0)
            this->repaint();
    }

protected:
    [[nodiscard]] const std::shared_ptr<LiveConsole>& sharedConsole() const { return desk.console; }

private:
    Desk& desk;
    MidiTarget target;
    bool shownLearning = false, shownBound = false;
};

} // namespace pallet::ui
