#include "player/Prompter.h"

#include "base/Text.h"
#include "sets/InstalledSets.h"

namespace pallet {

Prompter::Prompter(Loft& played, LearningGuide& guide, CombinationFiles& named, const UserFiles& userFiles,
                   const Notices& told, bool hasDevices)
    : loft(played), learning(guide), combinations(named), files(userFiles), notices(told),
      needsDevice(hasDevices), lacksDevice(hasDevices),
      offersSetUp(hasDevices && !files.preferences().setUpOffered) {}

Prompt Prompter::aboutOpening(const Loft::Status& status) const {
    using Act = Prompt::Act;
    using Opening = Loft::Status::Phase;
    if (status.phase == Opening::loading) {
        const auto name = status.location == builtinName ? "the built-in organ" : shortName(status.location);
        return {Prompt::Topic::opening,
                "Opening " + name + ": " + lowerAscii(status.message),
                {{"Cancel", Act::cancelOpening}},
                false,
                status.fraction};
    }
    if (status.phase == Opening::unfinished)
        return {Prompt::Topic::opening, status.message, {{"Go on", Act::resumeLoading}}, true};
    Prompt::Answer remedy{"Locate...", pathFromUtf8(status.location).has_extension() ? Act::locateFile
                                                                                     : Act::locateFolder};
    if (status.phase == Opening::tooLarge && status.fits)
        remedy = {status.fits == MemoryMode::compact ? "Load compact" : "Stream it", Act::loadAsFits};
    else if (status.phase == Opening::tooLarge)
        remedy = {"Choose ranks", Act::chooseRanks};
    const Prompt::Answer dismissal{loft.isChosen(*loft.console()) ? "Dismiss" : "Forget that set",
                                   Act::cancelOpening};
    return {Prompt::Topic::opening, status.message, {remedy, dismissal}, true};
}

Prompt Prompter::prompt() const {
    using Act = Prompt::Act;
    using Topic = Prompt::Topic;

    if (const Loft::Status status = loft.status(); status.phase != Loft::Status::Phase::ready) {
        Prompt opening = aboutOpening(status);
        if (!files.fault().empty())
            opening.text.insert(0, "Some work is not saved yet. ");
        return opening;
    }
    if (Prompt lesson = learning.prompt(); lesson.topic != Topic::nothing)
        return lesson;
    if (const std::string fault = files.fault(); !fault.empty())
        return {Topic::unsaved,
                "Not saved yet, and Pallet keeps trying. " + fault,
                {{"Export...", Act::exportWork}},
                true};
    const auto lines = notices.lines();
    const std::size_t read = noticesRead;
    if (const std::scoped_lock lock(mutex);
        !news.empty() && lines.size() <= std::max(read, noticesBeforeNews))
        return {Topic::news, news, {{"OK", Act::dismissNews}}};
    if (read < lines.size()) // it stays until it is dismissed, and must not hide why all is silent
        return {Topic::notice,
                (lacksDevice ? "There is no working audio device. " : "") + lines[read],
                {{"Dismiss", Act::dismissNotice}},
                true};
    if (!combinations.offered().empty())
        return {Topic::offer,
                "GrandOrgue has pistons and MIDI settings for this organ on this computer.",
                {{"Import", Act::importTheirs}, {"Not now", Act::declineImport}}};
    if (lacksDevice)
        return {Topic::device,
                "There is no working audio device, so nothing can be heard. Pallet keeps looking, and lists "
                "what it finds under Devices.",
                {},
                true};
    if (offersSetUp)
        return {Topic::offer,
                "Several keyboards, or swell shoes? Pallet can learn them now, for every organ.",
                {{"Set up", Act::startSetUp}, {"Skip", Act::declineSetUp}}};
    return {};
}

void Prompter::answer(Prompt::Act act) {
    using Act = Prompt::Act;
    using Opening = Loft::Status::Phase;
    Loft::Status status = loft.status();
    switch (act) {
    case Act::locateFile:
    case Act::locateFolder:
    case Act::chooseRanks:
    case Act::exportWork:
    case Act::stopChoosing: break;
    case Act::cancelOpening: return loft.cancel();
    case Act::loadAsFits:
    case Act::resumeLoading:
        status.options.memory = status.fits.value_or(status.options.memory);
        if (status.phase == (act == Act::loadAsFits ? Opening::tooLarge : Opening::unfinished))
            loft.changeOptions(status.options);
        break;
    case Act::skipPart: return learning.skipPart();
    case Act::stopLearning: return learning.stop();
    case Act::acceptLamp:
    case Act::declineLamp: return learning.answerLampOffer(act == Act::acceptLamp);
    case Act::dismissNews: return tell({});
    case Act::dismissNotice: noticesRead = std::min(noticesRead + 1, notices.lines().size()); break;
    case Act::importTheirs:
        if (const fs::path theirs = combinations.offered(); !theirs.empty())
            combinations.import(*loft.console(), theirs);
        break;
    case Act::declineImport: return combinations.offer({});
    case Act::startSetUp:
    case Act::declineSetUp: return answerSetUp(act == Act::startSetUp);
    }
}

void Prompter::tell(const std::string& text) {
    const std::size_t earlier = notices.lines().size();
    const std::scoped_lock lock(mutex);
    noticesBeforeNews = earlier;
    news = text;
    newsSinceSeconds.reset();
}

void Prompter::tick(double nowSeconds) {
    constexpr double shownSeconds = 10;
    const std::scoped_lock lock(mutex);
    newsSinceSeconds = newsSinceSeconds.value_or(nowSeconds);
    if (nowSeconds > *newsSinceSeconds + shownSeconds)
        news.clear();
}

void Prompter::answerSetUp(bool wanted) {
    offersSetUp = false;
    files.changePreferences([](Preferences& preferences) { preferences.setUpOffered = true; });
    if (wanted)
        learning.startSetUp();
}

} // namespace pallet
