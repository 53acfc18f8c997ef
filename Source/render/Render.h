#pragma once

#include "base/Parallel.h"
#include "player/SoundChain.h"
#include "song/Song.h"

namespace pallet {

using AudioSink = std::function<void(std::span<const std::span<const float>> channels)>;

/// Plays a song through the SoundChain, with no deadline. It reads none of the user's files.
class SongRenderer {
public:
    struct Layout {
        std::size_t blockFrames = 512;
        int pairs = 1;
    };
    struct Report {
        std::uint64_t frames = 0;
        float peak = 0;
        int mostVoices = 0; ///< that sounded at once
    };

    /// Throws an Error for a room that cannot be read.
    SongRenderer(Settings wanted, const EngineSetup& engineSetup, const Layout& outputLayout);

    /// From the song's frame 0 until the last release has ended, and the room after it. Keys that are never
    /// lifted come up at the end of the longest track.
    Report play(const std::shared_ptr<LiveConsole>& console, const Song& song, const AudioSink& sink,
                const Progress& progress = {});

    /// As the last song left it.
    [[nodiscard]] const Engine& engine() const { return *chain.stage.current(); }

private:
    class Blocks;

    void followDials(LiveConsole& console);

    Settings settings; // a song may turn the dials
    const EngineSetup setup;
    const Layout layout;
    SoundChain chain;
};

} // namespace pallet
