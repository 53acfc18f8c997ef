#pragma once

#include "ui/parts/Look.h"

namespace pallet::ui {

/// Puts a window where it should be once the desktop has framed it. Only then is the title bar's size known,
/// by which the window would otherwise creep at each opening, or lie partly off the screen.
class Settling {
public:
    void begin(juce::Rectangle<int> place) {
        wanted = place;
        beganAtMs = juce::Time::getMillisecondCounter();
        isPlaced = false;
    }

    /// Call it often. Returns whether the window's bounds are now the player's doing.
    bool follow(juce::Component& window) {
        constexpr juce::uint32 framedMs = 300, settledMs = 500;
        const juce::uint32 pastMs = juce::Time::getMillisecondCounter() - beganAtMs;
        const auto* display =
            juce::Desktop::getInstance().getDisplays().getDisplayForPoint(wanted.getCentre());
        if (pastMs >= framedMs && !std::exchange(isPlaced, true) && display != nullptr &&
            window.getPeer() != nullptr) {
            const auto frame = window.getPeer()->getFrameSizeIfPresent();
            wanted = wanted.constrainedWithin(frame ? frame->subtractedFrom(display->userArea)
                                                    : display->userArea);
            window.setBounds(wanted.translated(0, 1)); // JUCE may believe that it is there already
            window.setBounds(wanted);
            return false;
        }
        return pastMs >= settledMs;
    }

private:
    juce::Rectangle<int> wanted;
    juce::uint32 beganAtMs = 0;
    bool isPlaced = true;
};

} // namespace pallet::ui
