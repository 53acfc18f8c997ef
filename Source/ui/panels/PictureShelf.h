#pragma once

#include "panel/Panel.h"

#include <juce_graphics/juce_graphics.h>
#include <thread>

namespace pallet::ui {

/// A set's pictures, decoded by a thread of its own. The calls are the message thread's.
class PictureShelf {
public:
    using Report = std::function<void(const std::string&)>;

    /// `tell` hears of a picture that cannot be decoded, on another thread.
    PictureShelf(const Panels& panels, Report tell);
    ~PictureShelf();
    PictureShelf(const PictureShelf&) = delete;
    PictureShelf& operator=(const PictureShelf&) = delete;

    /// Has the pictures of a panel in another layout decoded too.
    void prepareFor(const Panel& panel) { wanted = std::max(wanted, panel.picturesWanted); }
    /// Takes in what has been decoded. The revision changes when it has.
    void collect();
    [[nodiscard]] unsigned revision() const { return arrivals; }
    [[nodiscard]] bool loading() const { return !done || ordered < wanted; }

    [[nodiscard]] const Picture& described(int picture) const { return pictures[picture]; }
    /// The one to draw at so many device pixels to one of its own; null if only the stand-in can be drawn.
    juce::Image image(int picture, float scale);

private:
    void startDecoding();
    void decode(std::size_t first, std::size_t end);

    const std::vector<Picture> pictures;
    const FileOpener open;
    const Report report;
    std::size_t wanted, ordered = 0; // of the first pictures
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
