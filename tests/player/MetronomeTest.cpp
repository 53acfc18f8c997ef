#include "player/PlayerTest.h"

namespace pallet::test {

class PlayersMetronome : public WithPlayer {
protected:
    /// The frame on which each click begins, and its peak in dB.
    std::map<std::size_t, double> clicks(std::size_t frames, std::size_t blockFrames = 487) {
        Signal heard;
        while (heard.size() < frames)
            std::ranges::copy(play(blockFrames)[0], std::back_inserter(heard));
        std::map<std::size_t, double> found;
        for (std::size_t at = 0; at + ms(50) < heard.size(); ++at)
            if (heard[at] != 0) {
                found[at] = dbFromGain(peakOf(SignalView(heard).subspan(at, ms(50))));
                at += ms(50);
            }
        return found;
    }
};

TEST_F(PlayersMetronome, ItKeepsTimeAndAccentsTheBar) {
    start(alone);
    EXPECT_THAT(clicks(ms(1000)), IsEmpty());
    set("tempo", 217);
    set("beats", 3);
    set("metronome", 1);
    const auto heard = clicks(ms(5400));
    EXPECT_EQ(heard.size(), 20U);
    for (int beat = 0; const auto& [frame, peakDb] : heard) {
        EXPECT_NEAR(static_cast<double>(frame), beat * 60.0 * rate / 217, 2.01) << beat;
        EXPECT_NEAR(peakDb, beat % 3 == 0 ? -15 : -21, 0.3) << beat;
        ++beat;
    }
    player->panic();
    play(ms(50));
    EXPECT_THAT(clicks(ms(1000)), IsEmpty());
}

TEST_F(PlayersMetronome, ItStaysOutOfARecording) {
    start(alone);
    set("metronome", 1);
    player->transport()->record(Transport::Medium::audio, scratch.folder / "take.wav");
    const Signal heard = play(ms(300), {keyDown(60)})[0];
    player->transport()->stopRecording();
    EXPECT_GT(differenceDb(heard, sine(400, 0.25, ms(300))), -30);
    EXPECT_LT(differenceDb(decoded(scratch.read("take.wav")).audio[0], sine(400, 0.25, ms(300))), -120);
}

TEST_F(PlayersMetronome, ItIsSilentAtEveryStartAndInAHost) {
    start(alone);
    set("tempo", 120);
    set("metronome", 1);
    player.reset();
    start(alone);
    EXPECT_EQ(player->settings().metronome, (Settings::Beating{.tempo = 120}));
    player.reset();
    start(inHost);
    set("metronome", 1);
    EXPECT_THAT(clicks(ms(1000)), IsEmpty());
}

} // namespace pallet::test
