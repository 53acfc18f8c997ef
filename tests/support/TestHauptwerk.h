#pragma once

#include "support/TestOrgan.h"

namespace pallet::test {

/// The files are those of package 7, and no other package is installed.
SampleSet openHauptwerk(std::string_view text, const std::map<std::string, std::string>& files = {});

/// Writes a Hauptwerk definition in the compact form. Fields are given as "a=1|b=Name".
class TestHauptwerk {
public:
    /// Keyboard n plays division n, for each of the names.
    explicit TestHauptwerk(const std::vector<std::string>& manuals = {"Great"});

    TestHauptwerk& add(const std::string& table, const std::string& fields);
    TestHauptwerk& addKnob(int id, const std::string& name, const std::string& fields = {});
    /// A sample in a file of that many hertz, which is its ID too.
    TestHauptwerk& addTone(int hz, const std::string& fields = {});
    /// A pipe, a layer and a sample, all with the ID `hz`. Its release is in its own file.
    TestHauptwerk& addPipe(int rank, int note, int hz, const std::string& pipe = {},
                           const std::string& layer = {});
    /// A knob, a stop and a rank of that ID, with a pipe on note 60.
    TestHauptwerk& addStop(int id, int division, const std::string& name, int hz,
                           const std::string& layer = {});

    /// A hidden switch, a button that springs back, and a slider.
    TestHauptwerk& addNode(int id);
    TestHauptwerk& addButton(int id, const std::string& name, const std::string& fields = {});
    TestHauptwerk& addSlider(int id, const std::string& name, int value, const std::string& fields = {});
    /// A sample of that ID with a loop of so many beats at 5 Hz, and a channel for each depth.
    TestHauptwerk& addWaveform(int id, const std::vector<double>& depths, int cycles = 3);

    [[nodiscard]] std::string text() const;
    [[nodiscard]] SampleSet open() const { return openHauptwerk(text(), files); }
    [[nodiscard]] std::shared_ptr<const Instrument> load() const {
        return loadInstrument(open(), {.useCache = false});
    }
    /// Lays out a root, and returns the definition's path.
    std::string writeTo(const Scratch& scratch) const; // NOLINT(modernize-use-nodiscard)

    std::map<std::string, std::string> files;
    std::string general = "AudioEngine_EnablePlayingAtOriginalOrganPitch=Y";

private:
    std::map<std::string, std::string> tables;
};

/// Two manuals with a stop by each route, a coupler, a tremulant, a box, a slider, a noise, pistons and a
/// page.
TestHauptwerk wholeHauptwerk();

/// The same, with waveforms, wind and its gauge, a detuner, a crescendo pedal, a mixer's memory, a second
/// shoe, struck effects, exclusive knobs and an upright layout.
TestHauptwerk richHauptwerk();

/// Stops of 61 pipes, in a box and under a tremulant, with twin knobs and three releases; it has no files.
TestHauptwerk largeHauptwerk(int stops);

} // namespace pallet::test
