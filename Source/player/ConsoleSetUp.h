#pragma once

#include "loft/WorkKeeper.h"

namespace pallet {

/// A keyboard or a shoe of the player's console.
struct ConsolePart {
    std::string title;  ///< "Manual 2"
    std::string works;  ///< what it plays or moves on the open organ; empty if that has no such part
    std::string source; ///< what it is heard by
    bool isLearnt = false, isAsked = false;

    bool operator==(const ConsolePart&) const = default;
};

/// Those that the organ has a use for. `further` has others, by their shared names.
std::vector<ConsolePart> consoleParts(const Console& console, const NamedBindings& further = {},
                                      const std::string& asked = {});

/// Asks for each keyboard and shoe in turn, and binds them for every organ. For one thread at a time.
class ConsoleSetUp {
public:
    ConsoleSetUp(const UserFiles& userFiles, WorkKeeper& kept, std::shared_ptr<LiveConsole> open);
    ~ConsoleSetUp();
    ConsoleSetUp(const ConsoleSetUp&) = delete;
    ConsoleSetUp& operator=(const ConsoleSetUp&) = delete;

    /// Takes what has been learnt. Returns what to ask the player, which is empty at the end.
    std::string keepUp();
    /// There are no more of this kind.
    void skip();
    /// Takes back the last answer, and asks that question again.
    void back();
    [[nodiscard]] bool canGoBack() const { return !answered.empty(); }
    [[nodiscard]] std::vector<ConsolePart> parts() const;
    [[nodiscard]] const NamedBindings& forEveryOrgan() const { return now.shared; }

private:
    /// How things stood when a question was asked.
    struct Question {
        int step = 0;
        NamedBindings shared;
        BindingsByTarget own;
        MidiBindings taken;
    };

    void ask(int step);
    void take(const MidiBindings& learnt);
    void keep(const std::string& cause, const NamedBindings& shared);

    const UserFiles& files;
    WorkKeeper& keeper;
    std::shared_ptr<LiveConsole> console;
    Question now;
    std::vector<Question> answered;
};

} // namespace pallet
