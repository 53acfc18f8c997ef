#include "console/midi/MidiMap.h"

#include "base/Numbers.h"
#include "console/Action.h"

#include <bit>
#include <cmath>
#include <set>

namespace pallet {
namespace {

using TargetKind = MidiTarget::Kind;
using Touch = Handles::Touch;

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
    for (const int windchest : windchests)
        for (const int shade : organ.windchests[windchest].shades)
            enclosures.insert(organ.shades[shade].pedal);
    enclosures.erase(none);
    return {enclosures.begin(), enclosures.end()};
}

std::optional<Touch> touchOf(const BindingTable::Entry& entry, int value) {
    const bool inverted = entry.low > entry.high, within = value >= entry.low && value <= entry.high;
    const bool high = value >= entry.high, low = value <= entry.low;
    const auto when = [](bool matches, Touch touch) { return matches ? std::optional(touch) : std::nullopt; };
    switch (entry.rule) {
    case Rule::follow:
        return (inverted ? value <= entry.high : high)
                   ? Touch::on
                   : when(inverted ? value >= entry.low : low, Touch::off);
    case Rule::toggleOnHigh: return when(high, Touch::toggle);
    case Rule::toggleOnLow: return when(low, Touch::toggle);
    case Rule::toggleOnEither: return when(high || low, Touch::toggle);
    case Rule::onWithin: return when(within, Touch::on);
    case Rule::offWithin: return when(within, Touch::off);
    case Rule::toggleWithin: return when(within, Touch::toggle);
    case Rule::bit: return (value >> (entry.low & 7) & 1) != 0 ? Touch::on : Touch::off;
    default: return std::nullopt;
    }
}

std::optional<MidiMessage> throughKeyboard(const BindingTable::Entry& keys, MidiMessage message) {
    if (!message.isNote())
        return message;
    const int key = message.number - keys.first, velocity = message.velocity();
    const bool shortened = keys.rule == Rule::shortOctave;
    const int note = message.number + keys.shift - (shortened && key <= 8 && key % 2 == 0 ? 4 : 0);
    if (key < (shortened ? 4 : 0) || message.number > keys.last || velocity > keys.high || note < 0 ||
        note >= midiNotes)
        return std::nullopt;
    const int stretched = keys.rule == Rule::evenKeys || keys.high == keys.low
                              ? 127
                              : 1 + 126 * (velocity - keys.low) / (keys.high - keys.low);
    return MidiMessage::make(MidiMessage::noteOn, message.channel(), note,
                             velocity < std::max(keys.low, 1) ? 0 : stretched);
}

} // namespace

class MidiMap::Reading {
public:
    explicit Reading(const MidiMap& read) : map(read) { ++map.readers; }
    ~Reading() { --map.readers; }
    Reading(const Reading&) = delete;
    Reading& operator=(const Reading&) = delete;

    [[nodiscard]] const BindingTable& table() const { return *map.table; }

private:
    const MidiMap& map;
};

MidiMap::MidiMap(const Organ& description, const Handles& parts)
    : organ(description), handles(parts), keyboards(organ.manuals.size()),
      swellBoxes(organ.enclosures.size()), swellsBound(organ.enclosures.size()),
      togglers(organ.controls.size()) {
    for (std::size_t enclosure = 0; enclosure < swellBoxes.size(); ++enclosure)
        swellBoxes[enclosure] = organ.enclosures[enclosure].swellBox;
    for (int manual = 0; manual < countOf(organ.manuals); ++manual) {
        keyboards[manual] = usualChannels(manual);
        enclosuresOfManual.push_back(enclosuresOver(organ, manual));
    }
    bindAll({});
}

std::uint16_t MidiMap::usualChannels(int manual) const {
    return static_cast<std::uint16_t>(organ.manuals.size() == 1 ? 0xffffU : 1U << manual);
}

void MidiMap::setChannels(int manual, std::uint16_t channels) {
    keyboards[manual] = channels;
    ++changes;
}

void MidiMap::setSwellBox(int enclosure, bool isBox) {
    swellBoxes[enclosure] = isBox;
    ++changes;
}

BindingsByTarget MidiMap::bindings(Way way) const {
    const std::scoped_lock lock(mutex);
    return bound[way];
}

MidiBindings MidiMap::bindingsOf(MidiTarget target, Way way) const {
    const std::scoped_lock lock(mutex);
    return bound[way].contains(target) ? bound[way].at(target) : MidiBindings();
}

void MidiMap::bind(MidiTarget target, const MidiBindings& own, Way way) {
    const std::scoped_lock lock(mutex);
    BindingsByTarget all = bound[way];
    all[target] = own;
    bindAll(std::move(all), way);
}

void MidiMap::bindAll(BindingsByTarget all, Way way) {
    const std::scoped_lock lock(mutex);
    std::erase_if(all, [](const auto& entry) { return entry.second.empty(); });
    all.swap(bound[way]);
    if (way == in) {
        table = tables.emplace_back(std::make_unique<BindingTable>(bound[in])).get();
        if (readers == 0)
            tables.erase(tables.begin(), tables.end() - 1);
        for (int enclosure = 0; enclosure < countOf(swellsBound); ++enclosure)
            swellsBound[enclosure] = bound[in].contains({TargetKind::swell, enclosure});
        for (int manual = 0; manual < countOf(keyboards); ++manual)
            keyboardChanges +=
                all[{TargetKind::keyboard, manual}] != bindingsOf({TargetKind::keyboard, manual}) ? 1 : 0;
    }
    ++changes;
}

void MidiMap::learn(MidiTarget target, bool adds, bool keyRange) {
    const Lesson lesson = target.kind == TargetKind::keyboard ? keyRange ? Lesson::keyRange : Lesson::keyboard
                          : target.isShoe()                   ? Lesson::shoe
                          : target.kind == TargetKind::control && !handles.springsBack(target)
                              ? Lesson::stop
                              : Lesson::piston;
    watch.begin({target, lesson, adds});
}

void MidiMap::keepLearnt(const MidiWatch::Task& task, const MidiBindings& own) {
    if (task.lesson == Lesson::keyboard &&
        own.front().device.empty()) { // a host has channels, and no devices
        const auto channel = static_cast<std::uint16_t>(1U << own.front().channel);
        const std::uint16_t kept = task.adds ? channelsOf(task.target.index) : std::uint16_t{0};
        for (auto& channels : keyboards)
            channels &= static_cast<std::uint16_t>(~channel);
        return setChannels(task.target.index, kept | channel);
    }
    BindingsByTarget all = bound[in];
    for (auto& [target, others] : all)
        if (!task.target.isShoe() || target == task.target) // one pedal may well work two boxes
            std::erase_if(others,
                          [&](const MidiBinding& other) { return std::ranges::count(own, other) > 0; });
    MidiBindings& kept = all[task.target];
    // What a host teaches must leave the app its devices.
    std::erase_if(kept, [&](const MidiBinding& old) {
        return !task.adds && (old.device.empty() || !own.front().device.empty());
    });
    kept.insert(kept.end(), own.begin(), own.end());
    handles.noteLearnt(task.target);
    bindAll(std::move(all));
}

void MidiMap::digest(double nowSeconds) {
    const std::scoped_lock lock(mutex);
    if (const auto taught = watch.digest(nowSeconds)) {
        if (taught->first.target.index != none)
            keepLearnt(taught->first, taught->second);
        learnt = {taught->first.target, taught->second};
    }
}

std::optional<std::pair<MidiTarget, MidiBindings>> MidiMap::takeLearnt() {
    const std::scoped_lock lock(mutex);
    return std::exchange(learnt, std::nullopt);
}

/// A sole keyboard answers on every channel, but only the first is wholly its own.
bool MidiMap::isMeantForKeys(MidiMessage note) const {
    const Reading reading(*this);
    const auto ownsChannel = [&](const BindingTable::Entry& keys) {
        return keys.device == 0 && keys.channel == note.channel();
    };
    Routes room;
    for (const auto& [lane, routed] : route(note, room))
        for (int manual = 0; manual < countOf(keyboards); ++manual)
            if ((manualsOf(lane) >> manual & 1) != 0 &&
                (lane >= midiChannels || lane == std::countr_zero(channelsOf(manual)) ||
                 keyPlayedBy(organ.manuals[manual], routed.number, 0) != none))
                return true;
    return std::ranges::any_of(reading.table().keyboards, ownsChannel);
}

bool MidiMap::isAKey(MidiMessage message) const {
    if (!message.isNote())
        return false;
    Routes room;
    for (const auto& [lane, routed] : route(message, room))
        for (int manual = 0; manual < countOf(keyboards); ++manual)
            if ((lane == midiChannels + manual ||
                 (!message.hasDevice() && lane == std::countr_zero(unsigned{channelsOf(manual)}))) &&
                keyPlayedBy(organ.manuals[manual], routed.number, 0) != none)
                return true;
    return false;
}

/// A host or a file has no devices, so it stands in for any, but not where its music could be taken for a
/// button. What a host has taught names no device, and must not make a Set of a keyboard's key.
bool MidiMap::hears(const BindingTable::Entry& entry, MidiMessage message) const {
    if (message.device == MidiMessage::fromSong && entry.target.isOfDials()) // the app would keep what it did
        return false;
    const bool drastic = Handles::isDrastic(entry.target);
    if (message.hasDevice())
        return entry.device == message.device || (entry.device == 0 && !(drastic && isAKey(message)));
    if (entry.device == 0)
        return message.device == MidiMessage::fromHost || !(drastic || isAKey(message));
    return !drastic && (!message.isNote() || !isMeantForKeys(message));
}

bool MidiMap::isBound(MidiMessage message) const {
    if (!message.isNote() && message.type() != MidiMessage::controller &&
        message.type() != MidiMessage::program)
        return false;
    const Sender sender = message.isNote()                         ? Sender::note
                          : message.type() == MidiMessage::program ? Sender::program
                                                                   : Sender::controller;
    const Reading reading(*this);
    return std::ranges::any_of(reading.table().find({sender, message.channel(), message.number}),
                               [&](const auto& entry) { return hears(entry, message); });
}

std::span<const MidiMap::Route> MidiMap::route(MidiMessage message, Routes& room) const {
    const Reading reading(*this);
    std::size_t count = 0;
    bool claimed = false;
    for (const auto& keys : reading.table().keyboards)
        if ((keys.device == 0 || keys.device == message.device) &&
            (keys.channel == MidiBinding::anyChannel || keys.channel == message.channel())) {
            claimed = true;
            if (const auto played = throughKeyboard(keys, message); played && count < room.size())
                room[count++] = {midiChannels + keys.target.index, *played};
        }
    if (!claimed)
        room[count++] = {message.channel(), message};
    return {room.data(), count};
}

std::uint32_t MidiMap::manualsOf(int lane) const {
    if (lane >= midiChannels)
        return 1U << (lane - midiChannels);
    std::uint32_t manuals = 0;
    for (std::size_t manual = 0; manual < keyboards.size(); ++manual)
        manuals |= (keyboards[manual] >> lane & 1U) << manual;
    return manuals;
}

std::uint32_t MidiMap::divisionsOf(int lane) const {
    std::uint32_t divisions = 0;
    for (std::uint32_t rest = manualsOf(lane); rest != 0; rest &= rest - 1)
        divisions |= 1U << handles.divisionOf(std::countr_zero(rest));
    return divisions;
}

bool MidiMap::work(const BindingTable::Entry& entry, int value, MidiMessage message, double seconds) {
    if (entry.rule == Rule::sweep && entry.high != entry.low) {
        handles.move(entry.target,
                     static_cast<float>(value - entry.low) / static_cast<float>(entry.high - entry.low));
        return true;
    }
    if (entry.rule == Rule::position && value == entry.low) {
        handles.move(entry.target, static_cast<float>(entry.high) / 127);
        return true;
    }
    const auto touch = touchOf(entry, value);
    if (!touch || std::abs(seconds - entry.lastSeconds) * 1000 < entry.debounceMs)
        return false;
    entry.lastSeconds = seconds;
    if (entry.target.kind == TargetKind::control && touch == Touch::toggle)
        togglers[entry.target.index] = message.device;
    if (entry.latches && Handles::canLatch(entry.target))
        handles.latch(entry.target, *touch);
    else
        handles.touch(entry.target, *touch);
    return true;
}

/// What nothing is bound to falls on keyboards, and controller 11 on the swell boxes over them.
void MidiMap::followLanes(MidiMessage message, Signal signal) {
    Routes room;
    std::uint32_t manuals = 0;
    for (const Route& each : route(message, room))
        manuals |= manualsOf(each.lane);
    MidiTarget worked;
    for (int manual = countOf(keyboards) - 1; manual >= 0; --manual) {
        if ((manuals >> manual & 1) == 0)
            continue;
        worked = message.isNote() ? MidiTarget{TargetKind::keyboard, manual} : worked;
        for (const int enclosure : enclosuresOfManual[handles.divisionOf(manual)])
            if (message.is(MidiMessage::expression) && swellBoxes[enclosure] && !swellsBound[enclosure]) {
                worked = {TargetKind::swell, enclosure};
                handles.move(worked, static_cast<float>(message.value) / 127);
            }
    }
    watch.note({message, signal, worked});
}

bool MidiMap::apply(MidiMessage message, double seconds) {
    const OneThreadAtATime::Use use(applying);
    const Reading reading(*this);
    const bool forLesson = watch.swallows() && message.device != MidiMessage::fromSong;
    bool used = false;
    signalReader.read(message, [&](Signal signal) {
        MidiTarget worked;
        bool heard = forLesson;
        for (const auto& entry : reading.table().find(signal))
            if (!forLesson && hears(entry, message)) {
                heard = true;
                if (entry.target != worked &&
                    work(entry, signal.value, message, seconds)) // a control's first match acts
                    worked = entry.target;
            }
        used |= heard;
        heard ? watch.note({message, signal, worked}) : followLanes(message, signal);
    });
    // What lifts keys always passes, in case they went down before it was bound.
    return used && (message.isNote() ? message.velocity() > 0 : !message.liftsAllKeys());
}

} // namespace pallet
