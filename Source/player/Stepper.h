#pragma once

#include "loft/WorkKeeper.h"

namespace pallet {

/// What a combination draws in one division.
struct DrawnStops {
    std::string division, stops;

    bool operator==(const DrawnStops&) const = default;
};

/// The stepper as a list of frames that can be read, named and put in order. Each edit is a step that can be
/// undone, and none changes what sounds. Any thread but the audio thread.
class Stepper {
public:
    struct Frame {
        int number = 0;
        std::string name;
        bool stored = false;

        bool operator==(const Frame&) const = default;
    };

    Stepper(std::shared_ptr<LiveConsole> stepped, WorkKeeper& kept);

    [[nodiscard]] Frame frame(int number) const;
    [[nodiscard]] Frame present() const { return frame(console->setter.frame); }
    [[nodiscard]] Frame next() const { return frame((console->setter.frame + 1) % Slots::frames); }
    /// How many are worth listing: up to the last that is in use or present, and a few empty ones.
    [[nodiscard]] int length() const;
    /// Of any of the Slots. Divisions that it leaves silent are left out. One with a scope first says so.
    [[nodiscard]] std::vector<DrawnStops> drawnBy(int slot) const;

    void rename(int number, const std::string& name);
    /// Stores what is drawn, as Set would.
    void store(int number);
    /// Whether the last frame is free, so that another can be put in without losing one.
    [[nodiscard]] bool hasRoom() const { return !isInUse(Slots::frames - 1); }
    /// The stepper stays with the frame that it is on, wherever these put that.
    void insertEmpty(int number);
    void copyToNext(int number);
    void move(int from, int to);
    void erase(int number);

    const std::shared_ptr<LiveConsole> console;

private:
    [[nodiscard]] bool isInUse(int number) const;
    void reorder(const std::string& cause, const WorkTracker::FrameOrder& order);

    WorkKeeper& keeper;
    const std::vector<std::string> stopNames;
};

} // namespace pallet
