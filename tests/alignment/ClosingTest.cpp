#include "inspect/BandFit.h"
#include "support/Test.h"

namespace pallet::test {
namespace {

constexpr std::size_t reedCue = ms(700);

/// A reed whose pitch falls and whose sound fades from `closesAtMs` after its cue, over a room that goes on
/// ringing in phases of its own. `hz` should be a multiple of 2.5.
Recording closingReed(double hz, double closesAtMs) {
    Recording reed{{.rateHz = rate,
                    .channels = 1,
                    .bits = 32,
                    .frames = ms(1200),
                    .loops = {{ms(250), ms(650) - 1}},
                    .cue = reedCue,
                    .note = 69 + centsFromRatio(hz / 440) / 100},
                   {noise(3e-4, ms(1200))}};
    for (std::size_t n = 0; n < reed.frames; ++n) {
        const double seconds = static_cast<double>(n) / rate,
                     closed = std::max(0.0, seconds - 0.7 - closesAtMs / 1000);
        const auto direct = static_cast<float>(0.05 * std::exp(-closed / 0.04)),
                   room = static_cast<float>(0.015 * -std::expm1(-seconds / 0.08) * std::exp(-closed / 0.15));
        const double fallen = seconds - 5 * closed * closed / 2;
        for (int k = 1; k <= 14; ++k)
            reed.audio[0][n] += direct * Phasor::at(toTurns(toPhase(k * hz * fallen))).re +
                                room * Phasor::at(toTurns(toPhase(k * hz * seconds + 0.37 * k * k))).re;
    }
    return reed;
}

double worstBandDb(const std::shared_ptr<const Instrument>& instrument, const Recording& pipe) {
    return std::ranges::max(judgeKeyUps(instrument, pipe, Alignment::best, Zone::sustain, 6).bandErrorDb);
}

ReleaseFit fitOf(const TestOrgan& organ) {
    return rankReleases(*organ.load()).front();
}

} // namespace

TEST(Closing, AReedThatClosesBeforeItsCueIsEnteredEarlyAndNoOther) {
    const Recording late = closingReed(100, -8);
    const auto instrument = onePipe(WavFile::of(late));
    const ReleaseFit fit = rankReleases(*instrument).front();
    EXPECT_GE(fit.earlyMs, 9.9);
    EXPECT_GE(fit.entryMs, -25);
    EXPECT_LT(worstBandDb(instrument, late), 1);
    EXPECT_GT(worstBandDb(onePipe(WavFile::of(late), {}, MemoryMode::full, JoinMethod::offset), late), 2);
    for (const WavFile& other : {WavFile::of(closingReed(100, 30)), tonePipe(100)})
        EXPECT_LT(rankReleases(*onePipe(other)).front().earlyMs, 0.1);
}

TEST(Closing, ATurnIsGivenUpBeforeThePitchFalls) {
    const auto pipes = demoPipes();
    for (const char* name : {"Trompette8/031-G.wav", "Hautbois8/091-G.wav"}) {
        const Recording reed = decoded(pipes.at(name));
        const auto instrument = onePipe(WavFile::of(reed));
        const double hurriedDb = worstBandDb(instrument, reed);
        std::ranges::fill(instrument->bank->handovers[0].release.haste, 0);
        EXPECT_LT(hurriedDb, worstBandDb(instrument, reed) / 2) << name;
    }
}

TEST(LeadIn, ALowReedThatClosesWithinAPeriodIsLedInFromItsSustain) {
    const Recording reed = closingReed(80, 10);
    const TestOrgan organ = cutAtItsCue(WavFile::of(reed));
    const auto instrument = organ.load();
    const ReleaseFit fit = rankReleases(*instrument).front();
    EXPECT_EQ(fit.leadIn, LeadIn::Kind::sustain);
    EXPECT_LT(fit.entryMs, 0);
    EXPECT_FALSE(fitByBand(JoinStudy(instrument, fit.choice)).betterCue);
    EXPECT_LT(worstBandDb(instrument, reed), 1);
    EXPECT_GT(worstBandDb(organ.load(MemoryMode::full, JoinMethod::offset), reed), 2);
}

TEST(LeadIn, ASteadyOpeningIsRepeatedWithoutASeamAndTheRestStaysAsRecorded) {
    for (const double hz : {55, 435, 3135}) {
        WavFile file = tonePipe(hz, 0.9999).withBits(16);
        const auto instrument = cutAtItsCue(file).load();
        const Release& release = instrument->bank->releases[1];
        ASSERT_EQ(release.leadIn, LeadIn::Kind::opening) << hz;
        const Channels stored = release.read(release.frames);
        const Channels wanted = excerpt(file.audio, ms(300) - release.leadFrames, ms(800));
        const std::size_t spliced = release.leadFrames + ms(5);
        EXPECT_LT(differenceDb(std::span(stored[0]).first(spliced), std::span(wanted[0]).first(spliced)), -35)
            << hz;
        EXPECT_LT(differenceDb(std::span(stored[0]).subspan(spliced), std::span(wanted[0]).subspan(spliced)),
                  -80)
            << hz;
    }
}

TEST(LeadIn, ThereIsNoneForAKnockAnotherPitchOrALongFadeIn) {
    WavFile knock = tonePipe(400), other = knock, faded = tonePipe(100);
    std::ranges::copy(noise(0.9, ms(100)), knock.audio[0].begin() + ms(300));
    std::ranges::copy(sine(1000, 0.25, ms(100)), other.audio[0].begin() + ms(300));
    for (std::size_t i = 0; i < ms(60); ++i)
        faded.audio[0][ms(300) + i] *= static_cast<float>(i) / ms(60);
    for (const WavFile& file : {knock, other, faded}) {
        const auto instrument = cutAtItsCue(file).load();
        EXPECT_EQ(instrument->bank->releases[1].leadFrames, 0U);
    }
    EXPECT_EQ(fitOf(cutAtItsCue(tonePipe(100))).leadIn, LeadIn::Kind::opening);
}

TEST(LeadIn, ItCoversALittleSilenceOrAFadeInWithoutAClick) {
    for (const double hz : {65, 125, 1000})
        for (const auto& [damagedMs, fades] :
             {std::pair(0.3, false), {3, false}, {12, false}, {1, true}, {8, true}}) {
            WavFile file = tonePipe(hz);
            file.cue = ms(300) + static_cast<std::size_t>(rate / hz / 4); // at a crest
            for (std::size_t i = 0; i < ms(damagedMs); ++i)
                file.audio[0][*file.cue + i] *=
                    fades ? static_cast<float>(i) / static_cast<float>(ms(damagedMs)) : 0;
            const auto instrument = cutAtItsCue(file).load();
            for (std::size_t hold = ms(400); hold < ms(415); hold += ms(3.3)) {
                Rig rig(instrument);
                rig.down(60).run(hold);
                rig.up(60).run(ms(30));
                EXPECT_LT(spuriousDb(std::span(rig.audio[0]).subspan(hold - ms(10)), hz), -27)
                    << hz << " " << damagedMs;
                EXPECT_LT(largestStep(rig.audio[0]), 1.1 * largestStep(tonePipe(hz).audio[0]))
                    << hz << " " << damagedMs;
            }
        }
}

TEST(LeadIn, AnotherPipeThatPlaysTheReleaseAsItsOwnNoiseDoesNotClick) {
    const WavFile pipe = tonePipe(200);
    WavFile release = pipe.part(ms(301.25), ms(800)), silent = pipe.part(0, ms(300));
    for (std::size_t i = 0; i < ms(5); ++i)
        release.audio[0][i] *= static_cast<float>(i) / ms(5);
    std::ranges::fill(silent.audio[0], 0.0f);
    TestOrgan organ;
    const std::string shared = organ.addFile("release.wav", release);
    organ.addStop(1, {organ.addFile("pipe.wav", pipe.part(0, ms(300))), organ.addFile("silent.wav", silent)},
                  "Pipe001ReleaseCount=1|Pipe002ReleaseCount=1|Pipe001Release001=" + shared +
                      "|Pipe002Release001=" + shared);
    const auto instrument = organ.load();
    ASSERT_EQ(instrument->bank->releases[instrument->sounds[1].releases.back()].leadIn,
              LeadIn::Kind::opening);
    Rig rig(instrument);
    rig.down(61).run(ms(400));
    EXPECT_GT(peakOf(rig.up(61).run(ms(30))), 0.1);
    EXPECT_LT(largestStep(rig.audio[0]), 1.1 * largestStep(pipe.audio[0]));
}

TEST(LeadIn, TheMicrophonesOfATakeShareItsPlace) {
    WavFile front = WavFile::of(closingReed(80, 10)), rear = front;
    std::ranges::transform(front.audio[0], noise(2e-3, ms(1200), 7), rear.audio[0].begin(), std::plus());
    TestOrgan organ;
    for (const auto& [name, file] : {std::pair<std::string, WavFile>("front", front), {"rear", rear}})
        organ.addStop(1, {organ.addFile(name, file.part(0, reedCue))},
                      "Pipe001ReleaseCount=1|Pipe001Release001=" +
                          organ.addFile(name + "-release", file.part(reedCue, ms(1200))));
    const auto instrument = organ.load();
    ASSERT_NE(instrument->takeOf(0), none);
    std::vector<Signal> leads;
    for (const Release& release : instrument->bank->releases)
        if (release.leadIn == LeadIn::Kind::sustain)
            leads.push_back(release.read(release.leadFrames)[0]);
    ASSERT_EQ(leads.size(), 2U);
    EXPECT_LT(differenceDb(leads[0], leads[1]), -30);
}

} // namespace pallet::test
