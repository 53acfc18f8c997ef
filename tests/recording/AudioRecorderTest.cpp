#include "recording/AudioRecorder.h"
#include "support/AudioThread.h"
#include "support/Test.h"

#include <sndfile.h>

#include <csignal>

namespace pallet::test {
namespace {

void waitForSeconds(const AudioRecorder& recorder, double seconds) {
    waitUntil("the recorder to write",
              [&] { return !recorder.recording() || recorder.seconds() >= seconds; });
}

} // namespace

TEST(AudioRecorder, WritesWhatTheAudioThreadPushesWithoutTroublingIt) {
    const Scratch scratch;
    const Signal left = sine(400, 0.5, rate), right = noise(0.5, rate);
    AudioRecorder recorder;
    recorder.start(scratch.path("take.wav"), rate);
    EXPECT_EQ(forbiddenActs([&] {
                  for (std::size_t at = 0; at < left.size(); at += 480)
                      recorder.push(&left[at], &right[at], 480);
              }),
              "");
    recorder.stop();
    EXPECT_LT(differenceDb(decoded(scratch.read("take.wav")).audio[1], right), -130);
}

#ifndef _WIN32
TEST(AudioRecorder, ARecordingIsPlayableAfterAKill) {
    const Scratch scratch;
    const Signal tone = sine(400, 0.5, ms(2000));
    const auto recordAndDie = [&] {
        AudioRecorder recorder;
        recorder.start(scratch.path("take.wav"), rate);
        recorder.push(tone.data(), tone.data(), tone.size());
        waitForSeconds(recorder, 2);
        raise(SIGKILL);
    };
    EXPECT_EXIT(recordAndDie(), testing::KilledBySignal(SIGKILL), "");
    const Recording read = decoded(scratch.read("take.wav"));
    EXPECT_LT(differenceDb(read.audio[0], tone), -130);
    EXPECT_THAT(read.warnings, IsEmpty());
}
#endif

/// It needs 4.4 GB of disk, so it runs only with --gtest_also_run_disabled_tests.
TEST(AudioRecorder, DISABLED_GoesOnPastFourGigabytes) {
    const Scratch scratch;
    constexpr int stretches = 1520;
    const Signal tone = sine(400, 0.5, ms(10'000));
    AudioRecorder recorder;
    recorder.start(scratch.path("take.wav"), rate);
    for (int stretch = 0; stretch < stretches; ++stretch) {
        waitForSeconds(recorder, 10 * (stretch - 1));
        ASSERT_TRUE(recorder.push(tone.data(), tone.data(), tone.size()));
    }
    waitForSeconds(recorder, 10 * stretches);
    SF_INFO info{};
    sf_close(sf_open(scratch.path("take.wav").c_str(), SFM_READ, &info));
    EXPECT_EQ(info.frames, stretches * std::ssize(tone));
    EXPECT_EQ(info.format & SF_FORMAT_TYPEMASK, SF_FORMAT_RF64);
}

} // namespace pallet::test
