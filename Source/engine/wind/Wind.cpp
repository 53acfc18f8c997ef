#include "engine/wind/Wind.h"

#include "base/Numbers.h"

namespace pallet {

namespace {

constexpr int settlingTicks = 3; // for the last lines to reach their rest

/// A tick costs more where each voice has filters to aim.
std::uint32_t tickFramesFor(const Organ& organ) {
    return std::ranges::any_of(organ.pipes, &PipeTraits::moves, &Pipe::traits) ? 256 : 128;
}

/// Multiplies modulations that may or may not move.
struct Product {
    float* values;
    std::size_t frames;
    double steady = 1;
    bool moving = false;

    template <class ValueAt>
    void include(ValueAt valueAt) {
        const bool first = !std::exchange(moving, true);
        for (std::size_t i = 0; i < frames; ++i)
            values[i] = first ? valueAt(i) : values[i] * valueAt(i);
    }
};

} // namespace

Wind::Wind(const Console& shared, double outputRateHz)
    : tickFrames(tickFramesFor(shared.organ)), bellows(shared.organ),
      motion(shared.organ, outputRateHz, tickFrames), console(shared), organ(shared.organ),
      rateHz(outputRateHz), positions(organ.enclosures.size() + organ.followers.size()),
      shutters(organ.enclosures.size() + organ.shades.size(),
               {{{}, Glide(1, rateHz)}, {{}, Glide(1, rateHz)}}),
      shakers(organ.tremulants.size()), breaths(organ.windchests.size()),
      waveStates(organ.windchests.size()) {
    for (const Windchest& chest : organ.windchests) {
        shuttersOf.push_back(chest.enclosures);
        for (const int shade : chest.shades)
            shuttersOf.back().push_back(countOf(organ.enclosures) + shade);
    }
    std::map<int, float> rests;
    for (const Pipe& pipe : organ.pipes)
        rests[pipe.traits.detuner.position] = pipe.traits.detuner.rest;
    rests.erase(none);
    detuners.assign(rests.begin(), rests.end());
}

void Wind::follow(const ControlStates& states, bool atOnce) {
    constexpr double shutTreble = 0.3, shutterSeconds = 0.04;
    amount = console.voicer.wind;
    shakesPitch = console.voicer.pitchTremulant;
    const int enclosures = countOf(organ.enclosures);
    for (int index = 0; index < enclosures; ++index)
        positions[index] = 127 * console.registration.swell(index);
    evaluateFollowers(organ, states, positions);
    for (auto& [position, last] : detuners)
        detuned |= std::exchange(last, positions[position]) != positions[position];
    if (motion.follow(states, positions, {console.voicer.swellFilter, shakesPitch}, atOnce))
        ticksLeft = settlingTicks;
    for (int index = 0; index < countOf(shutters); ++index) {
        const bool own = index < enclosures;
        const Shade shade = own ? Shade{index, organ.enclosures[index].closedGain,
                                        console.midi.isSwellBox(index) ? shutTreble : 1}
                                : organ.shades[index - enclosures];
        const bool filters = console.voicer.swellFilter && shade.closedTreble < 1;
        const double open = own ? console.registration.swell(index) : positions[shade.position] / 127;
        auto& [gain, treble] = shutters[index];
        gain.glide.aim(std::lerp(shade.closedGain * (own || filters ? 1 : shade.closedTreble), 1.0, open));
        treble.glide.aim(filters ? std::lerp(shade.closedTreble, 1.0, open) : 1);
        for (Glide* glide : {&gain.glide, &treble.glide}) {
            glide->lagBy((filters ? shutterSeconds : Glide::usualSeconds) * rateHz);
            if (atOnce)
                glide->arrive();
        }
    }
    for (int index = 0; index < countOf(shakers); ++index) {
        const bool on = states[organ.tremulants[index].control] != 0 && !organ.tremulants[index].byPipe;
        if (shakesPitch && !organ.tremulants[index].wave && (on || shakers[index].strength > 0))
            ticksLeft = settlingTicks;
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
        shaker.value = 1 + tremulant.depth * shaker.strength * std::sin(shaker.phase);
        shaker.values[i] = static_cast<float>(shaker.value);
        shaker.strength = std::clamp(shaker.strength + growth, 0.0, 1.0);
        shaker.phase = shaker.strength > 0 ? shaker.phase + turn * shaker.strength : 0;
        if (shaker.phase > 2 * pi)
            shaker.phase -= 2 * pi;
    }
}

void Wind::tick() {
    // For a share of the pressure; a tremulant's depth counts as one. A reed's tongue keeps its pitch.
    constexpr std::array<double, 2> cents{70, 15}, level{0.7, 0.45};
    bellows.advance(tickFrames / rateHz, amount);
    bool moves = motion.tick() || !bellows.atRest();
    for (int chest = 0; chest < countOf(breaths); ++chest) {
        double swing = 0;
        for (const int tremulant : organ.windchests[chest].tremulants)
            if (const Shaker& shaker = shakers[tremulant]; shakesPitch && !organ.tremulants[tremulant].wave) {
                swing += shaker.value - 1;
                moves |= shaker.on || shaker.strength > 0;
            }
        for (const Stand::Kind kind : {Stand::flues, Stand::reeds}) {
            Breath& breath = breaths[chest][kind];
            breath = {ratioFromCents(cents[kind] * (swing - bellows.sag(chest))), breath.gain,
                      static_cast<float>(1 - level[kind] * bellows.sag(chest))};
        }
    }
    ticksLeft = moves ? settlingTicks : std::max(0, ticksLeft - 1);
}

void Wind::advance(std::uint64_t now, std::size_t frames) {
    sinceTick = now % tickFrames;
    for (auto& shutter : shutters)
        for (Glider* glider : {&shutter.gain, &shutter.treble})
            glider->moving = glider->glide.advance(glider->values.data(), frames);
    for (std::size_t index = 0; index < shakers.size(); ++index) {
        Shaker& shaker = shakers[index];
        shaker.moving = !organ.tremulants[index].wave && (shaker.on || shaker.strength > 0);
        if (shaker.moving)
            shake(organ.tremulants[index], shaker, frames);
        if (shaker.strength == 0)
            shaker.value = 1;
    }
}

Wind::Shading Wind::shadingOf(Stand stand, std::size_t frames) {
    if (stand.chest == none)
        return {};
    Product gain{gains.data(), frames}, treble{trebles.data(), frames};
    const auto valuesOf = [](const Modulator& modulator) {
        return [&modulator](std::size_t i) { return modulator.values[i]; };
    };
    const Windchest& chest = organ.windchests[stand.chest];
    for (const int enclosure : shuttersOf[stand.chest])
        for (const auto& [product, glider] :
             {std::pair(&gain, &shutters[enclosure].gain), {&treble, &shutters[enclosure].treble}}) {
            if (glider->moving)
                product->include(valuesOf(*glider));
            else
                product->steady *= glider->glide.value();
        }
    for (const int tremulant : chest.tremulants)
        for (Product* product : {&gain, &treble})
            if (shakers[tremulant].moving && (product == &gain || shakesPitch))
                product->include(valuesOf(shakers[tremulant]));
    if (const Breath& breath = breaths[stand.chest][stand.kind]; breath.gain != 1 || breath.lastGain != 1)
        gain.include([&](std::size_t i) {
            return breath.lastGain + (breath.gain - breath.lastGain) * static_cast<float>(sinceTick + i) /
                                         static_cast<float>(tickFrames);
        });
    for (std::size_t i = 0; treble.moving && i < frames; ++i)
        trebles[i] = static_cast<float>(treble.steady) * trebles[i] - 1;
    return {static_cast<float>(gain.steady), gain.moving ? gains.data() : nullptr,
            treble.moving ? trebles.data() : nullptr,
            treble.moving ? 1 : static_cast<float>(treble.steady - 1)};
}

Wind::Shading Wind::frozen(Stand stand) const {
    double gain = breaths[stand.chest][stand.kind].gain, treble = 1;
    for (const int enclosure : shuttersOf[stand.chest]) {
        gain *= shutters[enclosure].gain.glide.value();
        treble *= shutters[enclosure].treble.glide.value();
    }
    for (const int tremulant : organ.windchests[stand.chest].tremulants)
        for (double* factor : {&gain, &treble})
            *factor *= shakesPitch ? shakers[tremulant].value : 1;
    return {.gain = static_cast<float>(gain), .treble = static_cast<float>(treble - 1)};
}

} // namespace pallet
