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

// A pair has four frames to a block of 128 bits, and the sides next to each other, so that no lane leaves its
// block.
using Quad = hn::Full128<float>;
using Lanes = hn::Vec<Wide>;
inline constexpr std::size_t quadFrames = 4, sidesAtOnce = wideLanes / quadFrames;

template <class D = Wide>
HWY_INLINE hn::Vec<D> joinSides(hn::Vec<Quad> first, [[maybe_unused]] hn::Vec<Quad> second) {
    if constexpr (hn::MaxLanes(D()) == quadFrames)
        return first;
    else
        return hn::Combine(D(), second, first);
}

template <class V>
HWY_INLINE hn::Vec<Quad> sideOf(V both, [[maybe_unused]] std::size_t side) {
    if constexpr (hn::MaxLanes(hn::DFromV<V>()) == quadFrames)
        return both;
    else
        return side == 0 ? hn::LowerHalf(Quad(), both) : hn::UpperHalf(Quad(), both);
}

/// The result is `ofSignal` times the signal plus `ofSum` times its leaky sum.
struct QuadShelf {
    Lanes once, twice, powers, whole; // of the pole
    Lanes ofSignal, ofSum, signalStep, sumStep, before, sum;

    HWY_INLINE QuadShelf(const MovingShelf& shelf, std::size_t firstSide, Lanes framesLeft) {
        const Wide d;
        const float share = 1 - shelf.pole, squared = shelf.pole * shelf.pole;
        once = hn::Set(d, shelf.pole);
        twice = hn::Set(d, squared);
        whole = hn::Set(d, squared * squared);
        const auto odd = hn::OddEven(twice, once);
        powers = interleavePairs<false>(d, odd, hn::Mul(odd, twice));
        const float signalPace = shelf.flatStep + shelf.trebleStep, sumPace = -share * shelf.trebleStep;
        ofSignal = hn::NegMulAdd(framesLeft, hn::Set(d, signalPace), hn::Set(d, shelf.flat + shelf.treble));
        ofSum = hn::NegMulAdd(framesLeft, hn::Set(d, sumPace), hn::Set(d, -share * shelf.treble));
        signalStep = hn::Set(d, quadFrames * signalPace);
        sumStep = hn::Set(d, quadFrames * sumPace);
        sum = before =
            hn::Div(joinSides(hn::Set(Quad(), shelf.bass[firstSide]), hn::Set(Quad(), shelf.bass[1])),
                    hn::Set(d, share));
    }

    HWY_INLINE Lanes next(Lanes signal) {
        Lanes own = hn::MulAdd(hn::ShiftLeftLanes<1>(Wide(), signal), once, signal);
        own = hn::MulAdd(hn::ShiftLeftLanes<2>(Wide(), own), twice, own);
        sum = hn::MulAdd(before, powers, own);
        before = hn::MulAdd(before, whole, hn::Broadcast<3>(own));
        const Lanes result = hn::MulAdd(sum, ofSum, hn::Mul(signal, ofSignal));
        ofSignal = hn::Add(ofSignal, signalStep);
        ofSum = hn::Add(ofSum, sumStep);
        return result;
    }

    HWY_INLINE void keepState(MovingShelf& shelf, std::size_t firstSide, std::size_t frames) const {
        HWY_ALIGN std::array<float, wideLanes> sums; // NOLINT(cppcoreguidelines-pro-type-member-init)
        hn::Store(sum, Wide(), sums.data());
        for (std::size_t side = 0; side < sidesAtOnce; ++side)
            shelf.bass[firstSide + side] =
                (1 - shelf.pole) * sums[side * quadFrames + (frames - 1) % quadFrames];
    }
};

template <bool both>
HWY_NOINLINE void filterSides(const PairRun& run, MovingShelf& first, std::size_t firstSide) {
    const Wide d;
    const Quad quad;
    const std::array signal{firstSide == 0 ? run.signal.left : run.signal.right, run.signal.right},
        mix{firstSide == 0 ? run.mix.left : run.mix.right, run.mix.right};
    const Lanes places = joinSides(hn::Iota(quad, 0), hn::Iota(quad, 0)),
                framesLeft = hn::Sub(hn::Set(d, static_cast<float>(run.pair->framesLeft)), places),
                gain = joinSides(hn::Set(quad, run.gain * run.pair->sides[firstSide]),
                                 hn::Set(quad, run.gain * run.pair->sides[1]));
    QuadShelf one(first, firstSide, framesLeft), other(run.pair->shelves[1], firstSide, framesLeft);
    const float* envelope = run.envelope;
    const std::size_t frames = run.frames;
    const auto addQuad = [&](std::size_t i, Lanes level) HWY_ATTR {
        Lanes out = one.next(joinSides(hn::LoadU(quad, signal[0] + i), hn::LoadU(quad, signal[1] + i)));
        if constexpr (both)
            out = other.next(out);
        if (envelope != nullptr)
            level = hn::Mul(level, hn::LoadDup128(d, envelope + i));
        out = hn::MulAdd(out, level, joinSides(hn::LoadU(quad, mix[0] + i), hn::LoadU(quad, mix[1] + i)));
        for (std::size_t side = 0; side < sidesAtOnce; ++side) {
            hn::StoreU(hn::Zero(quad), quad, signal[side] + i);
            hn::StoreU(sideOf(out, side), quad, mix[side] + i);
        }
    };
    std::size_t i = 0;
    for (; i + quadFrames <= frames; i += quadFrames)
        addQuad(i, gain);
    if (i < frames)
        addQuad(i, hn::IfThenElseZero(hn::Lt(places, hn::Set(d, static_cast<float>(frames - i))), gain));
    one.keepState(first, firstSide, frames);
    if constexpr (both)
        other.keepState(run.pair->shelves[1], firstSide, frames);
}

void filterPair(const PairRun& run) {
    auto& [first, second] = run.pair->shelves;
    MovingShelf neither;
    MovingShelf& alone = !first.doesNothing() ? first : !second.doesNothing() ? second : neither;
    for (std::size_t side = 0; side < 2 && run.frames > 0; side += sidesAtOnce)
        &alone == &first && !second.doesNothing() ? filterSides<true>(run, first, side)
                                                  : filterSides<false>(run, alone, side);
    run.pair->framesLeft -= static_cast<std::uint32_t>(HWY_MIN(run.pair->framesLeft, run.frames));
}

const ShelfKernels& shelfKernels() {
    static constexpr ShelfKernels kernels{filter, filterPair};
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
