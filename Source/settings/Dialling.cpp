#include "settings/Dialling.h"

#include "base/Text.h"

namespace pallet {
namespace {

constexpr std::array<std::string_view, Dials::dials> dialledIds{
    "gain",   "volume",  "pitch",     "temperament", "root", "transpose",
    "detune", "compass", "metronome", "tempo",       "beats"};

/// A knob covers a semitone each way, and has the usual pitch at 64 of 127.
constexpr double knobCentre = 64.0 / 127, knobCents = 100 / knobCentre;

Setting::Range spanOf(const Setting& setting) {
    return setting.kind == Setting::Kind::choice
               ? Setting::Range{0, static_cast<double>(setting.choices().size() - 1)}
           : setting.kind == Setting::Kind::onOff ? Setting::Range{0, 1}
                                                  : setting.range;
}

/// The pitch is kept to a hundredth of a hertz, and that rounding must not add up over many presses.
double centsOfPitch(double pitchHz) {
    constexpr double roundingCents = 0.03;
    const double cents = centsFromRatio(pitchHz / Tuning().pitchHz);
    return std::abs(cents - std::round(cents)) < roundingCents ? std::round(cents) : cents;
}

} // namespace

const Setting& settingOf(Dials::Dial dial) {
    return settingWithId(dialledIds[dial]);
}

std::optional<Dials::Dial> dialOf(const Setting& setting) {
    const auto place = std::ranges::find(dialledIds, setting.id) - dialledIds.begin();
    return place < Dials::dials ? std::optional(static_cast<Dials::Dial>(place)) : std::nullopt;
}

double turned(Dials::Dial dial, double value, const Dials::Turn& turn) {
    const Setting& setting = settingOf(dial);
    if (dial == Dials::pitch) {
        const double cents = turn.resets     ? 0
                             : turn.position ? knobCents * (*turn.position - knobCentre)
                                             : centsOfPitch(value);
        return setting.nearest(setting.usual * ratioFromCents(cents + turn.steps));
    }
    const Setting::Range span = spanOf(setting);
    value = turn.resets     ? setting.usual
            : turn.position ? setting.nearest(std::lerp(span.low, span.high, *turn.position))
                            : value;
    if (setting.kind != Setting::Kind::choice && setting.kind != Setting::Kind::onOff)
        return setting.nearest(value + turn.steps);
    const int count = static_cast<int>(span.high) + 1;
    return ((static_cast<int>(value) + turn.steps) % count + count) % count;
}

Dials::Reading readingOf(Dials::Dial dial, double value) {
    const Setting& setting = settingOf(dial);
    const Setting::Range span = spanOf(setting);
    const double position = dial == Dials::pitch ? knobCentre + centsOfPitch(value) / knobCents
                                                 : (value - span.low) / (span.high - span.low);
    Dials::Reading reading{static_cast<float>(std::clamp(position, 0.0, 1.0)), value > setting.usual   ? 1
                                                                               : value < setting.usual ? -1
                                                                                                       : 0};
    if (dial == Dials::pitch)
        reading.text = formatFixed(centsOfPitch(value), 1) + " cent";
    else if (setting.kind == Setting::Kind::choice)
        reading.text = setting.choices()[static_cast<std::size_t>(value)].name;
    else if (setting.kind == Setting::Kind::onOff)
        reading.text = value != 0 ? "ON" : "OFF";
    else
        reading.text =
            trim(formatFixed(value * setting.unitsInOne, span.step * setting.unitsInOne < 0.5 ? 1 : 0) + " " +
                 std::string(setting.unit));
    return reading;
}

} // namespace pallet
