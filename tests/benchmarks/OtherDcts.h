#pragma once

#include "dsp/transform/Dct.h"

#include <memory>

/// The two ways to the DCT-II that the product does not use. Both take the odd outputs from a DCT-IV of half
/// the length.
namespace pallet::test {

/// The even outputs come from the same transform at half the length.
class RecursiveDct2 {
public:
    explicit RecursiveDct2(std::size_t points);
    void transform(float* data, float* scratch) const;

private:
    std::size_t size;
    std::unique_ptr<Dct4> odd;
    std::unique_ptr<RecursiveDct2> even;
};

/// The even outputs come from a real FFT of half the length.
class SplitDct2 {
public:
    explicit SplitDct2(std::size_t points);
    void transform(float* data, float* scratch) const;

private:
    Dct4 odd;
    RealFft fft;
    std::vector<RealFft::Bin> bins;
    std::vector<float> cosine, sine;
};

} // namespace pallet::test
