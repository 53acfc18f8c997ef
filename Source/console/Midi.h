#pragma once

#include <cstdint>

namespace pallet {

inline constexpr int midiChannels = 16;

/// A channel message, a system message, or one of Pallet's own, which are small enough for the audio thread
/// too. Data bytes are below 128.
struct MidiMessage {
    enum Type : std::uint8_t { noteOff = 0x80, noteOn = 0x90, controller = 0xb0, program = 0xc0 };
    enum Controller : std::uint8_t {
        expression = 11,
        sustain = 64,
        allSoundOff = 120,
        resetControllers = 121,
        allNotesOff = 123
    };

    static constexpr std::uint8_t activeSensing = 0xfe, systemReset = 0xff;
    /// A maker's SysEx: `number` is its Sender and `code` what it names. A long one goes on in
    /// `sameExclusive`.
    static constexpr std::uint8_t exclusive = 0xf0, sameExclusive = 0xf7;
    /// A move in a recording, past every binding: `number` is its Move, and `code` the part that is moved.
    static constexpr std::uint8_t recorded = 0xf4;
    enum Move : std::uint8_t { controlMove, swellMove, keyMove };
    /// In a song, what gives a recording's channels their meaning: `code` is its place among the song's.
    static constexpr std::uint8_t assignment = 0xf5;

    /// What stands for a device where there is none: a host or a render, and a song that the app plays.
    static constexpr std::uint8_t fromHost = 0, fromSong = 1;

    std::uint8_t status = 0, number = 0, value = 0;
    std::uint8_t device = fromHost; ///< or `fromSong`, or one of DeviceNames.h
    std::uint32_t code = 0;

    /// A key is 128 times its manual, plus its note.
    static constexpr MidiMessage move(Move what, int part, int value) {
        return {recorded, what, static_cast<std::uint8_t>(value), 0, static_cast<std::uint32_t>(part)};
    }

    /// Channels count from 0.
    static constexpr MidiMessage make(Type type, int channel, int number, int value = 0) {
        return {static_cast<std::uint8_t>(type | (channel & 15)), static_cast<std::uint8_t>(number & 127),
                static_cast<std::uint8_t>(value & 127)};
    }

    [[nodiscard]] Type type() const { return static_cast<Type>(status & 0xf0); }
    [[nodiscard]] int channel() const { return status & 15; }
    [[nodiscard]] bool hasDevice() const { return device > fromSong; }
    [[nodiscard]] bool isNote() const { return type() == noteOn || type() == noteOff; }
    [[nodiscard]] bool is(Controller which) const { return type() == controller && number == which; }
    /// All sound off, all notes off, and the four changes of mode that imply it.
    [[nodiscard]] bool liftsAllKeys() const {
        return is(allSoundOff) || (type() == controller && number >= allNotesOff);
    }
    /// 0 for a key-up, however it is spelled.
    [[nodiscard]] int velocity() const { return type() == noteOn ? value : 0; }

    bool operator==(const MidiMessage&) const = default;
};

} // namespace pallet
