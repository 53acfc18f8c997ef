#include "plugin/Parameters.h"

#include "base/Numbers.h"
#include "ui/Strings.h"

namespace pallet {
namespace {

constexpr int lastFrame = Slots::frames - 1, lastStep = Slots::steps - 1;

float stopPosition(const LiveConsole& console, std::size_t slot) {
    const auto& drawstops = console.organ.drawstops;
    return slot < drawstops.size() && console.registration.isDrawn(drawstops[slot].control) ? 1 : 0;
}

template <class Parameter, class... Arguments>
Parameter* addTo(juce::AudioProcessor& owner, Arguments&&... arguments) {
    auto parameter = std::make_unique<Parameter>(std::forward<Arguments>(arguments)...);
    owner.addParameter(parameter.get());
    return parameter.release();
}

/// One of JUCE's parameters, which passes each of its values on to the player.
template <class Parameter, class Value>
class SettingParameter final : public Parameter {
public:
    template <class... Arguments>
    SettingParameter(Player& played, const Setting& described, Arguments&&... arguments)
        : Parameter({shown(described.id), described.automated.sinceVersion}, shown(described.name),
                    std::forward<Arguments>(arguments)...),
          player(played), setting(described) {}

private:
    void valueChanged(Value wanted) override {
        player.automate(setting, static_cast<double>(wanted) / setting.unitsInOne);
    }

    Player& player;
    const Setting& setting;
};

juce::RangedAudioParameter* addChoice(juce::AudioProcessor& owner, Player& player, const Setting& setting) {
    juce::StringArray names;
    for (const Setting::Choice& choice : setting.choices())
        names.add(shown(choice.name));
    const auto usual = static_cast<int>(setting.usual);
    if (setting.automated.places == 0)
        return addTo<SettingParameter<juce::AudioParameterChoice, int>>(owner, player, setting, names, usual);
    while (names.size() < setting.automated.places)
        names.add("Spare " + juce::String(names.size()));
    const auto placeOf = [names, usual](const juce::String& name) {
        return names.contains(name) ? names.indexOf(name) : usual;
    };
    return addTo<SettingParameter<juce::AudioParameterInt, int>>(
        owner, player, setting, 0, names.size() - 1, usual,
        juce::AudioParameterIntAttributes()
            .withStringFromValueFunction([names](int place, int /*mostCharacters*/) { return names[place]; })
            .withValueFromStringFunction(placeOf));
}

/// One that is kept more finely than it is shown has its second decimal only when that is not 0.
juce::AudioParameterFloatAttributes wordingOf(const Setting& setting) {
    const auto plain = juce::AudioParameterFloatAttributes().withLabel(shown(setting.unit));
    return setting.shown.step == 0
               ? plain
               : plain.withStringFromValueFunction([](float value, int /*mostCharacters*/) {
                     const juce::String text(value, 2);
                     return text.endsWithChar('0') ? text.dropLastCharacters(1) : text;
                 });
}

juce::RangedAudioParameter* addSetting(juce::AudioProcessor& owner, Player& player, const Setting& setting) {
    const auto inUnits = [&](double value) { return static_cast<float>(value * setting.unitsInOne); };
    const Setting::Range range = setting.range;
    switch (setting.kind) {
    case Setting::Kind::choice: return addChoice(owner, player, setting);
    case Setting::Kind::onOff:
        return addTo<SettingParameter<juce::AudioParameterBool, bool>>(owner, player, setting,
                                                                       setting.usual != 0);
    case Setting::Kind::whole:
        return addTo<SettingParameter<juce::AudioParameterInt, int>>(
            owner, player, setting, static_cast<int>(range.low), static_cast<int>(range.high),
            static_cast<int>(setting.usual));
    default:
        return addTo<SettingParameter<juce::AudioParameterFloat, float>>(
            owner, player, setting,
            juce::NormalisableRange(inUnits(range.low), inUnits(range.high), inUnits(range.step)),
            inUnits(setting.usual), wordingOf(setting));
    }
}

} // namespace

SlotParameter::SlotParameter(const juce::String& id, const juce::String& plainName, bool onOrOff, float usual,
                             int lastPlace)
    : AudioProcessorParameterWithID({id, lastPlace > 0 ? 2 : 1}, plainName), isSwitch(onOrOff),
      last(lastPlace), defaultValue(usual), value(usual) {}

void SlotParameter::setValue(float wanted) {
    request = value = wanted > 0 ? std::min(wanted, 1.0f) : 0;
}

juce::String SlotParameter::getName(int mostCharacters) const {
    const std::scoped_lock lock(nameMutex);
    return (title.isEmpty() ? name : title).substring(0, mostCharacters);
}

juce::String SlotParameter::getText(float shownValue, int /*mostCharacters*/) const {
    if (last > 0)
        return juce::String(juce::roundToInt(static_cast<float>(last) * shownValue));
    return !isSwitch            ? juce::String(juce::roundToInt(100 * shownValue)) + " %"
           : shownValue >= 0.5f ? "Drawn"
                                : "Off";
}

float SlotParameter::getValueForText(const juce::String& text) const {
    if (!isSwitch)
        return std::clamp(text.getFloatValue() / static_cast<float>(last > 0 ? last : 100), 0.0f, 1.0f);
    return text.equalsIgnoreCase("drawn") || text.equalsIgnoreCase("on") || text.getIntValue() != 0 ? 1 : 0;
}

std::optional<float> SlotParameter::takeRequest() {
    const float wanted = request.load(std::memory_order_relaxed) < 0 ? -1 : request.exchange(-1);
    return wanted < 0 ? std::nullopt : std::optional(wanted);
}

void SlotParameter::show(float position, bool byHand) {
    if (byHand && (request >= 0 || (isSwitch ? (value >= 0.5f) == (position >= 0.5f) : value == position)))
        return;
    if (value.exchange(position) == position)
        return;
    if (byHand)
        beginChangeGesture();
    sendValueChangedMessageToListeners(position);
    if (byHand)
        endChangeGesture();
}

void SlotParameter::rename(const juce::String& organsName) {
    const std::scoped_lock lock(nameMutex);
    title = organsName;
}

Parameters::Parameters(juce::AudioProcessor& owner, Player& played) : player(played) {
    const auto first = player.console();
    addSettings(owner, true);
    for (int slot = 1; slot <= HostSlots::swellCount; ++slot)
        swells.push_back(addTo<SlotParameter>(owner, "swell" + juce::String(slot),
                                              "Swell " + juce::String(slot), false, 1.0f));
    for (int slot = 1; slot <= HostSlots::stopCount; ++slot)
        stops.push_back(addTo<SlotParameter>(owner, "stop" + juce::String(slot), "Stop " + juce::String(slot),
                                             true, stopPosition(*first, slot - 1)));
    frame = addTo<SlotParameter>(owner, "frame", "Stepper frame", false, 0.0f, lastFrame);
    crescendo = addTo<SlotParameter>(owner, "crescendo", "Crescendo", false, 0.0f, lastStep);
    addSettings(owner, false); // so that no parameter that hosts know has to move
}

void Parameters::addSettings(juce::AudioProcessor& owner, bool ofFirstVersion) {
    for (const Setting* setting : settingsIn<Settings>())
        if (const int version = setting->automated.sinceVersion; ofFirstVersion ? version == 1 : version > 1)
            settings[setting] = {addSetting(owner, player, *setting)};
}

void Parameters::tellHost(const Setting& setting) {
    juce::RangedAudioParameter& parameter = *settings.at(&setting).parameter;
    parameter.setValueNotifyingHost(
        parameter.convertTo0to1(static_cast<float>(player.get(setting) * setting.unitsInOne)));
}

bool Parameters::show(const Setting& setting) {
    if (!settings.contains(&setting))
        return false;
    const bool wasHeld = settings.at(&setting).held;
    hold(setting, true);
    tellHost(setting);
    hold(setting, wasHeld);
    return true;
}

void Parameters::hold(const Setting& setting, bool held) {
    const auto found = settings.find(&setting);
    if (found == settings.end() || found->second.held == held)
        return;
    found->second.held = held;
    held ? found->second.parameter->beginChangeGesture() : found->second.parameter->endChangeGesture();
}

void Parameters::applyRequests(LiveConsole& console) {
    const Organ& organ = console.organ;
    for (int slot = 0; slot < countOf(swells); ++slot)
        if (const auto wanted = swells[slot]->takeRequest(); wanted && slot < countOf(organ.enclosures))
            console.registration.setSwell(slot, *wanted);
    for (int slot = 0; slot < countOf(stops); ++slot)
        if (const auto wanted = stops[slot]->takeRequest(); wanted && slot < countOf(organ.drawstops))
            console.registration.draw(organ.drawstops[slot].control, *wanted >= 0.5f);
    // A host may say again where they stand, which must not undo what has been drawn since.
    if (const auto wanted = frame->takeRequest();
        wanted && juce::roundToInt(*wanted * lastFrame) != console.setter.frame)
        console.setter.goToFrame(juce::roundToInt(*wanted * lastFrame));
    if (const auto wanted = crescendo->takeRequest())
        console.setter.moveCrescendo(std::round(*wanted * lastStep) / lastStep);
}

void Parameters::follow(const LiveConsole& console, bool byHand) {
    frame->show(static_cast<float>(console.setter.frame) / lastFrame, byHand);
    crescendo->show(console.setter.crescendo(), byHand);
    for (int slot = 0; slot < std::min(countOf(swells), countOf(console.organ.enclosures)); ++slot)
        swells[slot]->show(console.registration.swell(slot), byHand);
    for (std::size_t slot = 0; slot < std::min(stops.size(), console.organ.drawstops.size()); ++slot)
        stops[slot]->show(stopPosition(console, slot), byHand);
}

void Parameters::nameSlots(const Organ& organ) {
    for (std::size_t slot = 0; slot < swells.size(); ++slot)
        swells[slot]->rename(slot < organ.enclosures.size()
                                 ? (organ.enclosures[slot].swellBox ? "Swell: " : "Level: ") +
                                       shown(organ.enclosures[slot].name)
                                 : "");
    for (std::size_t slot = 0; slot < stops.size(); ++slot)
        stops[slot]->rename(slot < organ.drawstops.size() ? shown(organ.drawstops[slot].label) : "");
}

HostSlots Parameters::slots() const {
    HostSlots now;
    for (int slot = 0; slot < countOf(swells); ++slot)
        now.swells[slot] = swells[slot]->getValue();
    for (int slot = 0; slot < countOf(stops); ++slot)
        if (stops[slot]->getValue() >= 0.5f)
            now.drawn.insert(slot);
    return now;
}

void Parameters::restore(const Session& session) {
    for (const auto& [setting, automated] : settings)
        tellHost(*setting);
    const auto put = [](SlotParameter* slot, double position) {
        slot->takeRequest();
        slot->show(static_cast<float>(position), false);
    };
    const auto& places = session.organ.console.places;
    put(frame, places.contains("frame") ? 1.0 * places.at("frame") / lastFrame : 0);
    put(crescendo, places.contains("step") ? 1.0 * std::min(places.at("step"), lastStep) / lastStep : 0);
    for (std::size_t slot = 0; slot < swells.size(); ++slot)
        put(swells[slot], session.slots.swells[slot]);
    for (int slot = 0; slot < countOf(stops); ++slot)
        put(stops[slot], session.slots.drawn.contains(slot) ? 1 : 0);
}

} // namespace pallet
