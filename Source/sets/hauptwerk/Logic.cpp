#include "sets/hauptwerk/Logic.h"

#include "base/Limits.h"
#include "base/Numbers.h"
#include "base/Text.h"

#include <sstream>

namespace pallet::hauptwerk {
namespace {

bool isOffered(const Switch& own) {
    return !own.isKey && (own.clickable || own.accessible);
}

std::set<int> findSpecks(const Tables& tables) {
    std::set<int> sets, pictures;
    tables.forEach("ImageSet", [&](const Row& row) {
        constexpr int widestPixels = 4, farPixels = 100'000;
        if (row.integer("g ClickableAreaRightRelativeXPosPixels", -farPixels, farPixels, farPixels) -
                row.integer("f ClickableAreaLeftRelativeXPosPixels", -farPixels, farPixels, 0) <=
            widestPixels)
            sets.insert(row.id("a ImageSetID"));
    });
    tables.forEach("ImageSetInstance", [&](const Row& row) {
        if (sets.contains(row.id("c ImageSetID")))
            pictures.insert(row.id("a ImageSetInstanceID"));
    });
    return pictures;
}

/// Whether a word of three letters or more of the one is in the other.
bool sharesAWord(const std::string& name, const std::string& other) {
    std::istringstream words(foldName(withoutRole(name)));
    for (std::string word; words >> word;)
        if (word.size() >= 3 && foldName(other).find(word) != std::string::npos)
            return true;
    return false;
}

} // namespace

Logic::Logic(const Tables& definition, Network& wiring, const std::map<int, std::string>& captions,
             Organ& built)
    : tables(definition), network(wiring), texts(captions), organ(built), twins(network.switches.size()),
      made(network.switches.size(), none), open(made.size()) {
    organ.controls = {{.function = Control::Function::all}, {.function = Control::Function::any}};
    std::set<std::pair<int, int>> plain;
    for (const Link& link : network.links) {
        const Switch &from = network.switches[link.source], &to = network.switches[link.destination];
        if (!link.isPlain() || from.isKey || to.isKey)
            continue;
        plain.emplace(link.source, link.destination);
        const bool buttons =
            isOffered(from) && isOffered(to) && !from.latching && !to.latching && from.clickable;
        if (buttons || plain.contains({link.destination, link.source}))
            twins.join(link.source, link.destination);
    }
    members = twins.groups();
}

bool Logic::isKnob(int index) {
    return anyTwin(index, [](const Switch& own) { return isOffered(own) && own.latching; });
}

bool Logic::isButton(int index) {
    return !isKnob(index) && anyTwin(index, isOffered) &&
           (linksInto(leaderOf(index)).empty() || isClickable(index));
}

int Logic::handleOf(int index) {
    return std::ranges::max(twinsOf(index), {}, [&](int twin) { return network.switches[twin].clickable; });
}

int Logic::idOf(int index) {
    const auto idOfTwin = [&](int twin) { return network.switches[twin].id; };
    return idOfTwin(std::ranges::min(twinsOf(index), {}, idOfTwin));
}

int Logic::codeOf(int index) {
    int code = 0;
    for (const int twin : twinsOf(index))
        code = code != 0 ? code : network.switches[twin].code;
    return code;
}

int Logic::masterOf(int index) {
    return std::ranges::min(twinsOf(index), {}, [&](int twin) {
        return std::pair(!network.switches[twin].accessible, network.switches[twin].name.size());
    });
}

std::string withoutRole(std::string name) {
    for (const std::string_view role : {"Piston: ", "Stop: ", "Coupler: ", "Tremulant: "})
        if (name.starts_with(role))
            name.erase(0, role.size());
    return name;
}

std::string Logic::formerNameOf(int index) {
    const auto& all = twinsOf(index);
    for (const int twin : all)
        if (const auto text = texts.find(network.switches[twin].picture); text != texts.end())
            return text->second;
    std::string name = network.switches[masterOf(index)].name;
    if (const auto bracket = name.rfind(" (");
        all.size() > 1 && name.ends_with(')') && bracket != std::string::npos)
        name.resize(bracket); // the page that this twin is on
    if (const auto colon = name.rfind(": "); colon != std::string::npos && name[0] >= '0' && name[0] <= '9')
        name.erase(0, colon + 2);
    name = withoutRole(name);
    return name.empty() ? "Switch " + std::to_string(index + 1) : name;
}

int Logic::gate(Control::Function function, std::vector<int> inputs) {
    const auto [entry, isNew] = gates.try_emplace({function, inputs}, countOf(organ.controls));
    if (isNew && std::ranges::any_of(inputs, [&](int input) { return isLate(input); }))
        late.insert(entry->second);
    if (isNew)
        organ.controls.push_back({.function = function, .inputs = std::move(inputs)});
    tables.insistWithin(organ.controls.size(), limits::controls, "stops, couplers and switches");
    return entry->second;
}

int Logic::negation(int control) {
    if (control == always || control == never)
        return control == always ? never : always;
    const Control& own = organ.controls[control];
    return own.function == Control::Function::notAny ? own.inputs.front()
                                                     : gate(Control::Function::notAny, {control});
}

int Logic::combine(Control::Function function, std::vector<int> controls) {
    const bool all = function == Control::Function::all;
    const int neutral = all ? always : never, decisive = all ? never : always;
    std::ranges::sort(controls);
    controls.erase(std::unique(controls.begin(), controls.end()), controls.end());
    std::erase(controls, neutral);
    if (controls.empty())
        return neutral;
    return controls.size() == 1 || controls[0] == decisive ? controls[0] : gate(function, controls);
}

int Logic::when(int index, bool engaged) {
    if (index == none)
        return always;
    const int leader = leaderOf(index);
    int control = made[leader];
    if (control == none &&
        (open[leader] || depth == limits::referenceDepth)) { // a ring is cut where it closes
        control = network.switches[leader].engaged && !open[leader] ? always : never;
    } else if (control == none) {
        open[leader] = true;
        ++depth;
        control = made[leader] = compile(leader);
        --depth;
        open[leader] = false;
    }
    return engaged ? control : negation(control);
}

std::vector<const Link*> Logic::linksInto(int leader) {
    std::vector<const Link*> found;
    for (const int twin : members[leader])
        for (const int index : network.switches[twin].linksIn)
            if (const Link& link = network.links[index];
                leaderOf(link.source) != leader && (link.follows() || link.opposes()))
                found.push_back(&link);
    return found;
}

/// The knob that this one merely follows, or `none`. One that many follow is a tutti, and they are its stops.
int Logic::shadowed(int leader) {
    constexpr std::size_t mostShadows = 3;
    const auto links = linksInto(leader);
    const auto fromTheFirst = [&](const Link* link) {
        return link->isPlain() && leaderOf(link->source) == leaderOf(links[0]->source);
    };
    if (links.empty() || !std::ranges::all_of(links, fromTheFirst) || !isKnob(links[0]->source))
        return none;
    return followersOf(links[0]->source).size() <= mostShadows ? links[0]->source : none;
}

/// A shadow cannot be clicked, or is named after its knob. Two or three others are a tutti's stops.
bool Logic::isSmallTutti(int index) {
    const std::set<int> followers = followersOf(index);
    const auto isAShadow = [&](int follower) {
        return specks.contains(network.switches[handleOf(follower)].picture) ||
               sharesAWord(formerNameOf(index), formerNameOf(follower));
    };
    return followers.size() > 1 && !network.switches[index].engaged &&
           std::ranges::none_of(followers, isAShadow);
}

std::set<int> Logic::followersOf(int index) {
    std::set<int> followers;
    for (const int twin : twinsOf(index))
        for (const int out : network.switches[twin].linksOut)
            if (const Link& link = network.links[out];
                link.isPlain() && network.switches[link.destination].clickable)
                followers.insert(leaderOf(link.destination));
    followers.erase(leaderOf(index));
    return followers;
}

void Logic::revise(std::set<int> buttons, std::map<int, std::vector<Control::Stage>> stages) {
    heldButtons = std::move(buttons);
    staged = std::move(stages);
    specks = findSpecks(tables);
    unrevised = std::exchange(made, std::vector(made.size(), none));
    for (const auto& [control, leader] : switchOfInput)
        made[leader] = control;
}

int Logic::withTuttis(int control) {
    for (int index = countOf(widened); index <= control; ++index) {
        const Control own = organ.controls[index]; // a copy, as the list grows
        std::vector<int> routes{index}, inputs = own.inputs;
        if (const auto knob = switchOfInput.find(index); knob != switchOfInput.end())
            for (const Link* link : linksInto(knob->second))
                if (link->isPlain() && isKnob(link->source) && !network.switches[link->source].engaged &&
                    followersOf(link->source).size() > 1)
                    routes.push_back(when(link->source));
        for (int& input : inputs)
            input = widened[input];
        widened.push_back(inputs != own.inputs ? gate(own.function, inputs) : anyOf(routes));
    }
    return widened[control];
}

int Logic::input(int leader) {
    const int control = countOf(organ.controls);
    organ.controls.push_back(
        {.name = formerNameOf(leader), .defaultOn = network.switches[leader].engaged, .displayed = true});
    tables.insistWithin(organ.controls.size(), limits::controls, "stops, couplers and switches");
    switchOfInput[control] = leader;
    return control;
}

int Logic::compile(int leader) {
    if (heldButtons.contains(leader)) {
        const int button = *late.insert(input(leader)).first;
        organ.controls[button].springsBack = true;
        organ.controls[button].defaultOn = false;
        return button;
    }
    if (const auto stages = staged.find(leader); stages != staged.end()) {
        organ.controls.push_back(
            {.storedInGenerals = false, .storedInDivisionals = false, .stages = stages->second});
        return *late.insert(countOf(organ.controls) - 1).first;
    }
    const bool knob = isKnob(leader);
    if (knob && isClickable(leader)) {
        const int original = shadowed(leader);
        if (original != none && !unrevised.empty() && isSmallTutti(original))
            return *late.insert(input(leader)).first;
        return original != none && !open[leaderOf(original)] ? when(original) : input(leader);
    }
    std::vector<int> routes;
    for (const Link* link : linksInto(leader))
        routes.push_back(link->follows() ? whenActive(*link) : negation(whenActive(*link)));
    if (const int followed = anyOf(routes); followed != always && followed != never)
        return followed;
    return knob ? input(leader) : isButton(leader) ? never : byTrial(leader);
}

/// A switch that is set and reset, or moved by a lever's stages, is taken to follow whichever knobs were seen
/// to change it.
int Logic::byTrial(int leader) {
    if (!movers) {
        movers.emplace();
        for (int knob = 0; knob < network.switches.size(); ++knob)
            if (leaderOf(knob) == knob && isKnob(knob))
                for (const int changed : network.tryOut(knob))
                    movers->emplace(changed, knob);
    }
    std::vector<int> moved;
    for (auto [mover, end] = movers->equal_range(leader); mover != end; ++mover)
        if (!open[mover->second])
            moved.push_back(when(mover->second, !network.switches[mover->second].engaged));
    return network.switches[leader].engaged ? negation(anyOf(moved)) : anyOf(moved);
}

} // namespace pallet::hauptwerk
