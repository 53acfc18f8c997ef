#include "player/Transport.h"

#include "base/Text.h"
#include "recording/HauptwerkRecording.h"
#include "recording/Recordings.h"
#include "song/Unheard.h"

namespace pallet {

bool namesASong(const fs::path& file) {
    const auto extension = lowerAscii(utf8(file.extension()));
    return extension == ".mid" || extension == ".midi" || extension == ".rmi";
}

void Transport::play(const std::string& song) {
    try {
        Song read = openSong(song);
        const std::scoped_lock lock(mutex);
        waitingSong = std::move(read);
        songWaits = true;
    } catch (const Error& error) {
        notices.add(error.what());
    }
}

void Transport::stop() {
    const std::scoped_lock lock(mutex);
    waitingSong.reset();
    songWaits = false;
    stopped = true;
    songPlayer.stop();
}

void Transport::startWaitingSong() {
    mutex.assertHeld();
    const auto console = loft.console();
    const Performance performance = settings.numbers().performance;
    Song song = replayedOn(console->organ, std::move(*waitingSong));
    fitHauptwerkChannels(*console, song);
    for (const auto& line : song.warnings)
        notices.add(line);
    for (const auto& unheard : findUnheard(song, *console, performance.tuning.transpose, performance.sustain))
        notices.add("MIDI file: " + unheard.what);
    songPlayer.play(std::move(song));
    stopped = false;
    waitingSong.reset();
    songWaits = false;
}

void Transport::record(Medium medium, const fs::path& file) {
    const std::scoped_lock lock(mutex);
    recorder.stop();
    keepMidi(true);
    recordedRateHz = rateHz;
    try {
        if (recordedRateHz == 0)
            throw Error(utf8(file), "is not recorded, as there is no audio device");
        if (medium == Medium::audio)
            return recorder.start(file, static_cast<int>(recordedRateHz));
        midiRecorder.emplace(loft.console(), file, static_cast<int>(recordedRateHz));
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
    const bool waits = songWaits, midi = recordsMidi;
    return {.possible = rateHz > 0,
            .playing = waits || (!stopped && songPlayer.playing()),
            .recording = midi || recorder.recording(),
            .playedSeconds = waits ? 0 : songPlayer.seconds(),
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
    const std::scoped_lock lock(mutex);
    if (waitingSong && loft.status().phase != Loft::Status::Phase::loading)
        startWaitingSong();
    if (const auto fault = recorder.takeFault(); !fault.empty())
        notices.add(fault);
    keepMidi(midiRecorder && midiRecorder->console != loft.console());
}

} // namespace pallet
