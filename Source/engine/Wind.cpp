#include "engine/Wind.h"

#include "base/Numbers.h"

namespace pallet {

Wind::Wind(const Organ& description, double outputRateHz)
    : organ(description), rateHz(outputRateHz),
      shutters(organ.enclosures.size(), {{}, Glide(1, outputRateHz)}), shakers(organ.tremulants.size()),
      waveStates(organ.windchests.size()) {}

void Wind::follow(const Registration& registration, const ControlStates& states, bool atOnce) {
    for (int index = 0; index < countOf(shutters); ++index) {
        Glide& glide = shutters[index].glide;
        glide.aim(std::lerp(organ.enclosures[index].closedGain, 1.0, double{registration.swell(index)}));
        if (atOnce)
            glide.arrive();
    }
    for (int index = 0; index < countOf(shakers); ++index) {
        const bool on = states[organ.tremulants[index].control] != 0;
        if (std::exchange(shakers[index].on, on) == on || !organ.tremulants[index].wave)
            continue;
        waveChanged = true;
        for (std::size_t chest = 0; chest < waveStates.size(); ++chest)
            if (std::ranges::count(organ.windchests[chest].tremulants, index) > 0)
                waveStates[chest] = on ? 1 : 0;
    }
}

/// Depth and speed grow and die together, as the bellows of a real one gather and lose their swing.
void Wind::shake(const Tremulant& tremulant, Shaker& shaker, std::size_t frames) const {
    const double growth = (shaker.on ? 1 / tremulant.startSeconds : -1 / tremulant.stopSeconds) / rateHz;
    const double turn = 2 * pi / (tremulant.periodSeconds * rateHz);
    for (std::size_t i = 0; i < frames; ++i) {
        shaker.gains[i] = static_cast<float>(1 + tremulant.depth * shaker.strength * std::sin(shaker.phase));
        shaker.strength = std::clamp(shaker.strength + growth, 0.0, 1.0);
        shaker.phase = shaker.strength > 0 ? shaker.phase + turn * shaker.strength : 0;
        if (shaker.phase > 2 * pi)
            shaker.phase -= 2 * pi;
    }
}

void Wind::advance(std::size_t frames) {
    for (auto& shutter : shutters)
        shutter.moving = shutter.glide.advance(shutter.gains.data(), frames);
    for (std::size_t index = 0; index < shakers.size(); ++index) {
        Shaker& shaker = shakers[index];
        shaker.moving = !organ.tremulants[index].wave && (shaker.on || shaker.strength > 0);
        if (shaker.moving)
            shake(organ.tremulants[index], shaker, frames);
    }
}

float Wind::gainsOf(const Windchest& chest, float* gains, std::size_t frames, bool& moving) const {
    moving = false;
    const auto include = [&](const Modulator& modulator) {
        if (std::exchange(moving, true))
            std::transform(gains, gains + frames, modulator.gains.begin(), gains, std::multiplies());
        else
            std::copy_n(modulator.gains.begin(), frames, gains);
    };
    double steady = 1;
    for (const int enclosure : chest.enclosures) {
        if (shutters[enclosure].moving)
            include(shutters[enclosure]);
        else
            steady *= shutters[enclosure].glide.value();
    }
    for (const int tremulant : chest.tremulants)
        if (shakers[tremulant].moving)
            include(shakers[tremulant]);
    return static_cast<float>(steady);
}

float Wind::swellGain(int windchest) const {
    double gain = 1;
    for (const int enclosure : organ.windchests[windchest].enclosures)
        gain *= shutters[enclosure].glide.value();
    return static_cast<float>(gain);
}

} // namespace pallet
