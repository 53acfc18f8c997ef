#include "engine/wind/PipeMotion.h"

#include "base/Numbers.h"

#include <utility>

namespace pallet {

PipeMotion::PipeMotion(const Organ& described, double outputRateHz, std::size_t tickFrames)
    : organ(described), rateHz(outputRateHz), tickSeconds(static_cast<double>(tickFrames) / rateHz),
      rotors(organ.tremulants.size()), swings(organ.waveforms.size()) {
    constexpr float reedsShare = 15.0f / 70; // a reed's tongue keeps its pitch
    if (std::ranges::none_of(organ.pipes, &PipeTraits::moves, &Pipe::traits))
        return;
    std::map<int, int> known;
    pipes.reserve(organ.pipes.size());
    for (const Pipe& pipe : organ.pipes) {
        MovedPipe& own =
            pipes.emplace_back(MovedPipe{.shakes = pipe.traits.shakes, .moves = pipe.traits.moves()});
        for (Shake& shake : own.shakes)
            if (shake.waveform != none) {
                const Waveform& waveform = organ.waveforms[shake.waveform];
                shake.pitchDepth *= waveform.standIn && organ.ranks[pipe.rank].reed ? reedsShare : 1;
                own.hasUpperLevel |= !waveform.upperLevel.points.empty();
            }
        if (const int position = pipe.traits.box.position; position != none) {
            own.shutters = known.try_emplace(position, countOf(shutters)).first->second;
            shutters.resize(known.size(), {position});
        }
    }
}

bool PipeMotion::follow(const ControlStates& states, std::span<const float> positions, Choices wanted,
                        bool atOnce) {
    if (isIdle())
        return false;
    bool changes = std::exchange(choices, wanted) != wanted;
    for (std::size_t pipe = 0; changes && pipe < pipes.size(); ++pipe)
        pipes[pipe].boxOpen = -1;
    for (Shutters& own : shutters) {
        own.wanted = positions[own.position] / 127;
        changes |= own.open != own.wanted;
        if (atOnce)
            own.leading = own.open = own.wanted;
    }
    for (std::size_t index = 0; index < rotors.size(); ++index) {
        rotors[index].on = organ.tremulants[index].byPipe && states[organ.tremulants[index].control] != 0;
        changes |= rotors[index].on;
    }
    return changes;
}

bool PipeMotion::tick() {
    constexpr double shutterSeconds = 0.04, gainSeconds = 0.008;
    const double pace = std::min(1.0, tickSeconds / (choices.swellFilter ? shutterSeconds : gainSeconds));
    bool moving = false;
    for (Shutters& own : shutters) {
        own.leading += pace * (own.wanted - own.leading);
        own.open += pace * (own.leading - own.open);
        if (std::abs(own.wanted - own.leading) + std::abs(own.wanted - own.open) < 1e-4)
            own.leading = own.open = own.wanted;
        moving |= own.open != own.wanted;
    }
    for (std::size_t index = 0; index < rotors.size(); ++index) {
        const Tremulant& tremulant = organ.tremulants[index];
        auto& [cycles, strength, on] = rotors[index];
        strength = std::clamp(strength + tickSeconds / (on ? tremulant.startSeconds : -tremulant.stopSeconds),
                              0.0, 1.0);
        cycles = strength > 0 ? cycles + tickSeconds / tremulant.periodSeconds *
                                             std::lerp(tremulant.restingSpeed, 1.0, strength)
                              : 0;
        moving |= strength > 0;
    }
    for (std::size_t index = 0; index < swings.size(); ++index) {
        const Waveform& waveform = organ.waveforms[index];
        const Rotor& rotor = rotors[waveform.tremulant];
        const auto now = [&](const Curve& curve) {
            return rotor.strength > 0 ? static_cast<float>(rotor.strength) * curve.at(rotor.cycles) : 0;
        };
        const float level = now(waveform.level);
        swings[index] = {
            choices.pitchTremulant ? now(waveform.pitch) : 0, level,
            choices.pitchTremulant && !waveform.upperLevel.points.empty() ? now(waveform.upperLevel) : level};
    }
    return moving;
}

void PipeMotion::givePitch(int pipe, double pitchHz) {
    MovedPipe& own = pipes[pipe];
    const auto hz = static_cast<float>(std::min(pitchHz, rateHz / 8));
    if (std::exchange(own.pitchHz, hz) == hz)
        return;
    constexpr double poleOverPitch = 2;
    const Shelf upper = Shelf::of(poleOverPitch * hz, rateHz, 1, 2);
    // The first partial has a little of what the shelf adds, which its flat gain takes away again.
    constexpr double atFirst = 1 / (1 + poleOverPitch * poleOverPitch);
    own.upperPole = upper.pole;
    own.upperScale = static_cast<float>(upper.treble / (1 - atFirst));
    own.upperAtFirst = static_cast<float>(atFirst / (1 - atFirst));
    own.boxOpen = -1;
}

/// A shelf of the first order is gentle, so it is fitted where the pipe has its partials.
Shelf PipeMotion::shelfOf(const BoxFilter& box, double open, double pitchHz) const {
    const double level = gainFromDb(-box.lossDb * (1 - open)), least = gainFromDb(-box.shelfDb * (1 - open));
    const double mostHz = std::lerp(box.mostHz[0], box.mostHz[1], open),
                 leastHz = std::lerp(box.leastHz[0], box.leastHz[1], open);
    if (!choices.swellFilter || box.shelfDb == 0)
        return {.flat = static_cast<float>(level * least)};
    if (box.leastHz[0] < box.mostHz[0]) { // it takes the bass, and a pipe that speaks above it loses none
        const double poleHz = std::sqrt(mostHz * leastHz / least);
        return Shelf::of(pitchHz > 0.9 * box.mostHz[0] ? std::min(poleHz, pitchHz / 3) : poleHz, rateHz,
                         level * least, level);
    }
    // Nothing is lost at the anchor, half the depth midway between the two frequencies, and all of it far up.
    const double anchorHz = std::min(mostHz, pitchHz), half = least / (1 + least);
    const double poleSquared =
        std::max(anchorHz * anchorHz, (half * mostHz * leastHz - anchorHz * anchorHz) / (1 - half));
    const double low = std::sqrt(1 + (1 - least * least) * anchorHz * anchorHz / poleSquared);
    return Shelf::of(std::sqrt(poleSquared), rateHz, level * low, level * least);
}

PipeMotion::Aim PipeMotion::aimOf(int pipe) {
    constexpr float furthestPitch = 0.06f, deepest = 0.95f;
    MovedPipe& own = pipes[pipe];
    if (own.shutters != none)
        if (const auto open = static_cast<float>(shutters[own.shutters].open);
            std::exchange(own.boxOpen, open) != open)
            own.box = shelfOf(organ.pipes[pipe].traits.box, open, own.pitchHz);
    Swing sum;
    for (const Shake& shake : own.shakes)
        if (shake.waveform != none) {
            const Swing& swing = swings[shake.waveform];
            sum = {sum.pitch + shake.pitchDepth * swing.pitch, sum.level + shake.levelDepth * swing.level,
                   sum.upperLevel + shake.levelDepth * swing.upperLevel};
        }
    const float level = 1 + std::clamp(sum.level, -deepest, deepest),
                apart = 1 + std::clamp(sum.upperLevel, -deepest, deepest) - level;
    const double speed = 1.0 + std::clamp(sum.pitch, -furthestPitch, furthestPitch);
    if (own.hasUpperLevel)
        return {speed,
                {own.box, Shelf{own.upperPole, level - own.upperAtFirst * apart, own.upperScale * apart}}};
    return {speed,
            {Shelf{own.box.pole, level * own.box.flat, level * own.box.treble}, Shelf()}}; // one will do
}

} // namespace pallet
