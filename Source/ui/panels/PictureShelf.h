#pragma once

#include "panel/Panel.h"

#include <juce_graphics/juce_graphics.h>
#include <thread>

namespace pallet::ui {

/// A set's pictures, decoded by a thread of its own. The calls are the message thread's.
class PictureShelf {
public:
    using Report = std::function<void(const std::string&)>;

    /// `report` hears of a picture that cannot be decoded, on another thread.
    PictureShelf(const Panels& panels, Report report);
    ~PictureShelf();
    PictureShelf(const PictureShelf&) = delete;
    PictureShelf& operator=(const PictureShelf&) = delete;

    /// Takes in what has been decoded. The revision changes when it has.
    void collect();
    [[nodiscard]] unsigned revision() const { return arrivals; }
    [[nodiscard]] bool loading() const { return !done; }

    [[nodiscard]] const Picture& described(int picture) const { return pictures[picture]; }
    /// The one to draw at so many device pixels to one of its own; null if only the stand-in can be drawn.
    juce::Image image(int picture, float scale);

private:
    void decodeAll(const FileOpener& open, const Report& report);

    const std::vector<Picture> pictures;
    std::vector<std::vector<juce::Image>>
        images; // for each picture: itself, and then its halves as they are needed
    unsigned arrivals = 0;
    bool done = false;
    std::mutex mutex;
    std::vector<std::pair<std::size_t, juce::Image>> decoded; // guarded
    std::atomic<bool> finished = false, stopping = false;
    std::thread decoder;
};

} // namespace pallet::ui
