#include "base/Limits.h"
#include "support/Test.h"

#include <sndfile.h>

namespace pallet::test {
namespace {

WavFile markedFile() {
    return {
        {sine(440, 0.5, 1001), noise(0.5, 1001)}, {{100, 199}, {300, 699}}, 800, 60.127, 44100, 16, false};
}

void expectMarkedFile(const std::string& bytes, const WavFile& clean = markedFile()) {
    const Recording read = decoded(bytes);
    EXPECT_EQ(read.audio, decoded(clean.bytes()).audio);
    EXPECT_EQ(read.loops, clean.loops);
    EXPECT_EQ(read.cue, clean.cue);
    EXPECT_NEAR(read.note.value_or(0), clean.note, 1e-6);
    EXPECT_EQ(read.rateHz, clean.rateHz);
}

} // namespace

TEST(Recording, EveryDepthDecodesToItsOwnPrecision) {
    for (const int bits : {8, 16, 24, 32})
        for (const bool extensible : {false, true}) {
            WavFile file = markedFile().withBits(bits);
            file.extensible = extensible;
            EXPECT_LT(differenceDb(decoded(file.bytes()).audio[1], file.audio[1]), 8 - 6 * std::min(bits, 24))
                << bits;
            expectMarkedFile(file.bytes(), file);
        }
    EXPECT_EQ(decoded(tonePipe(400).bytes()).audio, tonePipe(400).audio);
}

TEST(Recording, WavPackNamedWavIsKnownByItsContent) {
    for (const int bits : {16, 24})
        for (const bool markersLast : {false, true})
            expectMarkedFile(markedFile().withBits(bits).packed(markersLast), markedFile().withBits(bits));
}

TEST(Recording, AiffAndFlacDecode) {
    const Scratch scratch;
    const Signal tone = sine(440, 0.5, 5000);
    for (const int format : {SF_FORMAT_AIFF, SF_FORMAT_FLAC}) {
        SF_INFO info{.samplerate = 32000, .channels = 1, .format = format | SF_FORMAT_PCM_24};
        SNDFILE* file = sf_open(scratch.path("pipe").c_str(), SFM_WRITE, &info);
        sf_writef_float(file, tone.data(), std::ssize(tone));
        sf_close(file);
        const Recording read = decoded(scratch.read("pipe"));
        EXPECT_LT(differenceDb(read.audio[0], tone), -120);
        EXPECT_EQ(read.rateHz, 32000);
    }
}

TEST(Recording, ChunksMayComeInAnyOrderAndAnySize) {
    const WavFile file = markedFile();
    const auto format = file.formatChunk(), markers = file.markerChunks(),
               data = chunk("data", file.samples());
    expectMarkedFile(riff(format + data + markers));
    expectMarkedFile(riff(markers + data + format));
    expectMarkedFile(riff(chunk("LIST", "odd") + format + chunk("junk", "x") + data + markers));
    expectMarkedFile(riff(format + chunk("LIST", "no pad!", false) + data + markers));
    const auto usual = format + data + markers;
    for (const std::uint64_t wrongSize : {0U, 36U, 0xffffffffU})
        expectMarkedFile(riff(usual).replace(4, 4, little(wrongSize, 4)));
    const auto sizes =
        chunk("ds64", little(0, 8) + little(file.samples().size(), 8) + little(1001, 8) + little(0, 4));
    expectMarkedFile("RF64" + little(0xffffffff, 4) + "WAVE" + sizes + format + "data" +
                     little(0xffffffff, 4) + file.samples() + markers);

    WavFile odd = file.withBits(24);
    odd.audio.pop_back();
    for (const bool padded : {false, true})
        expectMarkedFile(riff(odd.formatChunk() + chunk("data", odd.samples(), padded) + markers), odd);
}

TEST(Recording, KeepsMoreLoopsThanLibsndfileWould) {
    WavFile file = markedFile();
    for (std::size_t start = 0; start < 40; ++start)
        file.loops.push_back({start, start + 100});
    expectMarkedFile(file.bytes(), file);
}

TEST(Recording, SloppyMarkersAreRepairedWithAWarning) {
    WavFile file = markedFile();
    file.loops = {{500, 200}, {900, 1001}, {5, 5}, {900, 5000}};
    file.cue = 2000;
    const Recording read = decoded(file.bytes());
    EXPECT_EQ(read.loops, (std::vector<Loop>{{200, 500}, {900, 1000}}));
    EXPECT_EQ(read.cue, std::nullopt);
    EXPECT_EQ(read.warnings.size(), 5U);
}

TEST(Recording, BadFilesAreRefusedByNameAndCause) {
    const auto refusal = [](const std::string& bytes) { return errorOf([&] { decoded(bytes); }); };
    EXPECT_EQ(refusal(""), "sample: the file is empty");
    EXPECT_THAT(refusal("Dear sir, this is no sound at all."), testing::StartsWith("sample: "));
    EXPECT_THAT(refusal(markedFile().bytes().substr(0, 2000)), HasSubstr("truncated"));
    EXPECT_THAT(refusal(markedFile().packed().substr(0, 2000)), testing::StartsWith("sample: "));
    WavFile file = markedFile();
    file.rateHz = limits::highestRateHz + 1;
    EXPECT_THAT(refusal(file.bytes()), HasSubstr("outside the limits"));
    file.audio.push_back(file.audio[0]);
    EXPECT_THAT(refusal(file.bytes()), HasSubstr("3 channels"));
}

TEST(Recording, NanAndInfinityNeverReachTheOutput) {
    WavFile file = tonePipe(400);
    file.audio[0][100] = NAN;
    file.audio[0][6000] = INFINITY;
    file.audio[0][20000] = -1e38f;
    for (const auto mode : {MemoryMode::full, MemoryMode::compact}) {
        const auto instrument = onePipe(file, "PitchTuning=3", mode);
        EXPECT_THAT(joined(instrument->warnings), HasSubstr("NaN"));
        Rig rig(instrument);
        rig.down(60).run(ms(200));
        rig.up(60).ringOut();
        EXPECT_TRUE(std::ranges::all_of(rig.audio[0], [](float value) { return std::abs(value) < 0.5f; }));
    }
}

} // namespace pallet::test
