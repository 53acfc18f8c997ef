#include "console/MidiMap.h"

#include "base/Numbers.h"

#include <set>

namespace pallet {
namespace {

using TargetKind = MidiTarget::Kind;
static_assert(std::atomic<MidiTarget>::is_always_lock_free && std::atomic<MidiBinding>::is_always_lock_free);

std::vector<MidiTarget> bindableTargets(const Organ& organ) {
    std::vector<MidiTarget> targets{{TargetKind::set}, {TargetKind::cancel}};
    for (const auto& [kind, count] : {std::pair(TargetKind::control, countOf(organ.controls)),
                                      std::pair(TargetKind::piston, countOf(organ.pistons)),
                                      std::pair(TargetKind::swell, countOf(organ.enclosures))})
        for (int index = 0; index < count; ++index)
            targets.push_back({kind, index});
    return targets;
}

/// The boxes that a manual's own stops stand in.
std::vector<int> enclosuresOver(const Organ& organ, int manual) {
    std::set<int> ranks, windchests, enclosures;
    for (const Stop& stop : organ.stops)
        if (stop.manual == manual && !stop.effect)
            for (const auto& reach : stop.ranks)
                ranks.insert(reach.rank);
    for (const int rank : ranks)
        for (const int pipe : organ.ranks[rank].pipes)
            if (pipe != none)
                windchests.insert(organ.pipes[pipe].windchest);
    for (const int windchest : windchests)
        enclosures.insert(organ.windchests[windchest].enclosures.begin(),
                          organ.windchests[windchest].enclosures.end());
    return {enclosures.begin(), enclosures.end()};
}

MidiBinding senderOf(MidiMessage message) {
    return {message.isNote() ? MidiMessage::noteOn : message.type(),
            static_cast<std::uint8_t>(message.channel()), message.number};
}

std::size_t indexOf(MidiBinding sender) {
    return (sender.type & 0x70U) << 7 | (sender.channel & 15U) << 7 | (sender.number & 127U);
}

bool isPress(MidiMessage message) {
    return message.isNote() ? message.velocity() > 0
                            : message.type() == MidiMessage::program || message.value >= 64;
}

void work(MidiTarget target, bool momentary, MidiMessage message, Registration& registration) {
    const bool pressed = isPress(message);
    const auto next = [&](bool now) { return momentary ? pressed : now != pressed; };
    if (target.kind == TargetKind::swell)
        registration.setSwell(target.index, static_cast<float>(message.value) / 127);
    else if (target.kind == TargetKind::control)
        registration.draw(target.index, next(registration.isDrawn(target.index)));
    else if (target.kind == TargetKind::set && momentary)
        registration.holdSet(pressed);
    else if (target.kind == TargetKind::set && pressed)
        registration.setSetting(!registration.isSetting());
    else if (target.kind == TargetKind::piston && pressed)
        registration.press(target.index);
    else if (pressed)
        registration.cancel();
}

} // namespace

MidiMap::MidiMap(const Organ& description)
    : organ(description), bindable(bindableTargets(organ)), bindings(bindable.size()),
      keyboards(organ.manuals.size()), swellBoxes(organ.enclosures.size()), listeners(std::size_t{1} << 14) {
    for (std::size_t enclosure = 0; enclosure < swellBoxes.size(); ++enclosure)
        swellBoxes[enclosure] = organ.enclosures[enclosure].swellBox;
    for (int manual = 0; manual < countOf(organ.manuals); ++manual) {
        keyboards[manual] = usualChannels(manual);
        enclosuresOfManual.push_back(enclosuresOver(organ, manual));
    }
}

std::uint16_t MidiMap::usualChannels(int manual) const {
    return static_cast<std::uint16_t>(organ.manuals.size() == 1 ? 0xffffU : 1U << manual);
}

void MidiMap::setChannels(int manual, std::uint16_t channels) {
    keyboards[manual] = channels;
    ++changes;
}

std::size_t MidiMap::slotOf(MidiTarget target) const {
    switch (target.kind) {
    case TargetKind::control: return 2 + target.index;
    case TargetKind::piston: return 2 + organ.controls.size() + target.index;
    case TargetKind::swell: return 2 + organ.controls.size() + organ.pistons.size() + target.index;
    default: return target.kind == TargetKind::set ? 0 : 1;
    }
}

void MidiMap::bind(MidiTarget target, MidiBinding binding) {
    binding.momentary &= binding.type != MidiMessage::program; // a program change is never let go
    put(slotOf(target), binding);
    ++changes;
}

void MidiMap::put(std::size_t slot, MidiBinding binding) {
    ++listeners[indexOf(binding)];
    --listeners[indexOf(bindings[slot].exchange(binding))];
}

bool MidiMap::isBound(MidiMessage message) const {
    return listeners[indexOf(senderOf(message))].load(std::memory_order_relaxed) > 0;
}

void MidiMap::setSwellBox(int enclosure, bool isBox) {
    swellBoxes[enclosure] = isBox;
    ++changes;
}

bool MidiMap::learnFrom(MidiMessage message) {
    MidiTarget target = learner;
    // Bank select comes before many a program change, and the channel modes are no one's control.
    const bool isControl = message.type() == MidiMessage::controller && message.number != 0 &&
                           message.number != 32 && message.number < MidiMessage::allSoundOff;
    bool suits = message.velocity() > 0;
    if (target.kind == TargetKind::swell)
        suits = isControl;
    else if (target.kind != TargetKind::keyboard)
        suits |= isControl || message.type() == MidiMessage::program;
    if (target.kind == TargetKind::nothing || !suits || !learner.compare_exchange_strong(target, {}))
        return false;

    if (target.kind == TargetKind::keyboard) {
        const auto channel = static_cast<std::uint16_t>(1U << message.channel());
        for (auto& channels : keyboards)
            channels &= static_cast<std::uint16_t>(~channel);
        setChannels(target.index, channel);
        return false;
    }
    auto binding = senderOf(message);
    for (std::size_t slot = 0; slot < bindings.size(); ++slot) {
        auto old = bindings[slot].load();
        old.momentary = false;
        if (old == binding && target.kind != TargetKind::swell) // one pedal may well work two boxes
            put(slot, {});
    }
    binding.momentary = isControl || target.kind == TargetKind::set;
    bind(target, binding);
    return true;
}

void MidiMap::moveSwellsOfChannel(MidiMessage message, Registration& registration) const {
    for (std::size_t manual = 0; manual < keyboards.size(); ++manual)
        if ((keyboards[manual] >> message.channel() & 1) != 0)
            for (const int enclosure : enclosuresOfManual[manual])
                if (swellBoxes[enclosure] && bindingOf({TargetKind::swell, enclosure}).type == 0)
                    work({TargetKind::swell, enclosure}, false, message, registration);
}

bool MidiMap::apply(MidiMessage message, Registration& registration) {
    if (learnFrom(message))
        return true;
    const auto sender = senderOf(message);
    bool used = false;
    for (std::size_t slot = 0, end = isBound(message) ? bindings.size() : 0; slot < end; ++slot) {
        const auto binding = bindings[slot].load(std::memory_order_relaxed);
        if (binding.type == sender.type && binding.channel == sender.channel &&
            binding.number == sender.number) {
            work(bindable[slot], binding.momentary, message, registration);
            used = true;
        }
    }
    if (!used && sender.type == MidiMessage::controller && sender.number == MidiMessage::expression)
        moveSwellsOfChannel(message, registration);
    // A key-up always passes, in case the key went down before it was bound.
    return used && (!message.isNote() || message.velocity() > 0);
}

} // namespace pallet
