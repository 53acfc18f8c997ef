#pragma once

#include "base/Mailbox.h"
#include "base/ThreadChecks.h"
#include "dsp/StereoOut.h"
#include "sample/Recording.h"

namespace pallet {

/// Convolution for dry sets. The amount works on what is sent into the room, so turning it down lets the room
/// ring out, and once that is over the reverb costs nothing and leaves the signal untouched.
class Reverb {
public:
    Reverb();
    ~Reverb();

    /// The audio thread must not be running.
    void prepare(double rateHz);
    /// These are for any thread but the audio thread. An empty path is the built-in room, which also stands
    /// in when this throws an Error.
    void setImpulse(const std::string& path);
    [[nodiscard]] std::string impulse() const;
    [[nodiscard]] double seconds() const;
    void collect();

    /// Adds the room to `signal`. For the audio thread.
    void process(StereoOut signal, std::size_t frames, double amount);

private:
    class Chamber;
    void offerChamber();

    mutable Mutex mutex;
    std::string impulsePath;
    std::shared_ptr<const Recording> response;
    double rate = 0;
    Mailbox<Chamber> mailbox;
    std::unique_ptr<Chamber> open, closing;
    OneThreadAtATime audioSide;
};

} // namespace pallet
