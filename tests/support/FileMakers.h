#pragma once

#include "base/Files.h"
#include "console/Midi.h"
#include "sample/Recording.h"
#include "support/Signals.h"

#include <functional>
#include <map>

/// The files that users bring, written byte by byte so that they can be wrong in any way.
namespace pallet::test {

/// A new folder that is removed with this object.
class Scratch {
public:
    Scratch();
    ~Scratch();
    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;

    /// Returns the file's path.
    std::string write(const std::string& name,
                      std::string_view bytes) const; // NOLINT(modernize-use-nodiscard)
    [[nodiscard]] std::string read(const std::string& name) const;
    [[nodiscard]] std::string path(const std::string& name) const {
        return utf8((folder / pathFromUtf8(name)).make_preferred());
    }
    [[nodiscard]] std::vector<std::string> names() const;

    fs::path folder;
};

std::string little(std::uint64_t value, int bytes);
std::string big(std::uint64_t value, int bytes);
std::string chunk(std::string_view name, const std::string& body, bool padded = true);
std::string riff(const std::string& chunks);

struct WavFile {
    Channels audio;
    std::vector<Loop> loops;
    std::optional<std::size_t> cue;
    double note = 0;
    int rateHz = rate, bits = 32;
    bool floating = true, extensible = false;

    static WavFile of(const Recording& recording);
    [[nodiscard]] WavFile withBits(int depth) const;
    /// The frames first .. end - 1, with the loops that lie within and no cue.
    [[nodiscard]] WavFile part(std::size_t first, std::size_t end) const;

    [[nodiscard]] std::string formatChunk() const;
    [[nodiscard]] std::string samples() const;
    [[nodiscard]] std::string markerChunks() const;
    [[nodiscard]] std::string bytes() const {
        return riff(formatChunk() + markerChunks() + chunk("data", samples()));
    }
    /// WavPack, with the markers before or after the audio.
    [[nodiscard]] std::string packed(bool markersLast = false) const;
};

/// A steady sine that loops from 100 to 300 ms, and from its cue there dies away over half a second.
/// `hz` should be a multiple of 5, or the loop will click.
WavFile tonePipe(double hz, double amplitude = 0.25, int rateHz = rate);

/// A picture of 24 bits, or with fewer a palette of greys. `colourAt` gives 0xRRGGBB, or the place in that
/// palette.
std::string bmpFile(int width, int height, int bits,
                    const std::function<std::uint32_t(int x, int y)>& colourAt);

std::string zipped(const std::map<std::string, std::string>& entries, bool deflate = false);
std::string gzipped(const std::string& bytes);

std::string midiTrack(const std::string& events);
std::string midiFile(const std::vector<std::string>& tracks, int division);
/// A format 0 file with a tick for each frame at 48 kHz.
std::string midiSong(const std::vector<std::pair<std::size_t, MidiMessage>>& events);

constexpr MidiMessage keyDown(int note, int channel = 0, int velocity = 127) {
    return MidiMessage::make(MidiMessage::noteOn, channel, note, velocity);
}

constexpr MidiMessage keyUp(int note, int channel = 0) {
    return MidiMessage::make(MidiMessage::noteOff, channel, note);
}

constexpr MidiMessage control(int number, int value = 0, int channel = 0) {
    return MidiMessage::make(MidiMessage::controller, channel, number, value);
}

/// The package that Debian's grandorgue-demo installs, or the one that PALLET_DEMO_PACKAGE names.
std::string demoPackage();
/// Each sample in it that has a pitch, a loop and a release, by name.
std::map<std::string, std::string> demoPipes();

} // namespace pallet::test
