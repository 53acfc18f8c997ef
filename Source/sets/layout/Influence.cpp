#include "sets/layout/Influence.h"

#include "base/Numbers.h"

namespace pallet {
namespace {

/// A control as one input sees it, while nothing is known of the other inputs.
struct Trace {
    bool raises = false, lowers = false;
    std::array<std::optional<bool>, 2> stateWhen; ///< the input is off, and on
};

Trace traceThrough(const Control& control, const std::vector<Trace>& traces) {
    using Function = Control::Function;
    const bool negates = control.function == Function::notAll || control.function == Function::notAny;
    const bool odd = control.function == Function::odd;
    const bool decisive = control.function == Function::any || control.function == Function::notAny;
    Trace trace;
    for (const int input : control.inputs) {
        const Trace& from = traces[input];
        trace.raises |= (negates ? from.lowers : from.raises) || (odd && from.lowers);
        trace.lowers |= (negates ? from.raises : from.lowers) || (odd && from.raises);
    }
    for (std::size_t position = 0; position < 2 && !odd && (trace.raises || trace.lowers); ++position) {
        const auto standing = [&](bool state) {
            return std::ranges::count_if(
                control.inputs, [&](int input) { return traces[input].stateWhen[position] == state; });
        };
        if (standing(decisive) > 0)
            trace.stateWhen[position] = decisive != negates;
        else if (standing(!decisive) == std::ssize(control.inputs))
            trace.stateWhen[position] = decisive == negates;
    }
    return trace;
}

} // namespace

std::vector<std::vector<Influence>> traceInfluences(const Organ& organ) {
    const int count = countOf(organ.controls);
    std::vector<bool> feedsOthers(count);
    for (const Control& control : organ.controls)
        for (const int input : control.inputs)
            feedsOthers[input] = true;
    std::vector<std::vector<Influence>> influences(count);
    for (int input = 0; input < count; ++input) {
        if (!organ.controls[input].isInput())
            continue;
        influences[input].push_back({input, true, false, true});
        if (!feedsOthers[input])
            continue;
        std::vector<Trace> traces(count);
        traces[input] = {true, false, {false, true}};
        for (int index = input + 1; index < count; ++index)
            if (const Trace& trace = traces[index] = traceThrough(organ.controls[index], traces);
                trace.raises || trace.lowers)
                influences[input].push_back({index, trace.raises, trace.lowers,
                                             trace.stateWhen[0] == false || trace.stateWhen[1] == false});
    }
    return influences;
}

} // namespace pallet
