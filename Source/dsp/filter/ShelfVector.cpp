// A recursive filter, a vector of frames at a time: each lane gathers its forerunners' shares in doubling
// steps, and then that of the vector before.

#include "dsp/filter/ShelfKernels.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/filter/ShelfVector.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "dsp/transform/Transpose-inl.h"

HWY_BEFORE_NAMESPACE();
namespace pallet::HWY_NAMESPACE {

#if HWY_TARGET == HWY_SCALAR

const ShelfKernels& shelfKernels() {
    return plainShelfKernels();
}

#else

template <class D>
struct OnePole {
    using V = hn::Vec<D>;
    static constexpr std::size_t lanes = hn::MaxLanes(D());

    V share, once, twice, withinBlock, powers, whole; // of the pole

    HWY_INLINE explicit OnePole(float pole)
        : share(hn::Set(D(), 1 - pole)), once(hn::Set(D(), pole)), twice(hn::Mul(once, once)) {
        const hn::RebindToSigned<D> words;
        const auto ifLaneHas = [&](int bit, V power) HWY_ATTR {
            return hn::IfThenElse(hn::RebindMask(D(), hn::TestBit(hn::Iota(words, 0), hn::Set(words, bit))),
                                  power, hn::Set(D(), 1));
        };
        const V fourTimes = hn::Mul(twice, twice);
        withinBlock = hn::Mul(hn::Mul(once, ifLaneHas(1, once)), ifLaneHas(2, twice));
        powers = hn::Mul(withinBlock, ifLaneHas(4, fourTimes));
        whole = lanes == 8 ? hn::Mul(fourTimes, fourTimes) : fourTimes;
    }

    /// `before` has the last result in every lane, and is moved on.
    HWY_INLINE V next(V signal, V& before) const {
        V own = hn::Mul(signal, share);
        own = hn::MulAdd(hn::ShiftLeftLanes<1>(D(), own), once, own);
        own = hn::MulAdd(hn::ShiftLeftLanes<2>(D(), own), twice, own);
        if constexpr (lanes == 8)
            own =
                hn::MulAdd(hn::ConcatLowerLower(D(), hn::Broadcast<3>(own), hn::Zero(D())), withinBlock, own);
        V last = hn::Broadcast<3>(own);
        if constexpr (lanes == 8)
            last = hn::ConcatUpperUpper(D(), last, last);
        const V result = hn::MulAdd(before, powers, own);
        before = hn::MulAdd(before, whole, last);
        return result;
    }
};

void filter(const ShelfRun& run) {
    const Wide d;
    const OnePole<Wide> pole(run.shelf->pole);
    const auto flat = hn::Set(d, run.shelf->flat * run.gain),
               treble = hn::Set(d, run.shelf->treble * run.gain);
    const float *trebles = run.trebles, *envelope = run.envelope;
    const std::size_t frames = run.frames;
    for (std::size_t side = 0; side < 2 && frames > 0; ++side) {
        float *signal = side == 0 ? run.signal.left : run.signal.right,
              *mix = side == 0 ? run.mix.left : run.mix.right;
        auto before = hn::Set(d, run.shelf->bass[side]), bass = before;
        for (std::size_t i = 0; i < frames; i += wideLanes) {
            const auto in = hn::LoadU(d, signal + i);
            bass = pole.next(in, before);
            auto out = hn::MulAdd(hn::Sub(in, bass),
                                  trebles != nullptr ? hn::Mul(treble, hn::LoadU(d, trebles + i)) : treble,
                                  hn::Mul(in, flat));
            if (envelope != nullptr)
                out = hn::Mul(out, hn::LoadU(d, envelope + i));
            if (i + wideLanes > frames)
                out = hn::IfThenElseZero(hn::FirstN(d, frames - i), out);
            hn::StoreU(mix != nullptr ? hn::Zero(d) : out, d, signal + i);
            if (mix != nullptr)
                hn::StoreU(hn::Add(out, hn::LoadU(d, mix + i)), d, mix + i);
        }
        run.shelf->bass[side] = hn::ExtractLane(bass, (frames - 1) % wideLanes);
    }
}

const ShelfKernels& shelfKernels() {
    static constexpr ShelfKernels kernels{filter};
    return kernels;
}

#endif

} // namespace pallet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pallet {

HWY_EXPORT(shelfKernels);

const ShelfKernels& vectorShelfKernels() {
    return HWY_DYNAMIC_DISPATCH(shelfKernels)();
}

} // namespace pallet
#endif
