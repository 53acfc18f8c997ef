#include "sets/hauptwerk/WaveformFile.h"

#include "support/Test.h"

namespace pallet::test {
namespace {

/// A loop of that shape, which is given the time in seconds.
Recording fileOf(double seconds, const std::function<double(double)>& shape) {
    Recording file;
    file.rateHz = 1000;
    file.frames = static_cast<std::size_t>(seconds * 1000);
    file.audio.emplace_back(file.frames);
    for (std::size_t frame = 0; frame < file.frames; ++frame)
        file.audio[0][frame] = static_cast<float>(0.01 * shape(static_cast<double>(frame) / 1000));
    return file;
}

std::size_t beatsIn(double seconds, const std::function<double(double)>& shape) {
    return hauptwerk::waveformOf(fileOf(seconds, shape), nullptr).pitch.points.size() / Curve::pointsACycle;
}

} // namespace

TEST(WaveformFile, ItsBeatsAreCountedPastADriftAndNotByAnOvertone) {
    EXPECT_EQ(beatsIn(20, [](double at) { return std::sin(2 * pi * 6 * at); }), 120U);
    EXPECT_EQ(beatsIn(1, [](double at) { return std::sin(2 * pi * 6 * at) + 2 * std::sin(2 * pi * at); }),
              6U);
    EXPECT_EQ(beatsIn(1, [](double at) { return at; }), 1U);
}

TEST(WaveformFile, TheUpperPartialsKeepTheirOwnBeatsBesideAFlatFile) {
    const Recording upper = fileOf(1, [](double at) { return std::sin(2 * pi * 5 * at); });
    EXPECT_THAT(hauptwerk::waveformOf(fileOf(1, [](double /*at*/) { return 0; }), &upper).upperLevel.points,
                testing::SizeIs(5 * Curve::pointsACycle));
}

} // namespace pallet::test
