#include "alignment/Period.h"
#include "base/Text.h"
#include "sets/archive/ZipArchive.h"
#include "sets/grandorgue/IniFile.h"
#include "support/Test.h"

namespace pallet::test {
namespace {

/// What the demo's definition asks of one key, worked out here from its text rather than by the reader.
class DemoArithmetic {
public:
    /// The sum of the stop's pipes on this note, each resampled from its file in floating point.
    [[nodiscard]] Signal expected(int manualNumber, const std::string& stopName, int note, std::size_t frames,
                                  bool equal) const {
        const IniSection& manual = section("Manual", manualNumber);
        const IniSection* stop = nullptr;
        for (int position = manual.integer("NumberOfStops", 0, 999); position > 0; --position)
            if (const auto& listed = section("Stop", manual.integer("Stop" + threeDigits(position), 1, 999));
                listed.text("Name") == stopName)
                stop = &listed;
        const int stopKey =
            note - lowestNote(manual) + 2 - stop->integer("FirstAccessiblePipeLogicalKeyNumber", 1, 128);
        Signal sum(frames);
        const int ranks = stop->integer("NumberOfRanks", 0, 999, 0);
        if (ranks == 0)
            addPipe(sum, *stop, stop->integer("FirstAccessiblePipeLogicalPipeNumber", 1, 192) + stopKey - 1,
                    equal);
        for (int n = 1; n <= ranks; ++n) {
            const auto key = "Rank" + threeDigits(n);
            const IniSection& rank = section("Rank", stop->integer(key, 1, 999));
            const int place = stop->integer(key + "FirstPipeNumber", 1, 192, 1) + stopKey -
                              stop->integer(key + "FirstAccessibleKeyNumber", 1, 192, 1);
            addPipe(sum, rank, place, equal);
        }
        return sum;
    }

private:
    [[nodiscard]] const IniSection& section(const std::string& stem, int number) const {
        return *file.find(stem + threeDigits(number));
    }

    /// The stop's own manual decides it.
    [[nodiscard]] int firstNoteOfInline(const IniSection& stop) const {
        for (int number = 0; number < 3; ++number) {
            const IniSection& manual = section("Manual", number);
            for (int position = manual.integer("NumberOfStops", 0, 999); position > 0; --position)
                if (&section("Stop", manual.integer("Stop" + threeDigits(position), 1, 999)) == &stop)
                    return lowestNote(manual) + stop.integer("FirstAccessiblePipeLogicalKeyNumber", 1, 128) -
                           stop.integer("FirstAccessiblePipeLogicalPipeNumber", 1, 192, 1);
        }
        return 0;
    }

    static int lowestNote(const IniSection& manual) {
        return manual.integer("FirstAccessibleKeyMIDINoteNumber", 0, 127) -
               manual.integer("FirstAccessibleKeyLogicalKeyNumber", 1, 192) + 1;
    }

    void addPipe(Signal& sum, const IniSection& rank, int place, bool equal) const {
        const auto key = "Pipe" + threeDigits(place), path = tidyPath(rank.text(key));
        if (path.starts_with("REF:")) {
            const auto field = [&](std::size_t at) { return std::stoi(path.substr(at, 3)); };
            const IniSection& stop =
                section("Stop", section("Manual", field(4)).integer("Stop" + threeDigits(field(8)), 1, 999));
            const IniSection& target =
                stop.has("Rank001") ? section("Rank", stop.integer("Rank001", 1, 999)) : stop;
            return addPipe(sum, target, field(12), equal);
        }
        const int note = rank.integer("FirstMidiNoteNumber", 0, 256, firstNoteOfInline(rank)) + place - 1;
        const Recording recording = readRecording(*package.open(path), path);
        const IniSection *whole = file.find("Organ"),
                         *chest = &section("WindchestGroup", rank.integer("WindchestGroup", 1, 999));
        const double harmonic =
            rank.number(key + "HarmonicNumber", 1, 1024, rank.number("HarmonicNumber", 1, 1024, 8));
        double gain = 1,
               cents = equal ? centsFromRatio(harmonic / 8) + 100 * (note - recording.note.value_or(0)) : 0;
        for (const auto& [level, prefix] :
             {std::pair(whole, std::string()), {chest, ""}, {&rank, ""}, {&rank, key}}) {
            gain *= level->number(prefix + "AmplitudeLevel", 0, 1000, 100) / 100 *
                    gainFromDb(level->number(prefix + "Gain", -120, 40, 0));
            cents += level->number(prefix + (equal ? "PitchCorrection" : "PitchTuning"), -1800, 1800, 0);
        }
        const Signal played =
            resample(recording.audio[0], 0, ratioFromCents(cents) * recording.rateHz / rate, sum.size());
        for (std::size_t i = 0; i < sum.size(); ++i)
            sum[i] += static_cast<float>(gain) * played[i];
    }

    ZipArchive package{demoPackage()};
    mutable Warnings warnings;
    IniFile file{"demo.organ", package.open("demo.organ")->readAll("demo.organ", SIZE_MAX), warnings};
};

} // namespace

/// A cent would put even a 16' pipe out of phase by more than the difference allowed here.
TEST(DemoSet, EachStopSoundsAtThePitchAndLevelThatItsDefinitionGives) {
    const auto instrument = loadInstrument(openSampleSet(demoPackage()), {.useCache = false});
    const Organ& organ = instrument->organ;
    const DemoArithmetic arithmetic;
    int stops = 0;
    for (const Drawstop& stop : organ.drawstops) {
        stops += stop.speaks() ? 1 : 0;
        for (int round = 0; stop.speaks() && round < 2; ++round) {
            const int note = 55 + 5 * round;
            Rig rig(instrument, {.voiceLimit = 64});
            rig.console->registration.setAll(statesDrawing(organ, std::array{stop.label}));
            rig.draw("All Sounds On/Off", false).tune({.temperament = round});
            const Signal heard = rig.down(note, stop.manual).run(ms(200));
            const Signal wanted =
                arithmetic.expected(organ.manuals[stop.manual].pedal ? 0 : stop.manual + 1,
                                    organ.controls[stop.works.at(0)].name, note, heard.size(), round == 1);
            EXPECT_NEAR(rmsDb(heard), rmsDb(wanted), 0.1) << stop.label;
            EXPECT_LT(differenceDb(heard, wanted), -35) << stop.label << " in temperament " << round;
        }
    }
    EXPECT_EQ(stops, 20);
}

TEST(DemoSet, DrawTakesStopsSwitchesAndAllAndOffersTheNearestName) {
    const Organ organ = openSampleSet(demoPackage()).organ;
    const auto speaking = [&](const std::vector<std::string>& names) {
        const auto states = statesDrawing(organ, names);
        EXPECT_TRUE(std::ranges::none_of(
            organ.couplers, [&](const Coupler& coupler) { return states[coupler.control] != 0; }));
        return std::ranges::count_if(
            organ.stops, [&](const Stop& stop) { return !stop.effect && states[stop.control] != 0; });
    };
    EXPECT_EQ(speaking({"all"}), 20);
    EXPECT_EQ(speaking({"montre 8'", "Pedal/Bourdon 8'"}), 2);
    EXPECT_THAT(errorOf([&] { speaking({"Monter 8"}); }), HasSubstr("Montre 8'"));
}

TEST(Temperament, OffsetsFollowFromTheirDefinitions) {
    const auto interval = [](const char* name, int from, int semitones) {
        const auto& cents = temperaments()[findTemperament(name)].centsFromEqual;
        return 100 * semitones + cents[(from + semitones) % 12] - cents[from];
    };
    EXPECT_NEAR(interval("meantone", 0, 4), centsFromRatio(1.25), 1e-6);
    EXPECT_NEAR(interval("Kirnberger III", 0, 4), centsFromRatio(1.25), 1e-6);
    EXPECT_NEAR(interval("werckmeister3", 0, 7), 696.09, 0.01);
    EXPECT_NEAR(interval("werckmeister3", 9, 7), centsFromRatio(1.5), 1e-6);
    EXPECT_NEAR(interval("vallotti", 5, 7), 698.04, 0.01);
    EXPECT_NEAR(interval("young", 5, 7), centsFromRatio(1.5), 1e-6);
    EXPECT_GE(temperaments().size(), 10U);
    EXPECT_THAT(errorOf([] { findTemperament("wolf"); }), HasSubstr("vallotti"));
}

} // namespace pallet::test
