#pragma once

#include "player/Player.h"
#include "ui/parts/Page.h"
#include "ui/parts/RowList.h"
#include "ui/parts/Text.h"

namespace pallet::ui {

/// Which MIDI inputs there are, or that there are none.
juce::String describeInputs(const MidiPorts& ports);

/// Asks for each of the console's keyboards and shoes, and shows what each plays. Only for a player that
/// stands alone.
class SetUpPage final : public Page {
public:
    explicit SetUpPage(Player& played);

    void refresh() override;
    void resized() override;

private:
    void paintPart(const ConsolePart& part, juce::Graphics& g, layout::Box area) const;

    Player& player;
    std::optional<LearningGuide::SetUpView> view;
    Text inputs, question{plainFont(20), colours::ivory};
    PushButton start{"Set up the console", [this] { player.answer(Prompt::Act::startSetUp); }};
    PushButton back{"Back", [this] { player.guide().stepBack(); }},
        skip{"I have none", [this] { player.guide().skipPart(); }},
        finish{"Finish", [this] { player.guide().stop(); }};
    RowList list{"The console's keyboards and shoes", 36};
};

} // namespace pallet::ui
