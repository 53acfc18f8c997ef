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
    Lanes once, twice, powers; // of the pole
    Lanes ofSignal, ofSum, signalStep, sumStep, sum;

    HWY_INLINE QuadShelf(const MovingShelf& shelf, std::size_t firstSide, Lanes framesLeft) {
        const Wide d;
        const float share = 1 - shelf.pole;
        once = hn::Set(d, shelf.pole);
        twice = hn::Mul(once, once);
        const auto odd = hn::OddEven(twice, once);
        powers = interleavePairs<false>(d, odd, hn::Mul(odd, twice));
        const float signalPace = shelf.flatStep + shelf.trebleStep, sumPace = -share * shelf.trebleStep;
        ofSignal = hn::NegMulAdd(framesLeft, hn::Set(d, signalPace), hn::Set(d, shelf.flat + shelf.treble));
        ofSum = hn::NegMulAdd(framesLeft, hn::Set(d, sumPace), hn::Set(d, -share * shelf.treble));
        signalStep = hn::Set(d, quadFrames * signalPace);
        sumStep = hn::Set(d, quadFrames * sumPace);
        sum = hn::Div(joinSides(hn::Set(Quad(), shelf.bass[firstSide]), hn::Set(Quad(), shelf.bass[1])),
                      hn::Set(d, share));
    }

    HWY_INLINE void scale(Lanes gain) {
        for (Lanes* factor : {&ofSignal, &ofSum, &signalStep, &sumStep})
            *factor = hn::Mul(*factor, gain);
    }

    /// Four frames, with the sums that they would have after silence.
    struct Begun {
        Lanes signal, own;
    };

    [[nodiscard]] HWY_INLINE Begun begin(Lanes signal) const {
        const Lanes own = hn::MulAdd(hn::ShiftLeftLanes<1>(Wide(), signal), once, signal);
        return {signal, hn::MulAdd(hn::ShiftLeftLanes<2>(Wide(), own), twice, own)};
    }

    template <bool moves>
    HWY_INLINE Lanes finish(Begun quad, Lanes addedTo) {
        sum = hn::MulAdd(hn::Broadcast<3>(sum), powers, quad.own);
        const Lanes result = hn::MulAdd(sum, ofSum, hn::MulAdd(quad.signal, ofSignal, addedTo));
        if constexpr (moves) {
            ofSignal = hn::Add(ofSignal, signalStep);
            ofSum = hn::Add(ofSum, sumStep);
        }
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

/// What comes before the last shelf.
enum class First : std::uint8_t { nothing, still, moving };

template <First first>
HWY_NOINLINE void filterSides(const PairRun& run, MovingShelf& last, std::size_t firstSide) {
    const Wide d;
    const Quad quad;
    const std::array signal{firstSide == 0 ? run.signal.left : run.signal.right, run.signal.right},
        mix{firstSide == 0 ? run.mix.left : run.mix.right, run.mix.right};
    const Lanes places = joinSides(hn::Iota(quad, 0), hn::Iota(quad, 0)),
                framesLeft = hn::Sub(hn::Set(d, static_cast<float>(run.pair->framesLeft)), places);
    QuadShelf one(run.pair->shelves[0], firstSide, framesLeft), other(last, firstSide, framesLeft);
    other.scale(joinSides(hn::Set(quad, run.gain * run.pair->sides[firstSide]),
                          hn::Set(quad, run.gain * run.pair->sides[1])));
    const float* envelope = run.envelope;
    const std::size_t frames = run.frames;
    const auto load = [&](const std::array<float*, 2>& sides, std::size_t i) HWY_ATTR {
        return joinSides(hn::LoadU(quad, sides[0] + i), hn::LoadU(quad, sides[1] + i));
    };
    const auto store = [&](Lanes out, std::size_t i) HWY_ATTR {
        for (std::size_t side = 0; side < sidesAtOnce; ++side)
            hn::StoreU(sideOf(out, side), quad, mix[side] + i);
    };
    const auto handOn = [&](QuadShelf::Begun begun) HWY_ATTR {
        return first == First::nothing ? begun.signal
                                       : one.finish<first == First::moving>(begun, hn::Zero(d));
    };
    // Each step works on other frames than the one before it, so that the processor need not wait for any.
    auto ready = other.begin(handOn(one.begin(load(signal, 0)))), ahead = one.begin(load(signal, quadFrames));
    std::size_t i = 0;
    for (; i + quadFrames < frames; i += quadFrames) {
        const Lanes between = handOn(ahead);
        ahead = one.begin(load(signal, i + 2 * quadFrames));
        store(envelope == nullptr ? other.finish<true>(ready, load(mix, i))
                                  : hn::MulAdd(other.finish<true>(ready, hn::Zero(d)),
                                               hn::LoadDup128(d, envelope + i), load(mix, i)),
              i);
        ready = other.begin(between);
    }
    const Lanes share =
        hn::IfThenElseZero(hn::Lt(places, hn::Set(d, static_cast<float>(frames - i))),
                           envelope != nullptr ? hn::LoadDup128(d, envelope + i) : hn::Set(d, 1));
    store(hn::MulAdd(other.finish<true>(ready, hn::Zero(d)), share, load(mix, i)), i);
    if constexpr (first != First::nothing)
        one.keepState(run.pair->shelves[0], firstSide, frames);
    other.keepState(last, firstSide, frames);
}

void filterPair(const PairRun& run) {
    auto& [first, second] = run.pair->shelves;
    const bool hasFirst = !first.doesNothing(), hasSecond = !second.doesNothing();
    MovingShelf neither;
    for (std::size_t side = 0; side < 2 && run.frames > 0; side += sidesAtOnce)
        if (!hasFirst || !hasSecond)
            filterSides<First::nothing>(run, hasFirst ? first : hasSecond ? second : neither, side);
        else if (first.flatStep == 0 && first.trebleStep == 0)
            filterSides<First::still>(run, second, side);
        else
            filterSides<First::moving>(run, second, side);
    for (std::size_t i = 0; i < run.frames; i += wideLanes)
        for (float* signal : {run.signal.left, run.signal.right})
            hn::StoreU(hn::Zero(Wide()), Wide(), signal + i);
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
