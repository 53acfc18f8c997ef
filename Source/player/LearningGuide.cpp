#include "player/LearningGuide.h"

namespace pallet {

std::shared_ptr<LiveConsole> LearningGuide::follow() {
    mutex.assertHeld();
    auto console = loft.console();
    if (followed.lock() != console) {
        setUp.reset();
        lampOffer.reset();
        followed = console;
    }
    return console;
}

void LearningGuide::keepUpSetUp() {
    question = setUp ? setUp->keepUp() : "";
    if (question.empty())
        endSetUp();
}

void LearningGuide::endSetUp() {
    if (setUp)
        lastSetUp = setUp->forEveryOrgan();
    setUp.reset();
}

void LearningGuide::tick(double nowSeconds) {
    const std::scoped_lock lock(mutex);
    const auto console = follow();
    console->midi.digest(nowSeconds);
    keepUpSetUp();
    if (const auto learnt = console->midi.takeLearnt();
        learnt && learnt->first.kind == MidiTarget::Kind::control && !learnt->second.front().device.empty())
        lampOffer = learnt->first;
}

Prompt LearningGuide::prompt() const {
    using Act = Prompt::Act;
    const auto task = loft.console()->midi.watch.task();
    const std::scoped_lock lock(mutex);
    if (setUp)
        return {Prompt::Topic::learning,
                question,
                {{"I have none", Act::skipPart}, {"Finish", Act::stopLearning}}};
    if (task.target != MidiTarget{}) {
        constexpr std::array questions{"Press a key on the keyboard that should play this division.",
                                       "Press the lowest key of the range, and then the highest.",
                                       "Shut the shoe, and then open it fully.",
                                       "Turn the stop on at the console, and then off.", "Press the piston."};
        return {Prompt::Topic::learning,
                task.target.kind == MidiTarget::Kind::dial
                    ? "Move the knob or pedal from its lowest place to its highest."
                    : questions[static_cast<std::size_t>(task.lesson)],
                {{"Cancel", Act::stopLearning}}};
    }
    if (lampOffer)
        return {Prompt::Topic::learning,
                "Learnt. Should its lamp or its drawstop follow the organ too?",
                {{"Yes", Act::acceptLamp}, {"No", Act::declineLamp}}};
    return {};
}

void LearningGuide::startSetUp() {
    const std::scoped_lock lock(mutex);
    setUp.emplace(files, keeper, follow());
    keepUpSetUp();
}

LearningGuide::SetUpView LearningGuide::setUpView() const {
    const auto console = loft.console();
    const std::scoped_lock lock(mutex);
    if (setUp)
        return {question, setUp->canGoBack(), false, setUp->parts()};
    return {{}, false, lastSetUp.has_value(), consoleParts(*console, lastSetUp.value_or(NamedBindings()))};
}

void LearningGuide::stepBack() {
    const std::scoped_lock lock(mutex);
    if (setUp)
        setUp->back();
    keepUpSetUp();
}

void LearningGuide::skipPart() {
    const std::scoped_lock lock(mutex);
    if (setUp)
        setUp->skip();
    keepUpSetUp();
}

void LearningGuide::stop() {
    const std::scoped_lock lock(mutex);
    follow()->midi.learn({});
    endSetUp();
}

void LearningGuide::answerLampOffer(bool wanted) {
    const std::scoped_lock lock(mutex);
    const auto console = follow();
    if (lampOffer && wanted)
        console->midi.bind(*lampOffer, matchingOutputs(console->midi.bindingsOf(*lampOffer)), MidiMap::out);
    lampOffer.reset();
}

} // namespace pallet
