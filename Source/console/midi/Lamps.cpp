#include "console/midi/Lamps.h"

#include "base/Text.h"
#include "console/midi/DeviceNames.h"

#include <cmath>

namespace pallet {

void Lamps::write(const MidiBinding& display, const std::string& text) {
    const int width = display.sender == Sender::statusText ? 16 : 32;
    std::string& line =
        lines.try_emplace({display.device, display.sender, 0, display.number}, width, ' ').first->second;
    const std::u32string letters = characters(text);
    for (int at = display.first; at <= std::min(display.last, width - 1); ++at) {
        const char32_t letter = at - display.first < std::ssize(letters) ? letters[at - display.first] : U' ';
        line[at] = letter >= U' ' && letter <= U'~' ? static_cast<char>(letter) : '?';
    }
    const auto low = static_cast<std::uint8_t>(display.number & 127),
               high = static_cast<std::uint8_t>(display.number >> 7 & 127),
               colour = static_cast<std::uint8_t>(display.low & 7);
    std::vector<std::uint8_t> bytes{0xf0, 0x7d, 0x19, low};
    if (display.sender != Sender::statusText)
        bytes = {0xf0,
                 0x7d,
                 0x01,
                 display.sender == Sender::lcd ? high : low,
                 display.sender == Sender::lcd ? low : high,
                 colour};
    std::ranges::copy(line, std::back_inserter(bytes));
    bytes.push_back(0xf7);
    queue.push_back({display.device, std::move(bytes)});
}

void Lamps::show(Shown& lamp, int level, const std::string& text, bool silently) {
    const MidiBinding& output = lamp.output;
    const bool known = std::exchange(lamp.known, true), on = level > 0;
    if (output.sender >= Sender::lcd) {
        if (std::exchange(lamp.text, text) != text || !known)
            write(output, text);
        return;
    }
    const bool moved = std::exchange(lamp.level, level) != level;
    // A toggle can only be sent for a change, to a console that is taken to start with everything off.
    if (output.toggles() ? !moved || silently
                         : (!moved && known) || output.rule == (on ? Rule::offWithin : Rule::onWithin))
        return;
    int value = output.low + static_cast<int>(std::lround((output.high - output.low) * level / 127.0));
    if (output.rule == Rule::bit) {
        int& bits = bitMaps[{output.device, output.sender, output.channel, output.number}];
        value = bits = on ? bits | 1 << (output.low & 7) : bits & ~(1 << (output.low & 7));
    }
    for (auto& bytes : writeSignal({output.sender, output.channel, output.number, value}))
        queue.push_back({output.device, std::move(bytes)});
}

void Lamps::takeOutputs(const MidiMap& midi) {
    auto before = std::exchange(shown, {});
    for (const auto& [target, outputs] : midi.bindings(MidiMap::out))
        for (const MidiBinding& output : outputs) {
            const auto old = std::ranges::find(before[target], output, &Shown::output);
            shown[target].push_back(old != before[target].end() ? *old : Shown{output});
        }
}

void Lamps::follow(Console& console) {
    const std::pair revisions(console.looksRevision(), console.midi.revision());
    constexpr std::size_t mostWaiting = 300; // a shoe can outrun the cable, and only its last place matters
    if (queue.size() > mostWaiting || seen == revisions)
        return;
    if (seen.second != revisions.second)
        takeOutputs(console.midi);
    seen = revisions;
    const Handles& handles = console.handles;
    for (auto& [target, lamps] : shown) {
        const int level = target.isShoe() ? static_cast<int>(std::lround(127 * handles.position(target)))
                          : handles.isLit(target) ? 127
                                                  : 0;
        const std::uint8_t toggler = target.kind == MidiTarget::Kind::control
                                         ? console.midi.takeToggler(target.index)
                                         : std::uint8_t{0};
        for (Shown& lamp : lamps) {
            const MidiBinding& output = lamp.output;
            if (output.sender >= Sender::lcd)
                show(lamp, level, output.rule == Rule::name ? handles.title(target) : handles.text(target),
                     false);
            else
                show(lamp, level, {},
                     toggler != 0 && (output.device.empty() || output.device == deviceName(toggler)));
        }
    }
}

void Lamps::darken() {
    for (auto& [target, lamps] : shown)
        for (Shown& lamp : lamps)
            show(lamp, 0, "", false);
    shown.clear();
    seen = {};
}

void Lamps::forget(const std::string& device) {
    for (auto& [target, lamps] : shown)
        for (Shown& lamp : lamps)
            if (lamp.output.device == device || (lamp.output.device.empty() && !lamp.output.toggles()))
                lamp = {lamp.output};
    seen = {};
}

std::vector<Lamps::Sent> Lamps::takeDue(double nowSeconds) {
    constexpr double bytesASecond = 3000, aheadSeconds = 0.01, echoSeconds = 0.15;
    std::erase_if(lately, [&](const auto& sent) { return sent.first < nowSeconds; });
    std::vector<Sent> due;
    std::deque<Sent> later;
    for (Sent& sent : queue) {
        double& busy = busyUntil[sent.device];
        if (busy > nowSeconds + aheadSeconds) {
            later.push_back(std::move(sent));
            continue;
        }
        busy = std::max(busy, nowSeconds) + static_cast<double>(sent.bytes.size()) / bytesASecond;
        lately.emplace_back(busy + echoSeconds, sent);
        due.push_back(std::move(sent));
    }
    queue = std::move(later);
    return due;
}

bool Lamps::takeEcho(const std::string& device, std::span<const std::uint8_t> bytes, double nowSeconds) {
    const auto echoed = std::ranges::find_if(lately, [&](const auto& entry) {
        const Sent& sent = entry.second;
        return entry.first >= nowSeconds && (sent.device.empty() || sent.device == device) &&
               std::ranges::equal(sent.bytes, bytes);
    });
    if (echoed == lately.end())
        return false;
    lately.erase(echoed);
    return true;
}

} // namespace pallet
