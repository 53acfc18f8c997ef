#pragma once

#include "engine/LiveConsole.h"

#include <deque>
#include <functional>

namespace pallet {

/// Changes a console's voicing, and can take the changes back.
class VoicingEdits {
public:
    explicit VoicingEdits(LiveConsole& shared) : console(shared) {}

    /// Changes in a row that come from one `source` are undone as one.
    void change(const void* source, const std::function<void(Voicing&)>& edit) {
        constexpr std::size_t mostSteps = 100;
        Voicing voicing = console.voicer.get();
        if (source == nullptr || std::exchange(lastSource, source) != source)
            history.push_back(voicing);
        if (history.size() > mostSteps)
            history.pop_front();
        edit(voicing);
        std::erase_if(voicing.trims, [](const auto& entry) { return entry.second == Trim(); });
        console.voicer.set(voicing);
    }
    /// The next change is a step of its own.
    void endStep() { lastSource = nullptr; }

    [[nodiscard]] bool canUndo() const { return !history.empty(); }
    void undo() {
        if (history.empty())
            return;
        console.voicer.set(history.back());
        history.pop_back();
        endStep();
    }

    LiveConsole& console;

private:
    std::deque<Voicing> history;
    const void* lastSource = nullptr;
};

} // namespace pallet
