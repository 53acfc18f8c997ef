#include "benchmarks/Figures.h"
#include "benchmarks/OtherDcts.h"
#include "support/Signals.h"

#include <fftw3.h>

namespace pallet::test {
namespace {

/// With the widest vectors that the processor has, so that FFTW loses nothing on our account.
#if defined(__x86_64__) && defined(__linux__)
__attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#endif
void multiplyInterleaved(float* __restrict a, const float* __restrict b, std::size_t bins) {
    for (std::size_t k = 0; k < 2 * bins; k += 2) {
        const float re = a[k] * b[k] - a[k + 1] * b[k + 1];
        a[k + 1] = a[k] * b[k + 1] + a[k + 1] * b[k];
        a[k] = re;
    }
}

std::function<void()> repeated(std::size_t size, const std::function<void()>& once) {
    return [=] {
        for (std::size_t done = 0; done < 1 << 20; done += size)
            once();
    };
}

/// Both convolve with a delay of one frame, so the signal stays what it was however often they do it.
void convolution(benchmark::State& state) {
    const auto size = static_cast<std::size_t>(state.range(0));
    const Signal signal = noise(1, size);
    AlignedVector<float> ours(signal.begin(), signal.end()), ourDelay(size), theirs(size), spectrum(size + 2),
        theirDelay(size + 2);
    const RealFft fft(size);
    auto* bins = reinterpret_cast<fftwf_complex*>(spectrum.data());
    fftwf_plan forward =
        fftwf_plan_dft_r2c_1d(static_cast<int>(size), theirs.data(), bins, FFTW_MEASURE | FFTW_DESTROY_INPUT);
    fftwf_plan inverse = fftwf_plan_dft_c2r_1d(static_cast<int>(size), bins, theirs.data(), FFTW_MEASURE);
    ourDelay[1] = 1 / static_cast<float>(size);
    theirs = ourDelay;
    fftwf_execute(forward);
    theirDelay = spectrum;
    theirs = ours;
    fft.forward(ourDelay.data());
    const auto byUs = [&] {
        fft.forward(ours.data());
        fft.multiply(ours.data(), ourDelay.data(), ours.data());
        fft.inverse(ours.data());
    };
    const auto byFftw = [&] {
        fftwf_execute(forward);
        multiplyInterleaved(spectrum.data(), theirDelay.data(), size / 2 + 1);
        fftwf_execute(inverse);
    };
    const auto seconds = race(state, {repeated(size, byUs), repeated(size, byFftw)});
    if (differenceDb(ours, theirs) > -30)
        throw std::logic_error("the two convolutions disagree");
    setFigure("Real convolution of " + std::to_string(size) + " points", seconds[1] / seconds[0],
              "x FFTW's speed");
    fftwf_destroy_plan(forward);
    fftwf_destroy_plan(inverse);
}
BENCHMARK(convolution)->RangeMultiplier(2)->Range(1024, 65536)->Iterations(60);

void dct2(benchmark::State& state) {
    const auto size = static_cast<std::size_t>(state.range(0));
    const Signal signal = noise(1, size);
    AlignedVector<float> data(size), scratch(size);
    const auto by = [&](const auto& method) {
        return repeated(size, [&] {
            std::ranges::copy(signal, data.begin());
            method.transform(data.data(), scratch.data());
        });
    };
    const Dct2 single(size);
    const RecursiveDct2 recursive(size);
    const SplitDct2 split(size);
    const auto seconds = race(state, {by(single), by(recursive), by(split)});
    setFigure("DCT-II of " + std::to_string(size) + " points by recursion", seconds[1] / seconds[0],
              "x the time by one real FFT");
    setFigure("  by a DCT-IV and a half-length FFT", seconds[2] / seconds[0], "x");
}
BENCHMARK(dct2)->Arg(1024)->Arg(16384)->Iterations(60);

} // namespace
} // namespace pallet::test
