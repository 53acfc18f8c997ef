#pragma once

#include "console/Console.h"

namespace pallet {

/// What a console is sent so that its lamps, drawstops and displays follow, whatever has changed them. It has
/// no lock, and is not for the audio thread.
class Lamps {
public:
    struct Sent {
        std::string device; ///< empty for all
        std::vector<std::uint8_t> bytes;
        bool operator==(const Sent&) const = default;
    };

    /// Queues what has changed; at first, everything.
    void follow(Console& console);
    /// Puts out what is lit, as its organ closes.
    void darken();
    /// So that a device that has just been plugged in is told everything again.
    void forget(const std::string& device);
    /// No faster than a DIN cable carries them.
    std::vector<Sent> takeDue(double nowSeconds);
    [[nodiscard]] bool idle() const { return queue.empty(); }
    /// Whether the device has only handed back what it was sent a moment ago.
    bool takeEcho(const std::string& device, std::span<const std::uint8_t> bytes, double nowSeconds);

private:
    struct Shown {
        MidiBinding output;
        int level = 0; // of 127
        std::string text;
        bool known = false;
    };
    using Place = std::tuple<std::string, Sender, int, int>;

    void takeOutputs(const MidiMap& midi);
    void show(Shown& lamp, int level, const std::string& text, bool silently);
    void write(const MidiBinding& display, const std::string& text);

    std::map<MidiTarget, std::vector<Shown>> shown;
    std::map<Place, int> bitMaps;
    std::map<Place, std::string> lines;
    std::deque<Sent> queue;
    std::map<std::string, double> busyUntil;
    std::deque<std::pair<double, Sent>> lately;
    std::pair<std::uint32_t, std::uint32_t> seen; // of the looks, and of the bindings
};

} // namespace pallet
