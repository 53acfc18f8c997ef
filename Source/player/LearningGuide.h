#pragma once

#include "loft/Loft.h"
#include "player/ConsoleSetUp.h"
#include "player/Prompt.h"

namespace pallet {

/// Leads the player through MIDI learn: it ends each lesson, asks the set-up's questions, and offers a lamp
/// for a stop that was learnt. Any thread but the audio thread.
class LearningGuide {
public:
    LearningGuide(const Loft& played, const UserFiles& userFiles, WorkKeeper& kept)
        : loft(played), files(userFiles), keeper(kept) {}

    void tick(double nowSeconds);
    /// It has no topic while nothing is being learnt.
    [[nodiscard]] Prompt prompt() const;

    /// How the console's set-up stands, or else how the console is set up.
    struct SetUpView {
        std::string question; ///< empty unless it is under way
        bool canGoBack = false, hasRun = false;
        std::vector<ConsolePart> parts;

        bool operator==(const SetUpView&) const = default;
    };
    [[nodiscard]] SetUpView setUpView() const;

    void startSetUp();
    void stepBack();
    /// The console has no more of the kind that the set-up asks for.
    void skipPart();
    void stop();
    void answerLampOffer(bool wanted);

private:
    /// The present console. What was under way on another is dropped.
    std::shared_ptr<LiveConsole> follow();
    void keepUpSetUp();
    void endSetUp();

    const Loft& loft;
    const UserFiles& files;
    WorkKeeper& keeper;
    mutable Mutex mutex; // guards the rest
    std::weak_ptr<LiveConsole> followed;
    std::optional<ConsoleSetUp> setUp;
    std::string question;                   // the set-up's
    std::optional<NamedBindings> lastSetUp; // what held for every organ when it ended
    std::optional<MidiTarget> lampOffer;
};

} // namespace pallet
