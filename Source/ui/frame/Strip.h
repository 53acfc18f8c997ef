#pragma once

#include "player/Player.h"
#include "player/Stepper.h"
#include "ui/console/ConsoleButton.h"
#include "ui/console/SetterParts.h"
#include "ui/parts/Tabs.h"

namespace pallet::ui {

/// What a player needs while playing, in sight on every page.
class Strip final : public juce::Component {
public:
    /// Its bank and its tuning lead to those pages.
    Strip(Desk& shared, Player& played, const Stepper& frames, Tabs& pages);

    void refresh();
    void resized() override;

private:
    /// The present frame and the next. It is the Current piston.
    struct FrameDisplay final : Learnable<PushButton> {
        explicit FrameDisplay(Desk& shared);
        void show(const Stepper::Frame& now, const Stepper::Frame& following, bool isSetting);
        void paintButton(juce::Graphics& g, bool over, bool down) override;

        Stepper::Frame present;
        juce::String outlook;
        bool setting = false;
    };

    struct TuningSign final : PushButton {
        TuningSign();
        void paintButton(juce::Graphics& g, bool over, bool down) override;
    };

    [[nodiscard]] ConsoleButton setterButton(Setter::Button which, const char* face = "") const {
        return {desk, {MidiTarget::Kind::button, which}, face};
    }

    Desk& desk;
    Player& player;
    const Stepper& stepper;
    ConsoleButton set{desk, {MidiTarget::Kind::set}}, previous = setterButton(Setter::previous);
    FrameDisplay frame{desk};
    TuningSign tuning;
    ConsoleButton next = setterButton(Setter::next), previousBank = setterButton(Setter::previousBank, "<");
    Readout bank{desk, Setter::bankLabel};
    ConsoleButton nextBank = setterButton(Setter::nextBank, ">");
    CrescendoShoe crescendo{desk};
    ConsoleButton tutti = setterButton(Setter::tutti), cancel{desk, {MidiTarget::Kind::cancel}};
};

} // namespace pallet::ui
