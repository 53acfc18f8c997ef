#pragma once

#include "base/Files.h"
#include "base/Ring.h"
#include "base/ThreadChecks.h"
#include "output/AudioWriter.h"

#include <thread>

namespace pallet {

/// Writes what the audio thread plays to a 24-bit WAV, from a thread of its own. The header is kept up to
/// date, so the file plays even if the process is killed, and it turns into RF64 past 4 GB.
class AudioRecorder {
public:
    ~AudioRecorder() { stop(); }

    /// Throws an Error if the file cannot be made.
    void start(const fs::path& file, int rateHz);
    void stop();
    [[nodiscard]] bool recording() const { return active; }
    [[nodiscard]] double seconds() const { return static_cast<double>(framesWritten) / rate; }
    /// Why the recording stopped by itself or has a gap, once; otherwise empty.
    std::string takeFault();

    /// Fit for the audio thread. False if the disk has fallen so far behind that the frames were dropped.
    bool push(const float* left, const float* right, std::size_t frames);

private:
    void writeUntilStopped(AudioWriter& writer, const std::string& name);

    Ring<std::pair<float, float>> ring{std::size_t{1} << 20};
    std::atomic<bool> active = false, dropped = false;
    std::atomic<std::uint64_t> framesWritten = 0;
    std::atomic<int> rate = 1;
    Mutex mutex;
    std::string fault;
    std::thread thread;
};

} // namespace pallet
