#include "console/midi/Learning.h"

#include <algorithm>
#include <bit>

namespace pallet {
namespace {

bool sameSource(Signal a, Signal b) {
    return a.sender == b.sender && a.channel == b.channel && a.number == b.number;
}

MidiBinding bindingFor(const Gesture& gesture, Signal signal, Rule rule, int low, int high) {
    return {signal.sender, signal.channel, signal.number, rule, low, high, gesture.device};
}

MidiBinding exactly(const Gesture& gesture, Rule rule) {
    const Signal signal = gesture.signals.front();
    const bool byTouch = signal.sender == Sender::note && signal.value > 0;
    return bindingFor(gesture, signal, rule, byTouch ? 1 : signal.value, byTouch ? 127 : signal.value);
}

/// A shoe may send on several channels at once; the first serves.
MidiBindings inferShoe(std::span<const Gesture> gestures) {
    const Signal first = gestures.front().signals.front();
    const bool byPrograms = first.sender == Sender::program;
    int least = INT32_MAX, most = 0, last = 0;
    for (const Gesture& gesture : gestures)
        if (const Signal signal = gesture.signals.front();
            gesture.device == gestures.front().device &&
            sameSource(first, {signal.sender, signal.channel, byPrograms ? first.number : signal.number})) {
            last = byPrograms ? signal.number : signal.value;
            least = std::min(least, last);
            most = std::max(most, last);
        }
    const auto [shut, open] = most - least < (byPrograms ? 1 : 16) ? std::pair(0, 127) // it has hardly moved
                              : most - last <= last - least        ? std::pair(least, most)
                                                                   : std::pair(most, least);
    if (!byPrograms)
        return {bindingFor(gestures.front(), first, Rule::sweep, shut, open)};
    MidiBindings steps;
    for (int program = std::min(shut, open); program <= std::max(shut, open); ++program)
        steps.push_back(bindingFor(gestures.front(), {first.sender, first.channel, program}, Rule::position,
                                   first.value, 127 * (program - shut) / (open - shut)));
    return steps;
}

/// The bit of a map of stops that one gesture set and the next cleared.
MidiBindings inferBit(const Gesture& on, const Gesture& off) {
    for (const Signal set : on.signals)
        for (const Signal cleared : off.signals)
            if (const auto bits = static_cast<unsigned>(set.value & ~cleared.value);
                sameSource(set, cleared) && bits != 0)
                return {bindingFor(on, set, Rule::bit, std::countr_zero(bits), 0)};
    return {};
}

MidiBindings inferSwitch(Lesson lesson, std::span<const Gesture> gestures) {
    const Gesture &first = gestures.front(),
                  &second = gestures[std::min<std::size_t>(1, gestures.size() - 1)];
    const Signal on = first.signals.front(), off = second.signals.front();
    if (on.sender == Sender::rodgers)
        return inferBit(first, second);
    if (!sameSource(on, off) && lesson == Lesson::stop)
        return {exactly(first, Rule::onWithin), exactly(second, Rule::offWithin)};
    if (!sameSource(on, off) || on.value == off.value || on.sender == Sender::program ||
        on.sender > Sender::nrpn || (on.sender == Sender::note && off.value > 0))
        return {exactly(first, Rule::toggleWithin)};
    // A rocker has a button for each way, and each is let go.
    if (gestures.size() > 2 && lesson == Lesson::stop && !sameSource(on, gestures[2].signals.front()) &&
        off.value == 0)
        return {exactly(first, Rule::onWithin), exactly(gestures[2], Rule::offWithin)};
    const auto apart = static_cast<unsigned>(on.value ^ off.value);
    if (on.sender == Sender::controller && on.value > off.value && std::has_single_bit(apart) &&
        (apart != 64 || (off.value > 0 && on.number < 60)))
        return inferBit(first, second);
    if (on.value > 0 && off.value > 0) // the value names the stop
        return {exactly(first, Rule::onWithin), exactly(second, Rule::offWithin)};
    const bool pressedTwice = gestures.size() >= 4 && lesson == Lesson::stop;
    if (on.value == 0)
        return {
            bindingFor(first, on, pressedTwice ? Rule::toggleOnLow : Rule::follow, pressedTwice ? 0 : 1, 0)};
    return {bindingFor(first, on, pressedTwice ? Rule::toggleOnHigh : Rule::follow, 0, 1)};
}

} // namespace

bool suits(Lesson lesson, Signal signal) {
    if (lesson == Lesson::keyboard || lesson == Lesson::keyRange)
        return signal.sender == Sender::note && signal.value > 0;
    // These only select or complete something else, and the channel modes are no one's control.
    constexpr std::array servants{0, 6, 32, 38, 98, 99, 100, 101};
    if (signal.sender == Sender::controller)
        return std::ranges::count(servants, signal.number) == 0 && signal.number < MidiMessage::allSoundOff;
    return lesson != Lesson::shoe || (signal.sender != Sender::note && signal.sender <= Sender::nrpn);
}

double patienceSeconds(Lesson lesson, std::span<const Gesture> gestures) {
    if (lesson == Lesson::keyboard || lesson == Lesson::keyRange)
        return lesson == Lesson::keyboard || gestures.size() > 1 ? 0 : 30;
    return gestures.size() > 1 ? 1.5 : lesson == Lesson::piston ? 2 : 5;
}

MidiBindings inferBindings(Lesson lesson, std::span<const Gesture> gestures) {
    if (lesson == Lesson::shoe)
        return inferShoe(gestures);
    if (lesson == Lesson::stop || lesson == Lesson::piston)
        return inferSwitch(lesson, gestures);
    const Signal first = gestures.front().signals.front(), last = gestures.back().signals.front();
    MidiBinding keys = bindingFor(gestures.front(), {Sender::note, first.channel}, Rule::keys, 1, 127);
    if (lesson == Lesson::keyRange && first.number != last.number)
        std::tie(keys.first, keys.last) = std::minmax(first.number, last.number);
    return {keys};
}

MidiBindings matchingOutputs(const MidiBindings& inputs) {
    MidiBindings outputs;
    for (MidiBinding binding : inputs) {
        if (binding.rule >= Rule::position)
            continue;
        if (binding.rule <= Rule::toggleOnEither) {
            const bool inverted = binding.rule == Rule::follow && binding.low > binding.high;
            std::tie(binding.rule, binding.low, binding.high) =
                std::tuple(Rule::follow, inverted ? 127 : 0, inverted ? 0 : 127);
        } else if (binding.rule <= Rule::toggleWithin) {
            binding.low = binding.high = binding.sender == Sender::note ? binding.high : binding.low;
        }
        binding.channel = std::max(binding.channel, 0);
        binding.debounceMs = 0;
        outputs.push_back(binding);
    }
    return outputs;
}

} // namespace pallet
