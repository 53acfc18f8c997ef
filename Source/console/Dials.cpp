#include "console/Dials.h"

#include <algorithm>

namespace pallet {

const char* Dials::nameOf(int dial) {
    constexpr std::array<const char*, dials> names{"Gain",      "Volume",     "Pitch",    "Temperament",
                                                   "Root",      "Transposer", "Detuning", "Compass",
                                                   "Metronome", "Tempo",      "Beats"};
    return names.at(dial);
}

std::span<const Dials::Button> Dials::buttons() {
    static constexpr auto all = std::to_array<Button>({{"Gain -1", gain, -1},
                                                       {"Gain +1", gain, 1},
                                                       {"Pitch -100", pitch, -100},
                                                       {"Pitch -10", pitch, -10},
                                                       {"Pitch -1", pitch, -1},
                                                       {"Pitch +1", pitch, 1},
                                                       {"Pitch +10", pitch, 10},
                                                       {"Pitch +100", pitch, 100},
                                                       {"Usual pitch", pitch, 0},
                                                       {"Previous temperament", temperament, -1},
                                                       {"Next temperament", temperament, 1},
                                                       {"Original temperament", temperament, 0},
                                                       {"Previous root", root, -1},
                                                       {"Next root", root, 1},
                                                       {"Transpose down", transposer, -1},
                                                       {"Transpose up", transposer, 1},
                                                       {"Transposer off", transposer, 0},
                                                       {"Detuning -1", detuning, -1},
                                                       {"Detuning +1", detuning, 1},
                                                       {"Next compass", compass, 1},
                                                       {"Metronome", metronome, 1},
                                                       {"Tempo -10", tempo, -10},
                                                       {"Tempo -1", tempo, -1},
                                                       {"Tempo +1", tempo, 1},
                                                       {"Tempo +10", tempo, 10},
                                                       {"Beats -1", beats, -1},
                                                       {"Beats +1", beats, 1}});
    return all;
}

int Dials::buttonFor(Dial dial, int steps) {
    const auto isIt = [&](const Button& each) { return each.dial == dial && each.steps == steps; };
    return static_cast<int>(std::ranges::find_if(buttons(), isIt) - buttons().begin());
}

void Dials::press(int button) {
    const Button& pressed = buttons()[button];
    State& state = states[pressed.dial];
    if (pressed.steps == 0) {
        state.steps = 0;
        state.resets = true;
    }
    state.steps += pressed.steps;
    state.waits = true;
}

void Dials::move(int dial, float position) {
    State& state = states[dial];
    if (state.awaitsKnob && position > state.position)
        return;
    state.awaitsKnob = false;
    state.steps = 0;
    state.resets = false;
    state.wanted = position > 0 ? std::min(position, 1.0f) : 0;
    state.waits = true;
}

std::optional<Dials::Turn> Dials::take(Dial dial) {
    State& state = states[dial];
    if (!state.waits.load(std::memory_order_relaxed) || !state.waits.exchange(false))
        return std::nullopt;
    const float wanted = state.wanted.exchange(unmoved);
    return Turn{wanted != unmoved ? std::optional(wanted) : std::nullopt, state.resets.exchange(false),
                state.steps.exchange(0)};
}

void Dials::show(Dial dial, const Reading& reading) {
    const std::scoped_lock lock(textMutex);
    State& state = states[dial];
    if (state.position == reading.position && state.text == reading.text)
        return;
    state.position = reading.position;
    state.lean = reading.lean;
    state.text = reading.text;
    ++changes;
}

bool Dials::isLit(int button) const {
    const Button& own = buttons()[button];
    return (own.dial == transposer || own.dial == compass || own.dial == metronome) &&
           own.steps * states[own.dial].lean > 0;
}

std::string Dials::text(int dial) const {
    const std::scoped_lock lock(textMutex);
    return states[dial].text;
}

} // namespace pallet
