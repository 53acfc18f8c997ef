#include "dsp/transform/Fft.h"

#include "base/Memory.h"
#include "base/Numbers.h"
#include "base/ThreadChecks.h"

#include <bit>
#include <deque>
#include <stdexcept>

namespace pallet {
namespace {

std::uint32_t reverseBits(std::size_t value, std::size_t size) {
    std::uint32_t reversed = 0;
    for (; size > 1; size /= 2, value /= 2)
        reversed = 2 * reversed + static_cast<std::uint32_t>(value % 2);
    return reversed;
}

/// Tables are made once, as larger sizes are asked for, and shared by every plan.
class TwiddleStore {
public:
    Twiddles upTo(std::size_t size) {
        const std::scoped_lock lock(mutex);
        while ((std::size_t{1} << levelsMade) <= std::max(size, Twiddles::matrixSize))
            addLevel();
        if (twiddles.leaf4 == nullptr) {
            twiddles.leaf4 = leaf(4);
            twiddles.leaf8 = leaf(8);
            twiddles.forwardMatrix = matrix(plainFftKernels().forwardReal);
            twiddles.inverseMatrix = matrix(plainFftKernels().inverseReal);
        }
        return twiddles;
    }

private:
    static constexpr std::size_t group = Twiddles::group;

    static void setRoot(float* at, std::size_t power, std::size_t size) {
        const double angle = -2 * pi * static_cast<double>(power) / static_cast<double>(size);
        at[0] = static_cast<float>(std::cos(angle));
        at[group] = static_cast<float>(std::sin(angle));
    }

    float* table(std::size_t floats) { return tables.emplace_back(floats).data(); }

    void addLevel() {
        const std::size_t size = std::size_t{1} << levelsMade;
        float* radix2 = table(2 * roundUp(size / 2, group));
        float* radix4 = table(6 * roundUp(size / 4, group));
        for (std::size_t k = 0; k < size / 2; ++k)
            setRoot(radix2 + Twiddles::index(k, 2), k, size);
        for (std::size_t k = 0; k < size / 4; ++k)
            for (std::size_t power = 1; power <= 3; ++power)
                setRoot(radix4 + Twiddles::index(k, 6) + 2 * group * (power - 1), power * k, size);
        twiddles.radix2[levelsMade] = radix2;
        twiddles.radix4[levelsMade++] = radix4;
    }

    const float* leaf(std::size_t lanes) {
        float* roots = table(2 * group * lanes);
        for (std::size_t row = 0; row < lanes; ++row)
            for (std::size_t lane = 0; lane < lanes; ++lane)
                setRoot(roots + 2 * group * row + lane, lane * reverseBits(row, lanes), lanes * lanes);
        return roots;
    }

    const float* matrix(FftKernels::Real transform) {
        constexpr std::size_t size = Twiddles::matrixSize;
        float* rows = table(size * size);
        for (std::size_t n = 0; n < size; ++n) {
            rows[n * size + n] = 1;
            transform(rows + n * size, size, twiddles);
        }
        return rows;
    }

    Mutex mutex;
    std::deque<AlignedVector<float>> tables;
    Twiddles twiddles;
    std::size_t levelsMade = 0;
};

Twiddles twiddlesFor(std::size_t size) {
    if (!std::has_single_bit(size) || size >> Twiddles::levels != 0)
        throw std::invalid_argument("an FFT's size must be a power of two");
    static TwiddleStore store;
    return store.upTo(size);
}

/// Bit reversal, except that the vector kernels leave each square leaf transposed.
std::uint32_t binInSlot(std::size_t slot, std::size_t size, std::size_t lanes) {
    while (lanes * lanes > size)
        lanes = lanes > 4 ? 4 : 1;
    const std::size_t inLeaf = slot % (lanes * lanes);
    return reverseBits(slot - inLeaf + inLeaf % lanes * lanes + inLeaf / lanes, size);
}

} // namespace

ComplexFft::ComplexFft(std::size_t points, const FftKernels& implementation)
    : length(points), kernels(&implementation), twiddles(twiddlesFor(points)) {}

std::vector<std::uint32_t> ComplexFft::binOrder() const {
    std::vector<std::uint32_t> order(length);
    for (std::size_t slot = 0; slot < length; ++slot)
        order[slot] = binInSlot(slot, length, kernels->lanes);
    return order;
}

RealFft::RealFft(std::size_t points, const FftKernels& implementation)
    : length(points), kernels(&implementation), twiddles(twiddlesFor(points)) {
    if (points < 2)
        throw std::invalid_argument("a real FFT needs two points or more");
}

void RealFft::conjugate(float* spectrum) const {
    for (std::size_t quarter = 1; quarter <= length / 4; quarter *= 2)
        for (std::size_t im = 3 * quarter; im < 4 * quarter; ++im)
            spectrum[im] = -spectrum[im];
}

std::vector<RealFft::Bin> RealFft::bins() const {
    std::vector<Bin> result(length / 2 + 1);
    result.front() = {0, 0, 0};
    result.back() = {1, 1, 0};
    for (std::size_t quarter = 1; quarter <= length / 4; quarter *= 2)
        for (std::size_t slot = 0; slot < quarter; ++slot) {
            const std::size_t k = binInSlot(slot, quarter, kernels->lanes);
            const std::size_t bin = (4 * k + 1) * (length / (4 * quarter));
            const bool mirrored = bin > length / 2;
            result[mirrored ? length - bin : bin] = {static_cast<std::uint32_t>(2 * quarter + slot),
                                                     static_cast<std::uint32_t>(3 * quarter + slot),
                                                     mirrored ? -1.0f : 1.0f};
        }
    return result;
}

} // namespace pallet
