#include "reverb/Room.h"
#include "support/Test.h"

namespace pallet::test {

TEST(Room, AnImpulseResponseIsFiniteAndOfAKnownLevelOrRefused) {
    const Scratch scratch;
    WavFile click{{Signal(1000)}};
    EXPECT_THAT(errorOf([&] { readRoom(scratch.write("room.wav", click.bytes())); }),
                HasSubstr("room.wav: is silent"));
    click.audio[0][3] = 0.01f;
    click.audio[0][5] = NAN;
    click.audio[0][7] = INFINITY;
    const Signal read = readRoom(scratch.write("room.wav", click.bytes())).audio[0];
    EXPECT_NEAR(rmsDb(read), -30, 0.01);
    EXPECT_THAT(
        errorOf([&] { readRoom(scratch.write("room.wav", WavFile{Channels(3, noise(0.1, 99))}.bytes())); }),
        HasSubstr("room.wav: has 3 channels"));
    click = {.audio = {noise(0.1, 90'000)}, .rateHz = 4000};
    EXPECT_THAT(errorOf([&] { readRoom(scratch.write("room.wav", click.bytes())); }),
                HasSubstr("limit of 20 s"));
}

} // namespace pallet::test
