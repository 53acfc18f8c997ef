#include "settings/Setting.h"

#include <cmath>

namespace pallet {

double Setting::nearest(double value) const {
    if (std::isnan(value))
        return usual;
    if (kind == Kind::onOff)
        return value >= 0.5 ? 1 : 0;
    if (kind == Kind::choice) {
        const double place = std::round(value);
        return place >= 0 && place < static_cast<double>(choices().size()) ? place : usual;
    }
    value = std::clamp(value, range.low, range.high);
    if (range.step >= 1)
        return std::round(value / range.step) * range.step;
    // The decimal that was meant, so that 440 Hz is exact and needs no resampling.
    const double stepsInOne = std::round(1 / range.step);
    return std::round(value * stepsInOne) / stepsInOne;
}

const Setting& settingWithId(std::string_view id) {
    const auto found = std::ranges::find(allSettings(), id, &Setting::id);
    if (found == allSettings().end())
        throw std::logic_error("there is no setting " + std::string(id));
    return *found;
}

std::span<const Setting> ownTemperamentSettings() {
    return {&settingWithId("offsetC"), Offsets().size()};
}

std::string_view titleOf(Setting::Group group) {
    constexpr std::array titles{"",
                                "Tuning and keys",
                                "Your own temperament",
                                "Reverb, for dry sets",
                                "Loading",
                                "Engine",
                                "Metronome",
                                "Wind and wood",
                                "Subwoofer"};
    return titles[static_cast<std::size_t>(group)];
}

} // namespace pallet
