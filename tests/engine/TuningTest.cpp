#include "support/Test.h"

namespace pallet::test {

/// An octave from note 60, of which every pipe is a recording of A.
class Tunings : public testing::Test {
protected:
    Tunings() {
        WavFile pipe = tonePipe(440);
        pipe.note = 69;
        organ.addFile("a.wav", pipe);
        organ.addStop(1, std::vector<std::string>(12, "a.wav"), "Name=Principal");
    }

    static double centsFromEqual(Rig& rig, int note) {
        rig.down(note).run(ms(20));
        const double cents = centsOff(rig.run(ms(70)), hzFromNote(note));
        rig.up(note).ringOut();
        return cents;
    }

    static std::vector<double> octave(Rig& rig) {
        std::vector<double> cents;
        for (int note = 60; note < 72; ++note)
            cents.push_back(centsFromEqual(rig, note));
        return cents;
    }

    static auto isCloseTo(const std::vector<double>& cents) {
        return testing::Pointwise(testing::DoubleNear(0.1), cents);
    }

    TestOrgan organ;
};

TEST_F(Tunings, AnOwnTemperamentMovesToItsRootAndLeavesAAtItsPitch) {
    Rig rig(organ.load());
    Tuning tuning{.temperament = Tuning::ownTemperament(), .own = {10, 0, 0, 0, -4, 0, 0, 6, 0, 2, 0, 0}};
    EXPECT_THAT(octave(rig.tune(tuning)), isCloseTo({8, -2, -2, -2, -6, -2, -2, 4, -2, 0, -2, -2}));
    tuning.root = 2;
    EXPECT_THAT(octave(rig.tune(tuning)), isCloseTo({-6, -6, 4, -6, -6, -6, -10, -6, -6, 0, -6, -4}));
}

TEST_F(Tunings, ADetunedPipeKeepsItsOwnErrorWhichTheSeedChooses) {
    const auto instrument = organ.load();
    const Tuning tuning{.temperament = Tuning::equal, .detuneCents = 8};
    Rig rig(instrument), again(instrument), other(instrument, {.seed = 5});
    const std::vector<double> errors = octave(rig.tune(tuning));
    const auto [flattest, sharpest] = std::ranges::minmax(errors);
    EXPECT_THAT(flattest, AllOf(testing::Ge(-8.1), testing::Lt(-2)));
    EXPECT_THAT(sharpest, AllOf(testing::Le(8.1), testing::Gt(2)));
    EXPECT_THAT(octave(rig), isCloseTo(errors));
    EXPECT_THAT(octave(again.tune(tuning)), isCloseTo(errors));
    EXPECT_THAT(octave(other.tune(tuning)), Not(isCloseTo(errors)));
    EXPECT_THAT(octave(rig.tune({Tuning::equal})), isCloseTo(std::vector<double>(12)));
}

TEST_F(Tunings, TheMicrophonesOfAPipeShareItsErrorAndAnotherStopDoesNot) {
    const std::vector<std::string> names{"Flute A", "Flute B", "Gamba Front", "Gamba Rear"};
    for (const std::string& name : names) {
        WavFile own = tonePipe(440, 0.1 + 0.01 * static_cast<double>(organ.files.size()));
        own.note = 69;
        organ.addStop(1, std::vector(12, organ.addFile(name + ".wav", own)),
                      "DefaultToEngaged=N|Name=" + name);
    }
    Rig rig(organ.load());
    rig.tune({.temperament = Tuning::equal, .detuneCents = 8}).draw("Principal", false);
    std::vector<std::vector<double>> errors;
    for (const std::string& name : names) {
        errors.push_back(octave(rig.draw(name)));
        rig.draw(name, false);
    }
    EXPECT_THAT(errors[1], isCloseTo(errors[0]));
    EXPECT_THAT(errors[3], isCloseTo(errors[2]));
    EXPECT_THAT(errors[2], Not(isCloseTo(errors[0])));
}

TEST(Detuning, OneKnobMayDrawSeveralMicrophonesOrSeveralRanks) {
    TestOrgan organ;
    organ.addFile("a.wav", tonePipe(440));
    organ.add("WindchestGroup", "Name=Other");
    for (const char* rank : {"Salicional 8", "Voix celeste 8", "Salicional 8 B", "Hall|WindchestGroup=2"})
        organ.add("Rank", std::string("FirstMidiNoteNumber=60|NumberOfLogicalPipes=2|Pipe001=a.wav|Pipe002=a."
                                      "wav|WindchestGroup=1|Name=") +
                              rank);
    organ.addStop(1, {}, "NumberOfRanks=4|Rank001=1|Rank002=2|Rank003=3|Rank004=4");
    const RankFamilies families(organ.open().organ);
    EXPECT_THAT((std::array{families.of(1), families.of(2), families.of(3)}), ElementsAre(1, 0, 0));
}

} // namespace pallet::test
