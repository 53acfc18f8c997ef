#include "support/Judge.h"

#include "dsp/Correlation.h"

#include <numeric>

namespace pallet::test {
namespace {

double dotOver(const Channels& a, const Channels& b, std::size_t first, std::size_t count) {
    double sum = 1e-30;
    for (std::size_t side = 0; side < a.size(); ++side)
        for (std::size_t i = first; i < first + count; ++i)
            sum += double{a[side][i]} * b[side][i];
    return sum;
}

double likeness(const Channels& a, const Channels& b, std::size_t count) {
    return dotOver(a, b, 0, count) / std::sqrt(dotOver(a, a, 0, count) * dotOver(b, b, 0, count));
}

Channels takenFrom(const Channels& audio, double first, std::size_t frames) {
    Channels piece;
    for (const auto& channel : audio)
        piece.push_back(resample(channel, first, 1, frames));
    return piece;
}

Channels slopesOf(Channels audio) {
    for (auto& channel : audio) {
        std::adjacent_difference(channel.begin(), channel.end(), channel.begin());
        channel[0] = 0;
    }
    return audio;
}

/// Where near `guess` the recording has `heard`. A tone fits at every period, so slopes are compared, in
/// which the wind that tells the periods apart weighs more.
double findIn(const Channels& recording, const Channels& heard, std::size_t guess, std::size_t reach) {
    const std::size_t frames = heard[0].size();
    const auto first = static_cast<std::ptrdiff_t>(guess) - 8;
    const Channels piece = slopesOf(heard),
                   region = slopesOf(
                       excerpt(recording, first, first + static_cast<std::ptrdiff_t>(reach + frames + 16)));
    const auto curve = crossCorrelate({region.begin(), region.end()}, {piece.begin(), piece.end()});
    const float highest = std::ranges::max(std::span(curve).first(reach + 16));
    std::vector<std::pair<double, double>> peaks;
    for (std::size_t at = 1; at < reach + 15; ++at)
        if (curve[at] > std::max({highest / 3, curve[at - 1], curve[at + 1]})) {
            const Signal fine = resample(curve, static_cast<double>(at) - 0.5, 1.0 / 16, 17);
            const auto top = std::ranges::max_element(fine);
            peaks.emplace_back(*top / std::sqrt(dotOver(region, region, at, frames)),
                               static_cast<double>(first + static_cast<std::ptrdiff_t>(at)) - 0.5 +
                                   static_cast<double>(top - fine.begin()) / 16);
        }
    std::ranges::sort(peaks, std::greater{});
    peaks.resize(std::min<std::size_t>(peaks.size(), 8));
    const auto fitAt = [&](double position) {
        return likeness(slopesOf(takenFrom(recording, position, frames)), piece, frames);
    };
    for (auto& [fit, position] : peaks) {
        constexpr double step = 0.25;
        const Peak top = refinePeak(fitAt(position - step), fitAt(position), fitAt(position + step));
        fit = top.height;
        position += step * top.offset;
    }
    return peaks.empty() ? static_cast<double>(guess) : std::ranges::max(peaks).second;
}

void judgeOne(const Recording& recording, const Channels& held, const Channels& heard, double period,
              Verdicts& verdicts) {
    const double tenMs = recording.rateHz / 100.0;
    const auto window = static_cast<std::size_t>(std::max(2 * period, tenMs));
    const std::size_t settled = held[0].size(),
                      reach = static_cast<std::size_t>(std::max(period, 5 * tenMs)) + 4;
    const Channels later = excerpt(heard, static_cast<std::ptrdiff_t>(settled), std::ssize(heard[0]));
    Channels release = takenFrom(recording.audio,
                                 findIn(recording.audio, later, recording.cue.value_or(0) + settled, reach) -
                                     static_cast<double>(settled),
                                 settled);
    verdicts.mismatchDb.push_back(mismatchDb(likeness(held, release, window)));
    const auto match =
        static_cast<float>(std::sqrt(dotOver(held, held, 0, window) / dotOver(release, release, 0, window)));
    for (auto& channel : release)
        for (float& value : channel)
            value *= match;

    const auto span = static_cast<std::size_t>(std::lround(std::ceil(tenMs / 2 / period) * period));
    const auto notRelease = [&](const Channels& audio, std::size_t at) {
        return dotOver(audio, audio, at, span) -
               std::pow(dotOver(audio, release, at, span), 2) / dotOver(release, release, at, span);
    };

    double worst = 1, worstWhileFading = 1;
    std::size_t fadeEnd = 0;
    for (std::size_t at = 0; at + span <= settled; at += span / 16) {
        const double power = dotOver(heard, heard, at, span);
        const auto [low, high] =
            std::minmax({dotOver(held, held, at, span), dotOver(release, release, at, span)});
        worst = std::max({worst, low / power, power / high});
        if (notRelease(heard, at) > std::max(0.01 * notRelease(held, at), 1e-4 * power))
            fadeEnd = at;
        if (at <= fadeEnd + span / 2)
            worstWhileFading = worst;
    }
    verdicts.levelErrorDb.push_back(10 * std::log10(worstWhileFading));
    verdicts.handover.push_back((static_cast<double>(fadeEnd) + static_cast<double>(span) / 2) /
                                std::max(4 * period, 2 * tenMs));
}

} // namespace

void Verdicts::append(const Verdicts& more) {
    for (const auto list : {&Verdicts::mismatchDb, &Verdicts::levelErrorDb, &Verdicts::handover})
        (this->*list).insert((this->*list).end(), (more.*list).begin(), (more.*list).end());
}

Verdicts judgeKeyUps(const std::shared_ptr<const Instrument>& instrument, const Recording& recording,
                     Alignment alignment, Zone zone, int keyUps) {
    const EngineSetup setup{.rateHz = static_cast<double>(recording.rateHz), .voiceLimit = 8};
    const double period = recording.rateHz / hzFromNote(recording.note.value_or(60));
    const auto settled = static_cast<std::ptrdiff_t>(std::max(8 * period, 0.06 * recording.rateHz));
    const Loop loop = recording.loops.at(0);
    Random random(recording.frames);
    Verdicts verdicts;
    for (int count = 0; count < keyUps; ++count) {
        const auto off = static_cast<std::ptrdiff_t>(
            zone == Zone::attack ? random.between(0.05, 0.3) * recording.rateHz
                                 : random.between(static_cast<double>(loop.start),
                                                  static_cast<double>(2 * loop.end + loop.frames()) / 2));
        Rig holding(instrument, setup), lifting(instrument, setup);
        holding.down(60).run(off + settled);
        lifting.align(alignment).down(60).run(off);
        lifting.up(60).run(settled + recording.rateHz / 25);
        holding.audio.resize(recording.channels);
        lifting.audio.resize(recording.channels);
        judgeOne(recording, excerpt(holding.audio, off, off + settled),
                 excerpt(lifting.audio, off, std::ssize(lifting.audio[0])), period, verdicts);
    }
    return verdicts;
}

Recording decoded(const std::string& bytes) {
    return readRecording(*openBytes(bytes), "sample");
}

} // namespace pallet::test
