#pragma once

#include "console/midi/MidiMap.h"

namespace pallet {

/// Program changes as VST3 carries them: as the values of one parameter, with no channel. A host passes on
/// only a change of value, and saves and replays the last. So after each the parameter returns to a program
/// that works nothing.
class ProgramParameter {
public:
    static constexpr int count = 128;

    /// What the host shows.
    [[nodiscard]] int shown() const { return shownProgram; }
    void show(int program) { shownProgram = program; }
    void noteRestored();
    /// For the message thread. Says whether `shown` has changed.
    bool comeToRest(const MidiMap& midi);

    /// For the audio thread. The message that was meant by one that came on the first channel, if any was.
    std::optional<MidiMessage> admit(MidiMessage message, const MidiMap& midi);
    void endBlock() { justRestored = false; }

private:
    std::atomic<int> shownProgram = count - 1, rest = count - 1, played = none;
    std::atomic<bool> justRestored = false;
};

} // namespace pallet
