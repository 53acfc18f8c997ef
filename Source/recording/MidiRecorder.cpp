#include "recording/MidiRecorder.h"

#include "recording/Recordings.h"

namespace pallet {

MidiRecorder::MidiRecorder(std::shared_ptr<LiveConsole> played, fs::path where, int outputRateHz)
    : console(std::move(played)), rateHz(outputRateHz), file(std::move(where)) {
    writeFileAtomically(file, writeRecording(console->organ, {}, 0, rateHz));
    console->moveLog.start();
}

double MidiRecorder::seconds() const {
    return console->moveLog.starting() ? 0 : static_cast<double>(console->moveLog.frames) / rateHz;
}

void MidiRecorder::keepUp(bool last) {
    constexpr double intervalSeconds = 5;
    console->moveLog.entries.drain([&](const MoveLog::Entry& entry) { entries.push_back(entry); });
    const bool lost = console->moveLog.overflowed;
    if (last || lost || seconds() > writtenSeconds + intervalSeconds) {
        writtenSeconds = seconds();
        writeFileAtomically(file,
                            writeRecording(console->organ, entries,
                                           entries.empty() ? 0 : console->moveLog.frames.load(), rateHz));
    }
    if (lost)
        throw Error(utf8(file), "ends here, as more was played at once than could be kept");
}

} // namespace pallet
