#pragma once

#include "console/Midi.h"
#include "console/Registration.h"

namespace pallet {

/// Something on the console that MIDI can work.
struct MidiTarget {
    enum class Kind : std::int32_t { nothing, keyboard, control, piston, swell, set, cancel };

    Kind kind = Kind::nothing;
    std::int32_t index = 0;

    bool operator==(const MidiTarget&) const = default;
};

struct MidiBinding {
    std::uint8_t type = 0; ///< MidiMessage::noteOn, controller or program; 0 for no binding
    std::uint8_t channel = 0, number = 0;
    bool momentary = false; ///< on while the key or switch is, rather than toggled by each press

    bool operator==(const MidiBinding&) const = default;
};

/// Which MIDI messages work what. Lock-free like the Registration, and learning happens on the audio thread.
class MidiMap {
public:
    explicit MidiMap(const Organ& description);

    /// A bit for each channel that plays the manual.
    [[nodiscard]] std::uint16_t channelsOf(int manual) const { return keyboards[manual]; }
    void setChannels(int manual, std::uint16_t channels);
    /// Channels 1, 2, ... play the manuals and then the pedal; a sole keyboard answers on all.
    [[nodiscard]] std::uint16_t usualChannels(int manual) const;

    /// Controller 11 moves swell boxes, and leaves level sliders alone. The player may overrule which is
    /// which.
    [[nodiscard]] bool isSwellBox(int enclosure) const { return swellBoxes[enclosure]; }
    void setSwellBox(int enclosure, bool isBox);

    /// Whether this message works anything.
    [[nodiscard]] bool isBound(MidiMessage message) const;
    [[nodiscard]] MidiBinding bindingOf(MidiTarget target) const { return bindings[slotOf(target)]; }
    void bind(MidiTarget target, MidiBinding binding);
    /// All that can have a binding.
    [[nodiscard]] const std::vector<MidiTarget>& targets() const { return bindable; }

    /// The next message that suits the target is bound to it. An empty target stops the learning.
    void learn(MidiTarget target) { learner = target; }
    [[nodiscard]] MidiTarget learning() const { return learner; }
    [[nodiscard]] std::uint32_t revision() const { return changes; }

    /// Learns from the message, or works what is bound to it. True if it is used up, and so plays no key.
    bool apply(MidiMessage message, Registration& registration);

private:
    [[nodiscard]] std::size_t slotOf(MidiTarget target) const;
    void put(std::size_t slot, MidiBinding binding);
    bool learnFrom(MidiMessage message);
    void moveSwellsOfChannel(MidiMessage message, Registration& registration) const;

    const Organ& organ;
    std::vector<MidiTarget> bindable;
    std::vector<std::atomic<MidiBinding>> bindings;
    std::vector<std::atomic<std::uint16_t>> keyboards;
    std::vector<std::vector<int>> enclosuresOfManual;
    std::vector<std::atomic<bool>> swellBoxes;
    std::vector<std::atomic<int>> listeners; // to each sender, so that a stray message costs no search
    std::atomic<MidiTarget> learner;
    std::atomic<std::uint32_t> changes = 1;
};

} // namespace pallet
