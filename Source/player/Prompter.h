#pragma once

#include "player/LearningGuide.h"

namespace pallet {

/// Decides what the player is told or asked, and carries out the answers. Any thread but the audio thread.
class Prompter {
public:
    /// A player that `hasDevices` is offered the console's set-up, and is told when nothing can be heard.
    Prompter(Loft& played, LearningGuide& guide, CombinationFiles& named, const UserFiles& userFiles,
             const Notices& told, bool hasDevices);

    [[nodiscard]] Prompt prompt() const;
    /// An answer to a question that has passed does no harm.
    void answer(Prompt::Act act);

    /// For what is no fault. It goes by itself after a while.
    void tell(const std::string& text);
    void tick(double nowSeconds);

    /// They have been seen in the list of warnings.
    void dismissAllNotices() { noticesRead = notices.lines().size(); }
    void noteAudioDevice(bool works) { lacksDevice = needsDevice && !works; }

private:
    [[nodiscard]] Prompt aboutOpening(const Loft::Status& status) const;
    void answerSetUp(bool wanted);

    Loft& loft;
    LearningGuide& learning;
    CombinationFiles& combinations;
    const UserFiles& files;
    const Notices& notices;
    const bool needsDevice;
    std::atomic<bool> lacksDevice, offersSetUp;
    std::atomic<std::size_t> noticesRead = 0;
    mutable Mutex mutex; // guards the rest
    std::string news;
    std::size_t noticesBeforeNews = 0; // a later one goes before it
    std::optional<double> newsSinceSeconds;
};

} // namespace pallet
