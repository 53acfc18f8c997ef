#include "alignment/ReleaseMap.h"

#include "dsp/Prefetch.h"

#include <algorithm>
#include <cmath>

namespace pallet {

/// A high pipe's release changes within a few periods and its sustain does not, so whole periods are taken
/// off to stay by the part of the release that was found to fit.
double ReleaseMap::advanced(double offset, double frames) const {
    if (periodFrames <= 0 || 2 * periodFrames > static_cast<float>(hopFrames))
        return offset + frames;
    offset += frames - periodFrames * std::round(frames / periodFrames);
    return offset + (offset < 0 ? periodFrames : offset > reachFrames ? -periodFrames : 0);
}

void ReleaseMap::prefetch(double position) const {
    if (const auto index = static_cast<std::size_t>(position / hopFrames); index + 1 < entries().size())
        prefetchBytes(&entries()[index], 2 * sizeof(Entry));
}

Join ReleaseMap::lookup(double position) const {
    const auto table = entries();
    if (table.size() < 2)
        return {.fadeFrames = windowFrames};
    const auto index = std::min(static_cast<std::size_t>(position / hopFrames), table.size() - 2);
    const double past = position - static_cast<double>(index * hopFrames);
    const auto share = static_cast<float>(std::min(past / hopFrames, 1.0));
    const Entry &earlier = table[index], &later = table[index + 1];
    float gain = static_cast<float>(earlier.gain) + share * static_cast<float>(later.gain - earlier.gain);
    double offset = 0;
    bool useLater = share > 0.5f;

    if (kind == Kind::aligned) {
        // Between entries the offset advances with the position. If the nearer entry's would leave the search
        // range, the other one lies a period away and usually stays inside.
        const double forwards = advanced(earlier.offset, past),
                     backwards = advanced(later.offset, past - hopFrames);
        const bool forwardsFits = forwards <= reachFrames, backwardsFits = backwards >= 0;
        if (forwardsFits != backwardsFits)
            useLater = backwardsFits;
        offset = useLater ? backwards : forwards;
        if (!forwardsFits && !backwardsFits && periodFrames > 0)
            offset = useLater ? offset + std::ceil(-offset / periodFrames) * periodFrames
                              : offset - std::ceil((offset - reachFrames) / periodFrames) * periodFrames;
        if (offset < 0 || (!forwardsFits && !backwardsFits && periodFrames <= 0))
            offset = forwards;
        if (std::abs(forwards - backwards) > 1) // two different joins, whose gains do not mix
            gain = useLater ? later.gain : earlier.gain;
    }
    const float correlation =
        static_cast<float>((useLater ? later : earlier).correlation) * Entry::correlationUnit;
    // Where no fade was tried: a poor match changes the waveform, and is given longer to do it.
    const float tried = position < speechFrames ? speechFade : sustainFade;
    const float fade = tried > 0 ? tried : 1 + (1 - correlation) / 2;
    // A peak at the start of the range may have been refined to just before it.
    return {(std::max(offset, 0.0) - leadFrames) * rateRatio, gain * Entry::gainUnit, correlation,
            windowFrames * fade};
}

double mismatchDb(double correlation) {
    return 10 * std::log10(std::max(2 * (1 - correlation), 1e-6));
}

} // namespace pallet
