#include "support/Test.h"

namespace pallet::test {
namespace {

/// Partials that loop cleanly, in a file that states `note`.
WavFile sounding(const std::vector<double>& partialsHz, double note) {
    WavFile file = tonePipe(partialsHz.front());
    for (const double hz : std::span(partialsHz).subspan(1))
        std::ranges::transform(file.audio[0], tonePipe(hz, 0.2).audio[0], file.audio[0].begin(), std::plus());
    file.note = note;
    return file;
}

const double middleC = hzFromNote(60);

/// How far equal temperament moves the one pipe, on middle C, from its recording; and whether there is a
/// warning.
void expectShift(const WavFile& file, const std::string& keys, double cents, bool warns) {
    const auto instrument = onePipe(file, keys);
    EXPECT_NEAR(pipeCents(instrument->organ.pipes[0], instrument->toEqualCents(0), {.temperament = 1}), cents,
                0.2)
        << keys;
    EXPECT_EQ(instrument->pitchWarnings.size(), warns ? 1U : 0U) << keys;
}

} // namespace

TEST(Retuning, APipeThatStatesNoPitchIsMeasured) {
    Rig rig(onePipe(sounding({265}, 0), "PitchTuning=1200|HarmonicNumber=16"));
    EXPECT_NEAR(centsOff(rig.tune({.temperament = 1}).down(60).run(ms(300)), 2 * middleC), 0, 0.2);
    expectShift(sounding({235}, 0), "Pipe001PitchTuning=200", centsFromRatio(middleC / 235), true);
    expectShift(sounding({260}, 0), "PitchTuning=1200|PitchCorrection=1200|HarmonicNumber=16", 1200, false);
}

TEST(Retuning, AStatedPitchThatTheRecordingBeliesSendsNoPipeAstray) {
    for (const double stated : {36, 48, 53, 59, 61, 72})
        expectShift(sounding({260}, stated), "", centsFromRatio(middleC / 260), true);
    expectShift(sounding({520}, 60), "HarmonicNumber=16", centsFromRatio(middleC / 260), true);
    expectShift(sounding({260}, 72), "Percussive=Y", 0, true);
}

TEST(Retuning, AMixtureACelesteAndABellComeToNoHarm) {
    expectShift(sounding({1040, 1560, 2080}, 83.9), "HarmonicNumber=32", 10, false);
    expectShift(sounding({780, 1300}, 78.9), "HarmonicNumber=24", 11.955, false);
    expectShift(sounding({785, 1570}, 0), "Name=Rauschquinte", 0, true);
    expectShift(sounding({265}, 60.22), "Name=Voix céleste|PitchCorrection=20", -2, false);
    expectShift(sounding({265}, 0), "Name=Voix céleste", 0, true);
    expectShift(sounding({315, 130, 525, 700}, 60.2), "Name=Bell", -20, false);
    expectShift(sounding({315}, 60.2), "Name=Bell|Percussive=Y", -20, false);
}

TEST(Retuning, InAnOrganAtBaroquePitchAPipeWithNoPitchFollowsTheOthers) {
    TestOrgan organ;
    std::vector<std::string> pipes;
    for (int note = 60; note < 68; ++note) {
        const double hz = 5 * std::round(hzFromNote(note - 1) / 5);
        pipes.push_back(organ.addFile(std::to_string(note),
                                      sounding({hz}, note == 60 ? 0 : 69 + centsFromRatio(hz / 440) / 100)));
    }
    organ.addStop(1, pipes);
    Rig rig(organ.load());
    EXPECT_NEAR(centsOff(rig.tune({.temperament = 1}).down(60).run(ms(300)), middleC), 0, 0.2);
}

} // namespace pallet::test
