#include "sets/hauptwerk/KeyTracer.h"

#include "base/Limits.h"

namespace pallet::hauptwerk {

KeyTracer::KeyTracer(const Tables& definition, const Network& wiring, const Keyboards& played,
                     Logic& switching, const Ranks& ranks)
    : tables(definition), network(wiring), keyboards(played), logic(switching) {
    for (int pipe = 0; pipe < ranks.pipes.size(); ++pipe)
        if (ranks.pipes[pipe].pallet != none)
            pallets[ranks.pipes[pipe].pallet].push_back(pipe);
}

void KeyTracer::leave(const Arrival& from, std::vector<Arrival>& next) {
    using Kind = Keyboards::Node::Kind;
    if (from.node.kind == Kind::key)
        for (const Keyboards::Action& action : keyboards.keyboards[from.node.owner].actions)
            if (const int note = action.noteFor(from.node.note); note != none)
                next.push_back(
                    {action.keyboard != none ? Keyboards::Node{Kind::key, action.keyboard, note}
                                             : Keyboards::Node{Kind::input, action.division, note},
                     logic.allOf({from.control, logic.when(action.condition, action.conditionState)}),
                     std::max(from.kind, action.kind), from.onClosing,
                     from.isTrap || action.onlyNote != none});
    const int own = keyboards.switchOf(from.node);
    for (const int index : own != none ? std::span(network.switches[own].linksOut) : std::span<const int>()) {
        const Link& link = network.links[index];
        const bool starts = link.onStart == Link::engage || link.onStart == Link::pulse;
        if (starts || link.onEnd == Link::engage || link.onEnd == Link::pulse)
            next.push_back({keyboards.nodeOf(link.destination),
                            logic.allOf({from.control, logic.when(link.condition, link.conditionState)}),
                            from.kind, from.onClosing != (starts != link.sourceState), from.isTrap});
    }
}

std::vector<KeyTracer::Arrival> KeyTracer::trace(const Keyboards::Node& start) {
    using Kind = Keyboards::Node::Kind;
    std::vector<Arrival> waiting, arrivals;
    std::set<Arrival> seen;
    if (const int own = keyboards.switchOf(start); pallets.contains(own))
        arrivals.push_back({{Kind::other, own, 0}});
    for (leave({start}, waiting); !waiting.empty();) {
        const Arrival at = waiting.back();
        waiting.pop_back();
        tables.insistWithin(++steps, limits::keyToPipeLinks, "links from keys to pipes");
        if (at.control == Logic::never || at.node == start || !seen.insert(at).second)
            continue;
        if (at.node.kind != Kind::other)
            reached.insert(at.node);
        const bool ends = at.node.kind == Kind::input ||
                          (at.node.kind == Kind::key && keyboards.keyboards[at.node.owner].real);
        if (ends || (at.node.kind == Kind::other && pallets.contains(at.node.owner)))
            arrivals.push_back(at);
        if (!ends)
            leave(at, waiting);
    }
    return arrivals;
}

} // namespace pallet::hauptwerk
