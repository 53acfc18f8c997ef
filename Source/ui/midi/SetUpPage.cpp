#include "ui/midi/SetUpPage.h"

namespace pallet::ui {

juce::String describeInputs(const MidiPorts& ports) {
    juce::StringArray names;
    for (const auto& name : ports.inputNames())
        names.add(shown(name));
    return names.isEmpty() ? "No MIDI input is connected. One that is plugged in opens by itself."
                           : "MIDI inputs, all open: " + names.joinIntoString(", ");
}

SetUpPage::SetUpPage(Player& played) : player(played) {
    inputs.setTitle("MIDI inputs");
    question.setTitle("The set-up's question");
    list.paintRow = [this](int row, juce::Graphics& g, layout::Box area) {
        paintPart(view->parts[row], g, area);
    };
    list.nameOfRow = [this](int row) {
        const ConsolePart& part = view->parts[row];
        return shown(part.title + ", " + part.works + ", " + part.source);
    };
    addAll(*this, {&inputs, &question, &start, &back, &skip, &finish, &list});
}

void SetUpPage::paintPart(const ConsolePart& part, juce::Graphics& g, layout::Box area) const {
    if (part.isAsked)
        g.fillAll(colours::brass);
    const auto colour = [&](bool isStrong) {
        return part.isAsked ? colours::ink : isStrong ? colours::ivory : colours::muted;
    };
    drawCell(g, shown(part.title), layout::left(area, 100), colour(true));
    drawCell(g, part.works.empty() ? "Not on this organ" : shown(part.works), layout::left(area, 200),
             colour(!part.works.empty()), engravedFont(16));
    drawCell(g, part.isAsked ? "Waiting for you..." : shown(part.source), area, colour(part.isLearnt));
}

void SetUpPage::refresh() {
    const MidiPorts& ports = *player.midiPorts();
    if (inputs.say(describeInputs(ports)))
        inputs.setColour(juce::Label::textColourId,
                         ports.inputNames().empty() ? colours::reed : colours::muted);
    const LearningGuide::SetUpView now = player.guide().setUpView();
    if (std::exchange(view, now) == now)
        return;
    const bool asks = !now.question.empty();
    question.say(asks         ? shown(now.question)
                 : now.hasRun ? "The set-up is over. This is how your console now plays this organ; what was "
                                "learnt holds for other organs too."
                              : "Pallet asks for each of your keyboards and shoes in turn, once, for every "
                                "organ. This is how they play now.");
    start.setVisible(!asks);
    for (PushButton* button : {&back, &skip, &finish})
        button->setVisible(asks);
    back.setEnabled(now.canGoBack);
    list.setCount(countOf(now.parts));
}

void SetUpPage::resized() {
    auto area = getLocalBounds();
    inputs.setBounds(layout::top(area));
    question.setBounds(layout::top(area, 56));
    auto buttons = layout::top(area, 40);
    layout::fromRight(buttons, {&start}); // apart, so that a second press on the last answer starts nothing
    for (PushButton* button : {&back, &skip, &finish})
        button->setBounds(layout::left(buttons, 120));
    list.setBounds(area);
}

} // namespace pallet::ui
