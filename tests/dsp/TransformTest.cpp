#include "benchmarks/OtherDcts.h"
#include "dsp/EveryTarget.h"
#include "dsp/transform/Correlation.h"

#include <complex>

namespace pallet::test {
namespace {

constexpr double floatErrorDb = -120;

/// X[k] = sum of x[n] basis(n, k), in double precision.
Signal byDefinition(const Signal& x, std::size_t outputs,
                    const std::function<double(double, double)>& basis) {
    Signal result(outputs);
    for (std::size_t k = 0; k < outputs; ++k) {
        double sum = 0;
        for (std::size_t n = 0; n < x.size(); ++n)
            sum += x[n] * basis(static_cast<double>(n), static_cast<double>(k));
        result[k] = static_cast<float>(sum);
    }
    return result;
}

Signal orderedSpectrum(const RealFft& fft, const Signal& x) {
    AlignedVector<float> data(x.begin(), x.end());
    fft.forward(data.data());
    Signal ordered;
    for (const auto& bin : fft.bins())
        ordered.insert(ordered.end(), {data[bin.re], bin.sign * data[bin.im]});
    return ordered;
}

template <class Transform>
Signal transformed(const Transform& transform, const Signal& x) {
    AlignedVector<float> data(x.begin(), x.end()), scratch(x.size());
    transform.transform(data.data(), scratch.data());
    return {data.begin(), data.end()};
}

} // namespace

INSTANTIATE_TEST_SUITE_P(, Kernels, testing::ValuesIn(hwy::SupportedAndGeneratedTargets()),
                         [](const auto& target) { return std::string(hwy::TargetName(target.param)); });

TEST_P(Kernels, AreTheOnesAskedFor) {
    EXPECT_EQ(vectorTargetName(), hwy::TargetName(GetParam()));
}

TEST_P(Kernels, RealFftMatchesItsDefinition) {
    for (std::size_t size = 4; size <= 512; size *= 2) {
        const Signal x = noise(1, size, size);
        const Signal wanted = byDefinition(x, size + 2, [&](double n, double slot) {
            const double angle = -2 * pi * n * std::floor(slot / 2) / static_cast<double>(size);
            return std::fmod(slot, 2) == 0 ? std::cos(angle) : std::sin(angle);
        });
        EXPECT_LT(differenceDb(orderedSpectrum(RealFft(size), x), wanted), floatErrorDb) << size;
        EXPECT_LT(differenceDb(orderedSpectrum(RealFft(size, plainFftKernels()), x), wanted), floatErrorDb)
            << size;
    }
}

TEST_P(Kernels, LongFftsMatchThePlainTwinAndConvolve) {
    for (std::size_t size = 4; size <= 65536; size *= 2) {
        const RealFft fft(size);
        Signal x = noise(1, size, size);
        EXPECT_LT(differenceDb(orderedSpectrum(fft, x), orderedSpectrum(RealFft(size, plainFftKernels()), x)),
                  floatErrorDb)
            << size;
        AlignedVector<float> signal(x.begin(), x.end()), delay(size), sum(size);
        delay[3] = 0.5f / static_cast<float>(size);
        fft.forward(signal.data());
        fft.forward(delay.data());
        fft.multiply(signal.data(), delay.data(), sum.data());
        fft.multiplyAdd(signal.data(), delay.data(), sum.data());
        fft.inverse(sum.data());
        std::ranges::rotate(x, x.end() - 3);
        EXPECT_LT(differenceDb(sum, x), floatErrorDb) << size;
    }
}

TEST_P(Kernels, OverlapSaveCorrelationMatchesItsDefinition) {
    const Signal left = noise(1, 5000, 1), right = noise(1, 5000, 2), a = noise(1, 137, 3),
                 b = noise(1, 137, 4);
    Signal wanted(left.size());
    for (std::size_t at = 0; at < wanted.size(); ++at) {
        double sum = 0;
        for (std::size_t n = 0; n < a.size() && at + n < left.size(); ++n)
            sum += double{left[at + n]} * a[n] + double{right[at + n]} * b[n];
        wanted[at] = static_cast<float>(sum);
    }
    EXPECT_LT(differenceDb(crossCorrelate({left, right}, {a, b}), wanted), floatErrorDb);
}

TEST_P(Kernels, AllThreeDct2sMatchTheDefinition) {
    for (const std::size_t size : {8, 32, 64, 512, 2048}) {
        const Signal x = noise(1, size, size);
        const Signal wanted = byDefinition(x, size, [&](double n, double k) {
            return std::cos(pi * k * (n + 0.5) / static_cast<double>(size));
        });
        EXPECT_LT(differenceDb(transformed(Dct2(size), x), wanted), floatErrorDb) << size;
        EXPECT_LT(differenceDb(transformed(RecursiveDct2(size), x), wanted), floatErrorDb) << size;
        EXPECT_LT(differenceDb(transformed(SplitDct2(size), x), wanted), floatErrorDb) << size;
    }
}

TEST_P(Kernels, Dct4MatchesItsDefinition) {
    for (const std::size_t size : {2, 8, 32, 64, 256, 1024}) {
        const Signal x = noise(1, size, size);
        const Signal wanted = byDefinition(x, size, [&](double n, double k) {
            return std::cos(pi * (k + 0.5) * (n + 0.5) / static_cast<double>(size));
        });
        EXPECT_LT(differenceDb(transformed(Dct4(size), x), wanted), floatErrorDb) << size;
        EXPECT_LT(differenceDb(transformed(Dct4(size, 1, plainLappedKernels()), x), wanted), floatErrorDb)
            << size;
    }
}

TEST_P(Kernels, MdctMatchesItsDefinition) {
    constexpr std::size_t hop = 128;
    const Mdct mdct(hop);
    const Signal x = noise(1, 2 * hop);
    AlignedVector<float> coefficients(hop), scratch(hop);
    mdct.forward(x.data(), coefficients.data(), scratch.data());
    const Signal wanted = byDefinition(x, hop, [&](double n, double k) {
        const auto rising = static_cast<std::size_t>(std::min(n, 2 * hop - 1 - n));
        return std::sqrt(2.0 / hop) * mdct.risingWindow()[rising] *
               std::cos(pi / hop * (n + 0.5 + hop / 2.0) * (k + 0.5));
    });
    EXPECT_LT(differenceDb(coefficients, wanted), floatErrorDb);
}

TEST_P(Kernels, MdctReconstructsExactly) {
    constexpr std::size_t hop = 1024;
    for (const LappedKernels* kernels : {&vectorLappedKernels(), &plainLappedKernels()}) {
        const Mdct mdct(hop, *kernels);
        const Signal x = noise(1, 6 * hop);
        AlignedVector<float> coefficients(hop), scratch(hop), overlap(hop / 2), back(5 * hop);
        for (std::size_t at = 0; at < back.size(); at += hop) {
            mdct.forward(&x[at], coefficients.data(), scratch.data());
            mdct.inverse(coefficients.data(), overlap.data(), &back[at]);
        }
        EXPECT_LT(differenceDb(std::span(back).subspan(hop), std::span(x).subspan(hop, 4 * hop)),
                  floatErrorDb);
    }
}

} // namespace pallet::test
