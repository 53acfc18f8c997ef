#pragma once

#include "engine/LiveConsole.h"
#include "inspect/Evening.h"

#include <deque>
#include <functional>

namespace pallet {

/// Changes a console's voicing, and can take the changes back. Any thread but the audio thread.
class VoicingEdits {
public:
    explicit VoicingEdits(std::shared_ptr<LiveConsole> voiced) : console(std::move(voiced)) {}

    /// Changes in a row that come from one `source`, such as a slider, are undone as one. Null is a step of
    /// its own.
    void change(const void* source, const std::function<void(Voicing&)>& edit);
    /// The next change is a step of its own.
    void endStep();

    /// `scope` is a name that Scopes gives.
    void setTrim(const void* source, const std::string& scope, double Trim::*amount, double value);
    /// Gives each of those pipes its own value, to a tenth, in one step.
    void setPipeTrims(std::span<const PipeMeasure> pipes, double Trim::*amount,
                      std::span<const double> values);

    /// A route that is no longer there is left alone.
    void addRoute(const std::string& text);
    void redirectRoute(std::size_t index, const std::string& text, int pair, Route::Sides sides);
    void setRouteLevel(const void* source, std::size_t index, double levelDb);
    void removeRoute(std::size_t index);

    /// It never reaches back past a change from elsewhere, such as an import, which it would wipe out.
    [[nodiscard]] bool canUndo() const;
    void undo();

    const std::shared_ptr<LiveConsole> console;

private:
    void apply(const Voicing& voicing);
    [[nodiscard]] bool changedElsewhere() const { return console->voicer.revision() != ownRevision; }

    mutable Mutex mutex;
    std::deque<Voicing> history;
    const void* lastSource = nullptr;
    std::uint32_t ownRevision = 0;
};

/// What a route may name: the perspectives, divisions, chests and ranks, each once.
std::vector<std::string> routableNames(const Organ& organ);

} // namespace pallet
