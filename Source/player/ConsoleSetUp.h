#pragma once

#include "store/UserFiles.h"

namespace pallet {

/// Asks for each keyboard and shoe in turn, and binds them for every organ. For one thread at a time.
class ConsoleSetUp {
public:
    ConsoleSetUp(const UserFiles& userFiles, std::shared_ptr<LiveConsole> open);
    ~ConsoleSetUp() { console->midi.learn({}); }
    ConsoleSetUp(const ConsoleSetUp&) = delete;
    ConsoleSetUp& operator=(const ConsoleSetUp&) = delete;

    /// Takes what has been learnt. Returns what to ask the player, which is empty at the end.
    std::string keepUp();
    /// There are no more of this kind.
    void skip();

private:
    static constexpr int pedalStep = 5, steps = pedalStep + 5;
    void ask(int next);
    [[nodiscard]] std::string partName() const;

    const UserFiles& files;
    std::shared_ptr<LiveConsole> console;
    int step = 0;
    MidiBindings taken;
};

} // namespace pallet
