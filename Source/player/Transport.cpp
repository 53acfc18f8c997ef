#include "player/Transport.h"

namespace pallet {

void Transport::record(Medium medium, const fs::path& file) {
    const std::scoped_lock lock(mutex);
    recorder.stop();
    keepMidi(true);
    recordedRateHz = rateHz;
    whereabouts = utf8(file) + (medium == Medium::both ? ", with a MIDI file beside it" : "");
    try {
        if (recordedRateHz == 0)
            throw Error(utf8(file), "is not recorded, as there is no audio device");
        if (medium != Medium::midi)
            recorder.start(file, static_cast<int>(recordedRateHz));
        if (medium == Medium::audio)
            return;
        midiRecorder.emplace(loft.console(),
                             medium == Medium::both ? fs::path(file).replace_extension(".mid") : file,
                             static_cast<int>(recordedRateHz));
        midiSeconds = 0;
        recordsMidi = true;
    } catch (const Error& error) {
        notices.add(error.what());
    }
}

void Transport::stopRecording() {
    const std::scoped_lock lock(mutex);
    recorder.stop();
    keepMidi(true);
}

std::string Transport::whereRecorded() const {
    const std::scoped_lock lock(mutex);
    return whereabouts;
}

void Transport::keepMidi(bool last) {
    mutex.assertHeld();
    if (!midiRecorder)
        return;
    try {
        midiRecorder->keepUp(last);
        midiSeconds = midiRecorder->seconds();
    } catch (const Error& error) {
        notices.add(error.what());
        last = true;
    }
    if (last)
        midiRecorder.reset();
    recordsMidi = !last;
}

Transport::Status Transport::status() const {
    const bool midi = recordsMidi;
    return {.possible = rateHz > 0,
            .recording = midi || recorder.recording(),
            .recordedSeconds = midi ? midiSeconds.load() : recorder.seconds()};
}

void Transport::setRate(double outputRateHz) {
    const std::scoped_lock lock(mutex);
    rateHz = outputRateHz;
    if (outputRateHz == 0 || outputRateHz == recordedRateHz || !status().recording)
        return;
    recorder.stop();
    keepMidi(true);
    notices.add("The recording has stopped, as the sample rate changed.");
}

void Transport::tick() {
    songs.tick();
    const std::scoped_lock lock(mutex);
    if (const auto fault = recorder.takeFault(); !fault.empty())
        notices.add(fault);
    const bool isCut = midiRecorder && midiRecorder->console != loft.console();
    keepMidi(isCut);
    if (isCut) {
        notices.add(std::string("The MIDI recording has ended, as the organ was changed or loaded again.") +
                    (recorder.recording() ? " The sound is still being recorded." : ""));
        whereabouts += ". The MIDI ends where the organ was changed";
    }
}

} // namespace pallet
