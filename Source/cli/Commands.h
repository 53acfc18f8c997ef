#pragma once

#include "organ/AddedControls.h"
#include "output/AudioWriter.h"
#include "settings/Setting.h"

/// The commands of `pallet`. Each throws an Error for bad input, and Cancelled when it is interrupted.
namespace pallet::cli {

struct InstrumentArguments {
    std::string name;
    LoadOptions options;

    [[nodiscard]] SampleSet open(bool panels = false) const {
        return openSampleSet(name, {.encoding = options.encoding, .panels = panels});
    }
};

/// What is done at the console once the stops are drawn.
struct ConsoleMove {
    enum class Kind : std::uint8_t { press, level, couple, transfer };

    Kind kind = Kind::press;
    std::string name, division; ///< the first is a piston, a slider or a keyboard
    int level = 0;              ///< from 0 to 127
    AddedCoupler::Kind coupler = AddedCoupler::unison;
};

struct RenderArguments {
    std::string song, output, organFile, temperamentFile;
    Settings settings;
    std::vector<const Setting*> given; ///< of those, by a flag
    EngineSetup setup;                 ///< for its rate and its seed
    JoinMethod joins = JoinMethod::turned;
    std::size_t blockFrames = 512;
    std::optional<Depth> depth; ///< or else the container's usual one
    std::vector<std::string> drawn, retired, swellBoxes, sliders, imports;
    std::vector<std::pair<int, std::string>> channels; ///< from 0, each with a division
    std::vector<ConsoleMove> moves;                    ///< in the order given
    std::vector<Route> routes;
    std::map<const Setting*, double> voicing; ///< what is given in place of the organ's own
};

struct AnalyseArguments {
    bool json = false;
    std::string plot, pipe;
};

void render(const InstrumentArguments& instrument, const RenderArguments& arguments);
void analyse(const InstrumentArguments& instrument, const AnalyseArguments& arguments);
void info(const InstrumentArguments& instrument, bool json);
void listCache(bool json);
void clearCache();
void backUp(bool imports, const std::string& file);
/// Returns whether it passed.
bool runSoak(const InstrumentArguments& instrument, const EngineSetup& setup, double hours);

} // namespace pallet::cli
