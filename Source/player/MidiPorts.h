#pragma once

#include "console/midi/InputWatch.h"
#include "console/midi/Lamps.h"
#include "loft/Loft.h"
#include "player/PortNames.h"
#include "player/SoundChain.h"

namespace pallet {

inline constexpr const char* brokenSysExNotice =
    "A SysEx that was cut off, endless or damaged has been skipped. The MIDI monitor shows what arrives.";

/// What a front end's MIDI devices mean to the organ: their names, the keys of one that is lost, and what
/// their lamps are sent. The front end only opens ports and carries bytes. Unless marked, calls are for any
/// thread but the audio thread, and times are on one clock.
class MidiPorts {
public:
    struct Outgoing {
        std::string portId;
        std::vector<std::uint8_t> bytes;

        bool operator==(const Outgoing&) const = default;
    };

    MidiPorts(const Loft& played, SoundChain& sound, const UserFiles& userFiles, Notices& sink);

    void addInput(const MidiPort& port);
    /// Lifts its keys.
    void removeInput(const std::string& id);
    /// One whole message.
    void receive(const std::string& id, std::span<const std::uint8_t> bytes, double nowSeconds);
    /// So many bytes of a SysEx have come, and not yet its end.
    void receivePart(std::size_t bytesSoFar);
    /// Lifts the keys of an input whose active sensing has stopped.
    void tick(double nowSeconds);

    /// Hands what has been received to `use`. For the audio thread, or for another while that is not running.
    template <class Use>
    void drain(Use use) {
        incoming.drain(use);
    }

    /// One that is new is told everything.
    void addOutput(const MidiPort& port);
    void removeOutput(const std::string& id);
    /// What is to be sent now. Call it about every 10 ms.
    std::vector<Outgoing> takeDue(double nowSeconds);
    /// Puts the lamps out for good. `takeDue` goes on until `allSent`.
    void darken();
    [[nodiscard]] bool allSent() const;

    [[nodiscard]] std::vector<std::string> inputNames() const { return namesOf(inputs); }
    [[nodiscard]] std::vector<std::string> outputNames() const { return namesOf(outputs); }
    /// Whether two inputs have one name, which `swapTwins` then has change places, for good.
    [[nodiscard]] bool hasTwins() const;
    void swapTwins();

private:
    [[nodiscard]] std::vector<std::string> namesOf(const PortNames& ports) const;
    void send(MidiMessage message);
    void lift(std::uint8_t device, Console& console);

    const Loft& loft;
    SoundChain& chain;
    const UserFiles& files;
    Notices& notices;
    Ring<MidiMessage> incoming{4096};

    mutable Mutex mutex; // guards the rest, and the writing of `incoming`
    std::set<std::string> swapped;
    PortNames inputs, outputs;
    InputWatch watch;
    Lamps lamps;
    std::weak_ptr<LiveConsole> lit;
    bool dark = false;
};

} // namespace pallet
