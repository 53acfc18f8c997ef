#include "player/Readouts.h"

#include "base/Text.h"
#include "settings/Setting.h"

namespace pallet {

std::string temperamentName(const Tuning& tuning) {
    const std::string name = tuning.temperament == Tuning::ownTemperament()
                                 ? "Own temperament"
                                 : temperaments()[tuning.temperament].name;
    const bool hasRoot = tuning.root != 0 && tuning.temperament > Tuning::equal;
    return hasRoot ? name + " on " + std::string(settingWithId("root").choices()[tuning.root].id) : name;
}

std::vector<std::string> unusualTuning(const Tuning& tuning) {
    const Tuning own;
    std::vector<std::string> lines;
    if (tuning.transpose != own.transpose)
        lines.push_back(std::string("Transposed ") + (tuning.transpose > 0 ? "+" : "") +
                        std::to_string(tuning.transpose));
    if (tuning.temperament != own.temperament)
        lines.push_back(temperamentName(tuning));
    if (tuning.pitchHz != own.pitchHz)
        lines.push_back("A = " + formatFixed(tuning.pitchHz, 1) + " Hz");
    if (tuning.detuneCents != own.detuneCents)
        lines.push_back("Detuned " + formatFixed(tuning.detuneCents, 1) + " cents");
    return lines;
}

std::vector<std::string> unusualTransfers(const Console& console) {
    const auto& manuals = console.organ.manuals;
    std::vector<std::string> lines;
    for (int keyboard = 0; keyboard < countOf(manuals); ++keyboard)
        if (const int division = console.registration.divisionOf(keyboard); division != keyboard)
            lines.push_back(manuals[keyboard].name + " plays " + manuals[division].name);
    return lines;
}

std::vector<std::string> unseenCouplers(const Console& console) {
    std::vector<std::string> lines;
    for (const int coupler : addedCouplers(console.organ))
        if (console.registration.isOn(coupler) && !console.registration.fittings.shows(coupler))
            lines.push_back(drawstopOf(console.organ, addedCouplerAt(console.organ, coupler)).name);
    return lines;
}

std::vector<std::string> allThatIsUnusual(const Console& console, const Performance& performance) {
    std::vector<std::string> lines;
    if (constexpr double faint = 0.1; performance.volume < faint)
        lines.push_back("Volume " + formatFixed(100 * performance.volume, 0) + " %");
    Tuning untransposed = performance.tuning; // the sign has few lines, and a transposition matters most
    untransposed.transpose = 0;
    for (const auto& more : {unusualTuning({.transpose = performance.tuning.transpose}),
                             unusualTransfers(console), unseenCouplers(console), unusualTuning(untransposed)})
        lines.insert(lines.end(), more.begin(), more.end());
    return lines;
}

std::vector<int> shownCouplers(const Console& console) {
    std::vector<int> controls = addedCouplers(console.organ);
    std::erase_if(controls, [&](int control) { return !console.registration.fittings.shows(control); });
    return controls;
}

std::string faceOfTransfer(const Console& console, MidiTarget piston) {
    const int division = console.handles.transferOf(piston).division;
    return division != none ? console.organ.manuals[division].name : "Next";
}

std::vector<MidiTarget> transferPistons(const Console& console, int keyboard) {
    std::vector<int> divisions = offeredDivisions(console.organ);
    divisions.push_back(none);
    std::vector<MidiTarget> pistons;
    for (const int division : divisions)
        if (console.organ.manuals.size() > 1)
            pistons.push_back(console.handles.pistonFor({keyboard, division}));
    return pistons;
}

ButtonMarks marksOf(const Console& console, MidiTarget button, int slot) {
    const Registration& registration = console.registration;
    const Piston* built =
        button.kind == MidiTarget::Kind::piston ? &console.organ.pistons[button.index] : nullptr;
    const bool stores = slot != none && (built == nullptr || !(built->cancels || built->isMixers()));
    const bool holds = stores && !registration.combination(slot).empty();
    return {stores && !holds, holds, stores && slot == registration.lastGeneral(),
            button.kind == MidiTarget::Kind::control && registration.isAdded(button.index)};
}

std::string bankedFace(const Console& console, int general) {
    return console.handles.text({MidiTarget::Kind::label, Setter::bankLabel}) + std::to_string(general + 1);
}

std::string setCaption(const Registration& registration) {
    constexpr std::array modes{"", " scope", " scoped"};
    return std::string("Set") + modes[static_cast<std::size_t>(registration.storing.load())] +
           (registration.storesAll ? " full" : "");
}

std::string explainStoring(const Registration& registration) {
    constexpr std::array modes{
        "Regular: a piston stores every stop, on or off. To make one that moves only some stops, draw just "
        "those, choose Scope and set it. Then choose Scoped and set it again.",
        "Scope: the stops that are drawn now become the only ones that the piston moves. Set it, and then "
        "choose Scoped to store how they should stand.",
        "Scoped: a piston stores only the stops of its scope, and leaves all the others alone when it is "
        "pressed."};
    return std::string(modes[static_cast<std::size_t>(registration.storing.load())]) +
           (registration.storesAll ? " Full also stores what the builder leaves out of pistons." : "") +
           (registration.fittings.storesTransfers() && registration.storing == Registration::Storing::regular
                ? " Generals and frames also store which division each keyboard plays."
                : "");
}

std::string explainCrescendo(const Setter& setter) {
    return std::string("The pedal passes through 32 steps. To store one, draw its stops, press Set and then "
                       "the step. Empty steps change nothing. ") +
           (setter.adds[setter.programme]
                ? "With Adds on, the steps sound on top of the stops that you have drawn, and shutting the "
                  "pedal takes them away again."
                : "With Adds off, each step moves the stops as a general does, so store a quiet first step.");
}

} // namespace pallet
