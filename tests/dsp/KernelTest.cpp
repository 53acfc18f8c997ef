#include "dsp/EveryTarget.h"
#include "dsp/filter/FirKernels.h"
#include "dsp/filter/ShelfKernels.h"
#include "dsp/oscillators/PartialKernels.h"
#include "dsp/transform/LappedKernels.h"
#include "dsp/transform/PeakKernels.h"

namespace pallet::test {

TEST_P(Kernels, MixingMatchesThePlainTwin) {
    const auto filters = FilterBank::forRate(rate);
    const Signal envelope = noise(1, 200);
    Arena arena;
    Random random(1);
    constexpr std::array ways{std::pair(Quality::standard, false), std::pair(Quality::standard, true),
                              std::pair(Quality::high, true)};
    for (const int bits : {16, 24, 32})
        for (std::size_t round = 0; round < 2 * ways.size(); ++round) {
            const std::size_t channels = 1 + round % 2;
            const Quality quality = ways[round / 2].first;
            const bool smooth = ways[round / 2].second;
            Channels audio{noise(0.99, 3000, 1), noise(0.99, 3000, 2)};
            audio.resize(channels);
            SampleView view = StoredAudio::store(audio, bits, MemoryMode::full, arena).view();
            view.smooth = smooth;
            for (const double step : {1.0, 0.3, 0.97, 1.06, 1.333, 2.0, 7.3})
                for (const std::size_t frames : {1, 7, 16, 37, 128}) {
                    const Position start = step == 1 ? 5 * oneFrame : toPosition(random.between(0, 9));
                    const auto mixedBy = [&](const MixKernels& kernels) {
                        Signal both(400, 0.01f);
                        kernels.mix({&view, &filters->choose(step, rate, quality), start, toPosition(step),
                                     0.7f, frames % 2 == 1 ? envelope.data() : nullptr, &both[1], &both[200],
                                     frames, frames == 37 ? -90'000 : 0});
                        return both;
                    };
                    EXPECT_LT(differenceDb(mixedBy(vectorMixKernels()), mixedBy(plainMixKernels())), -115)
                        << bits << " bits, step " << step << ", " << frames << ", round " << round;
                }
        }
}

TEST_P(Kernels, FilteringMatchesThePlainTwin) {
    const Signal x = noise(1, 300), taps = noise(1, 64, 2);
    for (const std::size_t frames : {1, 7, 8, 63, 64, 200}) {
        Signal vector(201, 0.5f), plain = vector;
        vectorFirKernels().addFiltered(&x[63], taps.data(), taps.size(), vector.data(), frames);
        plainFirKernels().addFiltered(&x[63], taps.data(), taps.size(), plain.data(), frames);
        EXPECT_LT(differenceDb(vector, plain), -120) << frames;
    }
}

TEST_P(Kernels, FadesAreTheNormalisedRaisedCosine) {
    for (const float correlation : {0.0f, 0.6f, 1.0f})
        for (const bool rising : {false, true}) {
            Signal wanted(301);
            for (std::size_t i = 0; i < wanted.size(); ++i) {
                const double a = raisedCosine((40 + static_cast<double>(i)) / 341), b = 1 - a;
                wanted[i] = static_cast<float>(0.5 * (rising ? a : b) /
                                               std::sqrt(a * a + b * b + 2 * a * b * correlation));
            }
            for (const MixKernels* kernels : {&vectorMixKernels(), &plainMixKernels()}) {
                Signal gains(wanted.size() + MixKernels::overrun, 0.5f);
                kernels->shapeFade({341, 40, correlation}, rising, true, gains.data(), wanted.size());
                EXPECT_LT(differenceDb(std::span(gains).first(wanted.size()), wanted), -100);
            }
        }
}

TEST_P(Kernels, PeakSearchMatchesThePlainTwin) {
    const Signal x = noise(1, 600), y = noise(1, 600, 2);
    for (std::size_t count = 1; count < 500; count += 13) {
        const auto vector = vectorPeakKernels().strongestPeak(&x[count / 9 + 1], count),
                   plain = plainPeakKernels().strongestPeak(&x[count / 9 + 1], count);
        EXPECT_EQ(vector.index, plain.index);
        EXPECT_NEAR(vector.heightSquared, plain.heightSquared, 1e-4);
        EXPECT_NEAR(vectorPeakKernels().dot(x.data(), y.data(), count),
                    plainPeakKernels().dot(x.data(), y.data(), count), 1e-4);
    }
}

TEST_P(Kernels, UnpackingAndNarrowingMatchThePlainTwin) {
    constexpr std::size_t bands = 64, count = bands * LappedKernels::bandSize;
    Random random(1);
    std::vector<std::uint8_t> codes(bands / 2), bits(2 * count + LappedKernels::unpackOverrunBytes);
    for (auto* bytes : {&codes, &bits})
        std::ranges::generate(*bytes, [&] { return static_cast<std::uint8_t>(random.next()); });
    AlignedVector<float> vector(count), plain(count);
    vectorLappedKernels().unpack(codes.data(), bits.data(), 0.37f, vector.data(), bands);
    plainLappedKernels().unpack(codes.data(), bits.data(), 0.37f, plain.data(), bands);
    EXPECT_EQ(vector, plain);
    AlignedVector<std::int16_t> narrowVector(count), narrowPlain(count);
    vectorLappedKernels().narrow(plain.data(), 5.13f, narrowVector.data(), count);
    plainLappedKernels().narrow(plain.data(), 5.13f, narrowPlain.data(), count);
    EXPECT_EQ(narrowVector, narrowPlain);
    EXPECT_EQ(std::ranges::max(narrowPlain), 32767);
}

TEST_P(Kernels, ProjectionAndOscillatorsMatchThePlainTwin) {
    for (const std::size_t columns : {16, 48, 96}) {
        constexpr std::size_t frames = 301;
        const Signal audio = noise(1, frames + 9), basis = noise(1, frames * columns, 2);
        const std::array signals{audio.data(), &audio[1], &audio[5], &audio[9]};
        Signal vector(signals.size() * columns), plain(vector.size());
        vectorPartialKernels().project(signals.data(), basis.data(), frames, columns, vector.data());
        plainPartialKernels().project(signals.data(), basis.data(), frames, columns, plain.data());
        EXPECT_LT(differenceDb(vector, plain), -120);
    }
    Random random(1);
    for (const std::size_t count : {1, 7, 16}) {
        Oscillators bank{.count = count};
        for (std::size_t k = 0; k < count; ++k) {
            bank.phases[k] = static_cast<Phase>(random.next());
            bank.paces[k] = static_cast<Phase>(random.next() >> 33);
            for (Phasor* amplitude : {&bank.from[0][k], &bank.from[1][k], &bank.to[0][k], &bank.to[1][k]})
                *amplitude = {random.noise(), random.noise()};
        }
        Signal vector(2 * Oscillators::frames), plain(vector.size());
        vectorPartialKernels().oscillate(bank, vector.data(), &vector[Oscillators::frames]);
        plainPartialKernels().oscillate(bank, plain.data(), &plain[Oscillators::frames]);
        EXPECT_LT(differenceDb(vector, plain), -95);
    }
}

TEST(Turns, SinesAndAnglesAreAsExactAsTheySay) {
    for (int step = -999; step < 1000; ++step) {
        const float turns = static_cast<float>(step) / 2000;
        EXPECT_NEAR(Phasor::at(turns).re, std::cos(2 * pi * turns), gainFromDb(-115));
        EXPECT_NEAR(Phasor::at(turns).im, std::sin(2 * pi * turns), gainFromDb(-115));
        EXPECT_NEAR(2 * pi * (Phasor::at(turns) * 0.01f).turns(), 2 * pi * turns, 1e-3);
    }
}

TEST(Denormals, AreFlushedOnlyWhileAsked) {
    volatile float tiny = 1e-37f;
    volatile float product = 0;
    {
        const FlushDenormals flush;
        product = tiny * 1e-3f;
    }
    EXPECT_EQ(product, 0);
    product = tiny * 1e-3f;
    EXPECT_GT(product, 0);
}

TEST_P(Kernels, AShelfMatchesThePlainTwin) {
    const Signal moving = noise(1, 300, 3);
    for (const bool mixes : {false, true}) {
        const auto filteredBy = [&](const ShelfKernels& kernels) {
            Shelf shelf = Shelf::of(300, rate, 1, 0.2);
            Signal all;
            for (const std::size_t frames : {1, 7, 8, 37, 200}) {
                Channels audio{noise(1, frames, frames), noise(1, frames, 9), Signal(frames, 0.1f),
                               Signal(frames)};
                for (auto& channel : audio)
                    channel.resize(frames + MixKernels::overrun);
                kernels.filter({&shelf,
                                {audio[0].data(), audio[1].data()},
                                frames,
                                mixes ? nullptr : moving.data(),
                                mixes ? StereoOut{audio[2].data(), audio[3].data()} : StereoOut(),
                                mixes ? 0.7f : 1,
                                mixes ? moving.data() : nullptr});
                for (const auto& channel : audio)
                    all.insert(all.end(), channel.begin(), channel.end());
            }
            return all;
        };
        EXPECT_LT(differenceDb(filteredBy(vectorShelfKernels()), filteredBy(plainShelfKernels())), -120);
    }
}

TEST_P(Kernels, AShelfFarBelowHearingStaysFinite) {
    ShelfPair pair;
    pair.aim({Shelf::of(1e-9, rate, 1, 0.5), Shelf::of(0, rate, 1, 0.5)}, 0);
    Channels audio{noise(1, 64, 1), noise(1, 64, 2), Signal(64), Signal(64)};
    const double inputDb = rmsDb(audio[0]);
    for (auto& channel : audio)
        channel.resize(64 + MixKernels::overrun);
    vectorShelfKernels().filterPair(
        {&pair, {audio[0].data(), audio[1].data()}, {audio[2].data(), audio[3].data()}, 64, 1, nullptr});
    EXPECT_NEAR(rmsDb(std::span(audio[2]).first(64)), inputDb - 12.04, 0.05);
}

TEST_P(Kernels, APairOfMovingShelvesMatchesThePlainTwin) {
    const Signal envelope = noise(1, 300, 3);
    const Shelf dull = Shelf::of(300, rate, 0.9, 0.2), bright = Shelf::of(2000, rate, 0.7, 1.3);
    for (const auto& wanted :
         {std::array{dull, bright}, {dull, Shelf()}, {Shelf(), bright}, {Shelf(), Shelf()}}) {
        const auto filteredBy = [&](const ShelfKernels& kernels) {
            ShelfPair pair{.sides = {0.5f, 1.5f}};
            pair.aim(wanted, 253);
            Signal all;
            for (const std::size_t frames : {1, 7, 8, 37, 200}) {
                Channels audio{noise(1, frames, frames), noise(1, frames, 9), Signal(frames, 0.1f),
                               Signal(frames)};
                for (auto& channel : audio)
                    channel.resize(frames + MixKernels::overrun);
                kernels.filterPair({&pair,
                                    {audio[0].data(), audio[1].data()},
                                    {audio[2].data(), audio[3].data()},
                                    frames,
                                    0.7f,
                                    frames == 37 ? envelope.data() : nullptr});
                for (const auto& channel : audio)
                    all.insert(all.end(), channel.begin(), channel.end());
            }
            EXPECT_EQ(pair.framesLeft, 0U);
            return all;
        };
        EXPECT_LT(differenceDb(filteredBy(vectorShelfKernels()), filteredBy(plainShelfKernels())), -115);
    }
}

} // namespace pallet::test
