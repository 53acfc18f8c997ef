#include "recording/AudioRecorder.h"

#include "base/Error.h"

#include <utility>

namespace pallet {

void AudioRecorder::start(const fs::path& file, int rateHz) {
    stop();
    auto writer = std::make_unique<AudioWriter>(file, utf8(file), rateHz, Container::wav, Depth::int24, true);
    ring.drain([](const auto& /*leftOver*/) {});
    rate = rateHz;
    framesWritten = 0;
    dropped = false;
    active = true;
    thread = std::thread([this, owned = std::move(writer), name = utf8(file)] {
        try {
            writeUntilStopped(*owned, name);
        } catch (const Error& error) {
            active = false;
            const std::scoped_lock lock(mutex);
            fault = std::string(error.what()) + "; the recording has stopped";
        }
    });
}

void AudioRecorder::writeUntilStopped(AudioWriter& writer, const std::string& name) {
    std::vector<float> left, right;
    for (bool more = true; more;) {
        more = active;
        left.clear();
        right.clear();
        ring.drain([&](const std::pair<float, float>& frame) {
            left.push_back(frame.first);
            right.push_back(frame.second);
        });
        writer.write(left, right);
        writer.updateHeader();
        framesWritten += left.size();
        if (dropped.exchange(false)) {
            const std::scoped_lock lock(mutex);
            fault = name + ": the disk fell behind, so the recording has a gap";
        }
        if (more && left.size() < static_cast<std::size_t>(rate))
            std::this_thread::sleep_for(std::chrono::milliseconds(50));
    }
    writer.close();
}

void AudioRecorder::stop() {
    active = false;
    if (thread.joinable())
        thread.join();
}

std::string AudioRecorder::takeFault() {
    const std::scoped_lock lock(mutex);
    return std::exchange(fault, {});
}

bool AudioRecorder::push(const float* left, const float* right, std::size_t frames) {
    if (!active || ring.push(frames, [&](std::size_t i) { return std::pair(left[i], right[i]); }))
        return true;
    dropped = true;
    return false;
}

} // namespace pallet
