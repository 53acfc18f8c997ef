#include "alignment/FadeTrial.h"

#include "base/Numbers.h"

namespace pallet {
namespace {

constexpr std::array fadeShares{0.5f, 0.75f, 1.0f, 1.5f, 2.0f}; // of the map's window
constexpr std::size_t keyUpsTried = 6, momentsAWindow = 8, moments = 2 * momentsAWindow;

/// One key-up, as envelopes over the two windows within which the hand-over is due.
class TrialKeyUp {
public:
    TrialKeyUp(const ReleaseMap& tried, std::span<const Microphone> heard, double at)
        : map(tried), microphones(heard), position(at), join(map.lookup(at)),
          offset(join.offsetFrames / map.rateRatio), count(microphones.front().held->partials) {
        const auto apart = static_cast<std::uint64_t>(std::llround((offset - position) * 0x1p32));
        PartialValues carriers;
        for (std::size_t k = 0; k < count; ++k)
            carriers[k] =
                Phasor::at(toTurns(phaseAfter(microphones.front().held->paces()[k], apart))) * join.gain;
        for (std::size_t moment = 0; moment < moments; ++moment)
            for (std::size_t side = 0; side < 2; ++side) {
                const double elapsed =
                    (static_cast<double>(moment) + 0.5) * map.windowFrames / momentsAWindow;
                Meeting& meeting = meetings[moment][side] =
                    Meeting(microphones, position + elapsed, offset + elapsed, side);
                for (std::size_t k = 0; k < count; ++k) {
                    meeting.release[k] = meeting.release[k] * carriers[k];
                    floor = std::max(floor, 1e-3f * meeting.held[k].power());
                }
            }
    }

    /// The furthest that a partial leaves the range between the two sounds, and what a hurried change from
    /// the one to the other spills between the partials; in dB.
    [[nodiscard]] double errorDb(float share, bool turned) const {
        const Turn turn =
            turned ? chooseTurn(microphones, position, offset, share * map.windowFrames) : Turn();
        const float correlation = std::min(1.0f, join.correlation + turn.correlationGained);
        std::array<float, mostPartials> astray{1};
        float change = 0, whole = 1e-20f;
        for (std::size_t side = 0; side < 2; ++side) {
            PartialValues turns;
            turns.fill({1, 0});
            for (std::size_t index = 0; index < turn.count; ++index)
                turns[turn.partials[index]] = Phasor::at(turn.turns[side][index]);
            const auto length = static_cast<std::size_t>(share * momentsAWindow);
            for (std::size_t moment = 0; moment < length; ++moment) {
                const float b = 0.5f - 0.5f * Phasor::at((static_cast<float>(moment) + 0.5f) /
                                                         static_cast<float>(2 * length))
                                                  .re,
                            a = 1 - b;
                const float levelling = 1 / (a * a + b * b + 2 * a * b * correlation);
                const auto& [held, release] = meetings[moment][side];
                for (std::size_t k = 0; k < count; ++k) {
                    const float heard = (held[k] * a + release[k] * turns[k] * b).power() * levelling + floor;
                    const float before = held[k].power() + floor, after = release[k].power() + floor;
                    astray[k] = std::max(astray[k], std::max(std::min(before, after) / heard,
                                                             heard / std::max(before, after)));
                }
                for (std::size_t k = 0; k < count && moment == length / 2; ++k) {
                    change += (held[k] + release[k] * turns[k] * -1).power();
                    whole += held[k].power();
                }
            }
        }
        constexpr double spillDb = 3; // of a whole change, over two periods
        const double periods = map.periodFrames > 0 ? map.windowFrames / map.periodFrames / 2 : 1;
        return 10 * std::log10(std::ranges::max(astray)) +
               spillDb * std::sqrt(change / whole / periods) / share;
    }

private:
    const ReleaseMap& map;
    std::span<const Microphone> microphones;
    double position;
    Join join;
    double offset;
    std::size_t count;
    float floor = 1e-20f; // for masking: 30 dB under the strongest partial
    std::array<std::array<Meeting, 2>, moments> meetings;
};

} // namespace

bool tryFades(ReleaseMap& map, std::span<const Microphone> microphones, const HeldSound& held) {
    const auto frameAt = [&](double seconds) {
        return std::min(static_cast<double>(held.startFrame) + seconds * held.rateHz,
                        static_cast<double>(held.frames));
    };
    map.speechFrames = static_cast<float>(frameAt(speechSeconds));
    const std::array zones{
        std::pair(frameAt(0.03), frameAt(speechSeconds)),
        std::pair(static_cast<double>(std::ranges::min(held.loops).start), static_cast<double>(held.frames))};
    bool helps = false;
    for (std::size_t zone = 0; zone < zones.size(); ++zone) {
        std::array<double, fadeShares.size()> squares{};
        for (std::size_t keyUp = 0; keyUp < keyUpsTried; ++keyUp) {
            const TrialKeyUp trial(map, microphones,
                                   std::lerp(zones[zone].first, zones[zone].second,
                                             (static_cast<double>(keyUp) + 0.5) / keyUpsTried));
            for (std::size_t index = 0; index < fadeShares.size(); ++index) {
                constexpr double worthwhileDb = 0.05, forShortnessDb = 0.02;
                const double db = trial.errorDb(fadeShares[index], true);
                squares[index] += std::pow(db + forShortnessDb * std::abs(fadeShares[index] - 1), 2);
                helps = helps || (fadeShares[index] == 1 && trial.errorDb(1, false) > db + worthwhileDb);
            }
        }
        (zone == 0 ? map.speechFade : map.sustainFade) =
            fadeShares[std::ranges::min_element(squares) - squares.begin()];
    }
    return helps;
}

} // namespace pallet
