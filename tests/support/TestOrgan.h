#pragma once

#include "console/Drawing.h"
#include "engine/Engine.h"
#include "loader/Loading.h"
#include "sets/SetFiles.h"
#include "song/Song.h"
#include "support/FileMakers.h"

namespace pallet::test {

class MemoryFiles final : public SetFiles {
public:
    [[nodiscard]] std::string resolve(std::string_view written) override { return tidyPath(written); }
    [[nodiscard]] bool has(const std::string& file) const override { return contents.contains(file); }
    [[nodiscard]] std::unique_ptr<ByteSource> open(const std::string& file) const override;
    [[nodiscard]] std::string stamp(const std::string& file) const override;

    std::map<std::string, std::string> contents;
};

SampleSet openDefinition(std::string_view text, const std::map<std::string, std::string>& files = {});

/// Writes a clean definition. Keys are given as "Name=value|Name=value", and the adders return their section.
class TestOrgan {
public:
    /// Keyboards run from note 36 to 96.
    explicit TestOrgan(int manuals = 1, bool pedal = false);

    void set(const std::string& section, const std::string& keys);
    /// A drawn stop whose first pipe is on note 60. The pedal is manual 0.
    std::string addStop(int manual, const std::vector<std::string>& pipes, const std::string& keys = {});
    /// With pipes of 400 Hz, 500 Hz, 600 Hz and so on, or from `firstHz`.
    std::string addToneStop(int manual, int count, const std::string& keys = {}, int firstHz = 400);
    std::string addCoupler(int from, int to, const std::string& keys = {});
    /// A Tremulant, Enclosure, Switch, General and so on. The first two join the first windchest.
    std::string add(const std::string& kind, const std::string& keys);
    /// Returns the name.
    std::string addFile(const std::string& name, const WavFile& file);

    /// A switch that the player sees.
    void addKnob(const std::string& name, const std::string& keys = {});

    [[nodiscard]] std::string text() const;
    [[nodiscard]] SampleSet open() const { return openDefinition(text(), files); }
    [[nodiscard]] std::shared_ptr<const Instrument> load(MemoryMode mode = MemoryMode::full,
                                                         JoinMethod joins = JoinMethod::turned) const;
    /// Returns the definition's path.
    std::string writeTo(const Scratch& scratch,
                        const std::string& folder = {}) const; // NOLINT(modernize-use-nodiscard)

    std::map<std::string, std::string> files;

private:
    int countUp(const std::string& section, const std::string& key);
    std::string addToManual(int manual, const std::string& kind, const std::string& keys);

    std::map<std::string, std::map<std::string, std::string>> sections;
    std::map<std::string, int> counts;
};

/// One pipe on note 60.
std::shared_ptr<const Instrument> onePipe(const WavFile& file, const std::string& keys = {},
                                          MemoryMode mode = MemoryMode::full,
                                          JoinMethod joins = JoinMethod::turned);

/// Two manuals and pedal of sines, with a coupler of each kind, a swell box and both kinds of tremulant.
TestOrgan wholeOrgan();

/// Every pipe has a tone of its own. From note 60, Manual 1 has 200, 300 and 400 Hz, and the pedal 500 Hz.
/// Manual 2 has 600 Hz on note 48, 1800 Hz on note 60, and so on up to note 72.
TestOrgan tellingOrgan();

/// A hundred stops with long names in five divisions, two helper manuals, twenty couplers, eight sliders and
/// a swell box.
TestOrgan largeConsole();

/// An engine at 0 dB that keeps all that it has played.
class Rig {
public:
    explicit Rig(const std::shared_ptr<const Instrument>& instrument, const EngineSetup& setup = {});

    Rig& send(MidiMessage message);
    Rig& down(int note, int channel = 0, int velocity = 127) {
        return send(keyDown(note, channel, velocity));
    }
    Rig& up(int note, int channel = 0) { return send(keyUp(note, channel)); }
    Rig& draw(const std::string& name, bool drawn = true);
    Rig& align(Alignment alignment);
    Rig& tune(const Tuning& tuning);
    /// Returns the new frames of the left channel.
    Signal run(std::size_t frames);
    /// Runs until no voice is left, or for twenty seconds.
    Signal ringOut();
    /// Which multiples of 100 Hz sound once the fades and tails of a `tonePipe` are over.
    std::vector<int> sounding();
    [[nodiscard]] int controlNamed(const std::string& name) const;

    std::shared_ptr<LiveConsole> console;
    Engine engine;
    Performance performance{.gainDb = 0};
    std::size_t blockFrames = 512;
    Channels audio{2};
};

/// The left channel of a song at 0 dB. Throws if a voice is left at the end.
Signal renderedLeft(const std::shared_ptr<LiveConsole>& console, const Song& song,
                    std::size_t blockFrames = 512);

/// The keys of a control that is computed from these switches.
std::string wired(const std::string& function, const std::vector<int>& switches);

/// What `action` throws, or nothing.
std::string errorOf(const std::function<void()>& action);
std::string joined(const std::vector<std::string>& lines);

} // namespace pallet::test
