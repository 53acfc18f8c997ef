#pragma once

#include "inspect/Evening.h"
#include "loft/WorkKeeper.h"

#include <functional>

namespace pallet {

/// Changes a console's voicing, in steps that can be undone. Any thread but the audio thread.
class VoicingEdits {
public:
    VoicingEdits(std::shared_ptr<LiveConsole> voiced, WorkKeeper& kept)
        : console(std::move(voiced)), keeper(kept) {}

    /// Changes in a row that come from one `source`, such as a slider, are undone as one. Null is a step of
    /// its own.
    void change(const std::string& cause, const void* source, const std::function<void(Voicing&)>& edit);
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

    /// See Audition. `none` ends each, and neither is a step.
    void hold(int pipe);
    void solo(int rank);

    const std::shared_ptr<LiveConsole> console;
    WorkKeeper& keeper;
};

/// Those pipes as they now sound, with the trims of all their scopes.
std::vector<PipeMeasure> asTrimmed(std::vector<PipeMeasure> measures, const Scopes& scopes,
                                   const Voicing& voicing);

/// What a route may name: the perspectives, divisions, chests and ranks, each once.
std::vector<std::string> routableNames(const Organ& organ);

} // namespace pallet
