#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace pallet {

/// The one thing that the player is being told or asked, and what can be done about it.
struct Prompt {
    /// The more pressing come first.
    enum class Topic : std::uint8_t { opening, learning, unsaved, news, notice, offer, device, nothing };

    enum class Act : std::uint8_t {
        // A front end carries these out itself, as they take a file, a page or a gesture.
        locateFile,
        locateFolder,
        chooseRanks,
        stopChoosing,
        exportWork,

        cancelOpening,
        loadAsFits,
        resumeLoading,
        skipPart,
        stopLearning,
        acceptLamp,
        declineLamp,
        dismissNews,
        dismissNotice,
        importTheirs,
        declineImport,
        startSetUp,
        declineSetUp
    };
    struct Answer {
        std::string label;
        Act act;

        bool operator==(const Answer&) const = default;
    };

    Topic topic = Topic::nothing;
    std::string text;
    std::vector<Answer> answers;
    bool isFault = false;
    double fraction = 0; ///< of a load that is done

    bool operator==(const Prompt&) const = default;
};

} // namespace pallet
