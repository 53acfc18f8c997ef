#include "base/Text.h"
#include "organ/Listing.h"
#include "support/Test.h"

namespace pallet::test {

/// One manual from note 48 to note 71. Each pipe is a sine near its note, at a multiple of 5 Hz.
class ShortCompass : public testing::Test {
protected:
    ShortCompass() {
        organ.set("Manual001",
                  "NumberOfLogicalKeys=24|NumberOfAccessibleKeys=24|FirstAccessibleKeyMIDINoteNumber=48");
        std::vector<std::string> pipes;
        for (int note = 48; note < 72; ++note) {
            WavFile pipe = tonePipe(builtHz(note));
            pipe.note = 69 + centsFromRatio(builtHz(note) / 440) / 100;
            pipes.push_back(organ.addFile(std::to_string(note) + ".wav", pipe));
        }
        organ.addStop(1, pipes, "FirstAccessiblePipeLogicalKeyNumber=1");
    }

    static double builtHz(int note) { return 5 * std::round(hzFromNote(note) / 5); }
    [[nodiscard]] std::shared_ptr<const Instrument> load(Compass compass) const {
        return loadInstrument(organ.open(), {.useCache = false, .compass = compass});
    }
    static Signal held(const std::shared_ptr<const Instrument>& instrument, int note,
                       const Tuning& tuning = {}) {
        Rig rig(instrument);
        rig.tune(tuning).down(note).run(ms(50));
        return rig.run(ms(300));
    }

    TestOrgan organ;
};

TEST_F(ShortCompass, NewKeysAreInTuneAndAtTheLevelOfTheOld) {
    const auto own = load(Compass::own), extended = load(Compass::keys61);
    const Tuning meantone{.temperament = 2};
    for (const int note : {36, 41, 47, 72, 78, 83, 95}) {
        EXPECT_EQ(peakOf(held(own, note)), 0) << note;
        const int octaves = note < 48 ? -1 : (note - 60) / 12;
        const double asBuiltHz = builtHz(note - 12 * octaves) * std::exp2(octaves);
        EXPECT_NEAR(centsOff(held(extended, note), asBuiltHz), 0, 0.2) << note;
        EXPECT_NEAR(partialDb(held(extended, note), asBuiltHz), dbFromGain(0.25), 0.1) << note;
        EXPECT_NEAR(centsOff(held(extended, note, meantone),
                             hzFromNote(note) * ratioFromCents(meantone.offsetOf(note))),
                    0, 0.2)
            << note;
    }
    for (const int note : {35, 96}) // outside the keyboard, and more than two octaves from a pipe
        EXPECT_EQ(peakOf(held(extended, note)), 0) << note;
    EXPECT_GT(peakOf(held(load(Compass::keys88), 24)), 0.2);
}

TEST_F(ShortCompass, TheOldKeysSoundAsBefore) {
    const auto own = load(Compass::own), extended = load(Compass::keys88);
    for (const int note : {48, 60, 71})
        EXPECT_EQ(held(extended, note), held(own, note)) << note;
    EXPECT_EQ(listDrawstops(extended->organ), listDrawstops(own->organ));
}

TEST_F(ShortCompass, TheReleaseOfANewKeyIsInPhase) {
    const auto extended = load(Compass::keys61);
    for (const int note : {43, 79}) {
        const double hz = note < 48 ? builtHz(note + 12) / 2 : builtHz(note - 12) * 2;
        const auto worstDipDb = [&](Alignment alignment) {
            double worst = 0;
            for (std::size_t wait = 0; wait < 480; wait += 37) {
                Rig rig(extended);
                rig.align(alignment).down(note).run(ms(200) + wait);
                const Signal tail = rig.up(note).run(ms(60));
                const auto period = static_cast<std::size_t>(std::lround(rate / hz));
                // The tail only dies away, so a period that is softer than a later one is a cancellation.
                for (std::size_t at = 0; at + 2 * period < tail.size(); at += period / 4)
                    worst = std::max(worst, rmsDb(SignalView(tail).last(period)) -
                                                rmsDb(SignalView(tail).subspan(at, period)));
            }
            return worst;
        };
        EXPECT_LT(worstDipDb(Performance().alignment), 0.1) << note;
        EXPECT_GT(worstDipDb(Alignment::off), 2) << note;
    }
}

TEST_F(ShortCompass, AShortOctaveIsFilledAndAHalfStopStaysInItsHalf) {
    organ.set("Stop001", "Pipe002=DUMMY");
    organ.addStop(1, {"70.wav", "71.wav"},
                  "Name=Treble|DefaultToEngaged=N|FirstAccessiblePipeLogicalKeyNumber=23");
    const auto extended = load(Compass::keys61);
    EXPECT_NEAR(centsOff(held(extended, 49), builtHz(61) / 2), 0, 0.2);
    Rig rig(extended);
    rig.draw("Stop001", false).draw("Treble");
    EXPECT_EQ(peakOf(rig.down(40).down(69).run(ms(50))), 0);
    EXPECT_GT(peakOf(rig.down(74).run(ms(50))), 0.2);
}

TEST_F(ShortCompass, ARankThatIsDividedUnderOneKnobIsNotDoubled) {
    const auto whole = load(Compass::keys61);
    organ.addKnob("Principal", "DefaultToEngaged=Y");
    std::vector<std::string> sharpSide(24, "DUMMY");
    for (int place = 1; place < 24; place += 2) {
        sharpSide[place] = std::to_string(48 + place) + ".wav";
        organ.set("Stop001", "Pipe" + threeDigits(place + 1) + "=DUMMY");
    }
    organ.addStop(1, sharpSide, "FirstAccessiblePipeLogicalKeyNumber=1");
    for (const char* side : {"Stop001", "Stop002"})
        organ.set(side, wired("And", {1}));
    const auto divided = load(Compass::keys61);
    for (const int note : {45, 49, 50, 70, 71, 74})
        EXPECT_NEAR(rmsDb(held(divided, note)), rmsDb(held(whole, note)), 0.1) << note;
}

TEST_F(ShortCompass, RanksAreExtendedThoughTheirKeyboardIsLongEnough) {
    organ.set("Manual001", "NumberOfLogicalKeys=49|NumberOfAccessibleKeys=49");
    EXPECT_NEAR(centsOff(held(load(Compass::keys61), 76), 2 * builtHz(64)), 0, 0.2);
}

TEST_F(ShortCompass, AStopThatIsACouplerToAHiddenManualIsExtendedThere) {
    organ.set("Organ", "NumberOfManuals=2");
    organ.set("Manual001", "Displayed=N|NumberOfAccessibleKeys=0");
    organ.set("Manual002", "Displayed=Y|NumberOfLogicalKeys=24|NumberOfAccessibleKeys=24|NumberOfStops=0|"
                           "FirstAccessibleKeyLogicalKeyNumber=1|FirstAccessibleKeyMIDINoteNumber=60");
    organ.addCoupler(2, 1, "DestinationKeyshift=-12");
    Rig rig(load(Compass::keys61));
    rig.down(43, 1).run(ms(50));
    EXPECT_NEAR(centsOff(rig.run(ms(300)), builtHz(55) / 4), 0, 0.2);
}

TEST_F(ShortCompass, TheLowestKeyOfAShortOctaveIsNoModel) {
    organ.set("Manual001", "NumberOfAccessibleKeys=20|FirstAccessibleKeyMIDINoteNumber=52");
    organ.set("Stop001", "NumberOfLogicalPipes=20|NumberOfAccessiblePipes=20");
    for (int place = 1; place < 20; ++place)
        organ.set("Stop001", "Pipe" + threeDigits(place + 1) + "=" + std::to_string(52 + place) + ".wav");
    EXPECT_NEAR(centsOff(held(load(Compass::keys61), 50), builtHz(62) / 2), 0, 0.2);
}

TEST_F(ShortCompass, TheSetsCouplersReachTheNewKeys) {
    organ.addCoupler(1, 1, "Name=Octave|DestinationKeyshift=12");
    EXPECT_NEAR(partialDb(held(load(Compass::keys61), 72), 4 * builtHz(60)), dbFromGain(0.25), 0.1);
}

} // namespace pallet::test
