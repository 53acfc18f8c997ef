#include "soak/RandomConsole.h"

#include "base/Numbers.h"
#include "console/midi/DeviceNames.h"

namespace pallet {
namespace {

constexpr const char* soakDevice = "A console that is not there";
constexpr int stopCodes = 24;

} // namespace

void RandomConsole::moveKey(Stage& stage, int note, bool down) {
    MidiMessage key = MidiMessage::make(MidiMessage::noteOn, 0, note, down ? 1 + random.below(127) : 0);
    key.device = deviceNumber(soakDevice);
    stage.handle(key);
}

Sender RandomConsole::anyMaker() {
    constexpr std::array makers{Sender::johannus, Sender::viscount, Sender::ahlborn, Sender::rodgers};
    return makers[random.below(countOf(makers))];
}

void RandomConsole::sendSysEx(Stage& stage) {
    for (auto bytes : writeSignal({anyMaker(), 0, random.below(stopCodes), random.below(128)})) {
        if (random.below(8) == 0) // as by a bad cable
            bytes[random.below(countOf(bytes))] = static_cast<std::uint8_t>(random.next());
        readSysEx(bytes, [&](MidiMessage message) {
            message.device = deviceNumber(soakDevice);
            stage.handle(message);
        });
    }
}

void RandomConsole::bind(Console& console) {
    const Organ& organ = console.organ;
    if (organ.drawstops.empty() || random.below(4) == 0)
        return console.midi.bind({MidiTarget::Kind::keyboard, random.below(countOf(organ.manuals))},
                                 {{.rule = Rule::keys,
                                   .low = 1,
                                   .high = 127,
                                   .device = soakDevice,
                                   .shift = random.below(25) - 12}});
    MidiBinding binding{anyMaker(), 0, random.below(stopCodes), Rule::toggleWithin, 0, 127, soakDevice};
    if (binding.sender == Sender::rodgers) {
        binding.rule = Rule::bit;
        binding.low = random.below(7);
    }
    console.midi.bind(
        {MidiTarget::Kind::control, organ.drawstops[random.below(countOf(organ.drawstops))].control},
        {binding});
}

void RandomConsole::voice(Console& console) {
    Voicing voicing{.swellFilter = random.below(2) == 0,
                    .pitchTremulant = random.below(2) == 0,
                    .wind = std::max(0.0, random.between(-1, 1))};
    const Scopes scopes(console.organ);
    for (int trims = console.organ.pipes.empty() ? 0 : random.below(4); trims > 0; --trims) {
        const auto level = static_cast<Scopes::Level>(random.below(Scopes::levels));
        voicing.trims[scopes.nameOf(level, random.below(countOf(console.organ.pipes)))] = {
            random.between(-12, 6), random.between(-50, 50), random.between(-12, 12),
            std::max(0.0, random.between(-2000, 2000)), random.between(-100, 100)};
    }
    console.voicer.set(voicing);
}

void RandomConsole::move(Stage& stage) {
    Console& console = stage.current()->console();
    if (const int choice = random.below(40); choice < 24) {
        auto& finger = fingers[random.below(countOf(fingers))];
        const int note = finger ? *finger : 36 + random.below(61);
        finger = finger ? std::nullopt : std::optional(note);
        moveKey(stage, note, finger.has_value());
    } else if (choice < 36) {
        sendSysEx(stage);
    } else if (choice < 39) {
        bind(console);
    } else {
        voice(console);
    }
}

void RandomConsole::liftHands(Stage& stage) {
    for (auto& finger : fingers)
        if (const auto note = std::exchange(finger, std::nullopt))
            moveKey(stage, *note, false);
}

} // namespace pallet
