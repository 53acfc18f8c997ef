#pragma once

#include "base/ThreadChecks.h"
#include "console/Handles.h"
#include "console/midi/BindingTable.h"
#include "console/midi/MidiWatch.h"
#include "console/midi/Signals.h"

namespace pallet {

/// Which MIDI messages work what, and what is sent back. Unless marked, calls are for any thread but the
/// audio thread.
class MidiMap {
public:
    MidiMap(const Organ& description, const Handles& parts);

    /// A bit for each channel that plays the manual, from hosts, files and keyboards that have no binding.
    /// These and the swell boxes are fit for the audio thread.
    [[nodiscard]] std::uint16_t channelsOf(int manual) const { return keyboards[manual]; }
    void setChannels(int manual, std::uint16_t channels);
    /// Channels 1, 2, ... play the manuals and then the pedal; a sole keyboard answers on all.
    [[nodiscard]] std::uint16_t usualChannels(int manual) const;

    /// Controller 11 moves swell boxes, and leaves level sliders alone. The player may overrule which is
    /// which.
    [[nodiscard]] bool isSwellBox(int enclosure) const { return swellBoxes[enclosure]; }
    void setSwellBox(int enclosure, bool isBox);

    enum Way : std::uint8_t { in, out };
    [[nodiscard]] BindingsByTarget bindings(Way way = in) const;
    [[nodiscard]] MidiBindings bindingsOf(MidiTarget target, Way way = in) const;
    void bind(MidiTarget target, const MidiBindings& own, Way way = in);
    void bindAll(BindingsByTarget all, Way way = in);

    /// An empty target stops the learning. What is learnt for the index `none` is only kept for `takeLearnt`.
    void learn(MidiTarget target, bool adds = false, bool keyRange = false);
    [[nodiscard]] MidiTarget learning() const { return watch.task().target; }
    /// Call it often: it ends a lesson, and feeds the monitor.
    void digest(double nowSeconds);
    std::optional<std::pair<MidiTarget, MidiBindings>> takeLearnt();
    /// The device whose toggle last moved this control, and so must not be sent one; or 0.
    std::uint8_t takeToggler(int control) { return togglers[control].exchange(0); }

    /// The rest is fit for the audio thread.
    [[nodiscard]] std::uint32_t revision() const { return changes; }
    /// Counts the changes of the keyboards' bindings, after which a key-up may not find its key.
    [[nodiscard]] std::uint32_t keyboardRevision() const { return keyboardChanges; }
    /// Whether this note, controller or program works anything but keys.
    [[nodiscard]] bool isBound(MidiMessage message) const;
    /// Works what is bound to the message. True if it is used up, and so plays no key. For the audio thread
    /// alone.
    bool apply(MidiMessage message, double seconds = 0);

    /// Where keys are held: on a MIDI channel, or `midiChannels` plus a manual for a keyboard that is bound
    /// to it.
    struct Route {
        int lane = 0;
        MidiMessage message;
    };
    using Routes = std::array<Route, 24>;
    std::span<const Route> route(MidiMessage message, Routes& room) const;
    /// A bit for each manual whose keyboard the lane is, and for each division that those now play.
    [[nodiscard]] std::uint32_t manualsOf(int lane) const;
    [[nodiscard]] std::uint32_t divisionsOf(int lane) const;

    MidiWatch watch;

private:
    /// Keeps the table from being freed.
    class Reading;

    [[nodiscard]] bool isMeantForKeys(MidiMessage note) const;
    /// Whether it is a note in a manual's compass, from a keyboard that is bound to it or on its own channel
    /// in a file.
    [[nodiscard]] bool isAKey(MidiMessage message) const;
    [[nodiscard]] bool hears(const BindingTable::Entry& entry, MidiMessage message) const;
    bool work(const BindingTable::Entry& entry, int value, MidiMessage message, double seconds);
    void followLanes(MidiMessage message, Signal signal);
    void keepLearnt(const MidiWatch::Task& task, const MidiBindings& own);

    const Organ& organ;
    const Handles& handles;
    std::vector<std::atomic<std::uint16_t>> keyboards;
    std::vector<std::vector<int>> enclosuresOfManual;
    std::vector<std::atomic<bool>> swellBoxes, swellsBound;
    std::vector<std::atomic<std::uint8_t>> togglers;
    SignalReader signalReader;
    OneThreadAtATime applying;
    std::atomic<std::uint32_t> changes = 1, keyboardChanges = 0;
    std::atomic<const BindingTable*> table = nullptr;
    mutable std::atomic<int> readers = 0;

    mutable RecursiveMutex mutex; // guards the rest
    std::array<BindingsByTarget, 2> bound;
    std::vector<std::unique_ptr<BindingTable>> tables; // the present one last
    std::optional<std::pair<MidiTarget, MidiBindings>> learnt;
};

} // namespace pallet
