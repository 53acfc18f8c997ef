#pragma once

#include "base/Files.h"
#include "engine/LiveConsole.h"

namespace pallet {

/// Keeps a performance as a MIDI file, which is written afresh every few seconds so that a crash loses
/// little. For one thread, and not the audio thread. Faults are Errors.
class MidiRecorder {
public:
    MidiRecorder(std::shared_ptr<LiveConsole> played, fs::path where, int outputRateHz);
    ~MidiRecorder() { console->moveLog.stop(); }
    MidiRecorder(const MidiRecorder&) = delete;
    MidiRecorder& operator=(const MidiRecorder&) = delete;

    /// Call it several times a second, and with `last` at the end.
    void keepUp(bool last = false);
    [[nodiscard]] double seconds() const;

    const std::shared_ptr<LiveConsole> console;
    const int rateHz;

private:
    fs::path file;
    std::vector<MoveLog::Entry> entries;
    double writtenSeconds = 0;
};

} // namespace pallet
