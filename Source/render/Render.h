#pragma once

#include "base/Parallel.h"
#include "engine/Engine.h"
#include "reverb/Reverb.h"
#include "song/Song.h"

namespace pallet {

using AudioSink = std::function<void(std::span<const std::span<const float>> channels)>;

/// Plays a song from its frame 0 until the last release has ended. Keys that are never lifted come up at the
/// end of the longest track. Returns the most voices that sounded at once.
int renderSong(Engine& engine, const Song& song, std::size_t blockFrames, const AudioSink& sink,
               const Progress& progress = {}, int pairs = 1);

/// The same with the plugin's reverb, which all pairs feed and the first gives out, until the room too has
/// fallen silent.
int renderSongInRoom(Engine& engine, const Song& song, std::size_t blockFrames, Reverb& reverb, double amount,
                     const AudioSink& sink, const Progress& progress = {}, int pairs = 1);

} // namespace pallet
