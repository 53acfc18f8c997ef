#include "plugin/Parameters.h"

#include "base/Numbers.h"
#include "plugin/Strings.h"

namespace pallet {
namespace {

/// Hosts store a share of the range, so the range has room for temperaments to come.
constexpr int temperamentSlots = 32;
constexpr int lastFrame = Slots::frames - 1, lastStep = Slots::steps - 1;

juce::ParameterID stableId(const juce::String& id) {
    return {id, 1};
}

/// A float parameter as the decimal that was meant, so that 440 Hz is exact and needs no resampling.
double exact(float value, double steps) {
    return std::round(value * steps) / steps;
}

juce::String temperamentName(int index, int /*mostCharacters*/) {
    return index < countOf(temperaments()) ? shown(temperaments()[index].name)
                                           : "Spare " + juce::String(index);
}

int temperamentNamed(const juce::String& text) {
    for (int index = 0; index < temperamentSlots; ++index)
        if (text == temperamentName(index, 0))
            return index;
    return Tuning::original;
}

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

juce::AudioParameterFloat* addAmount(juce::AudioProcessor& owner, const char* id, const char* name,
                                     double low, double high, double usual, const char* unit) {
    return addTo<juce::AudioParameterFloat>(
        owner, stableId(id), name,
        juce::NormalisableRange(static_cast<float>(low), static_cast<float>(high), 0.1f),
        static_cast<float>(usual), juce::AudioParameterFloatAttributes().withLabel(unit));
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

Parameters::Parameters(juce::AudioProcessor& owner, const LiveConsole& first) {
    const Performance usual;
    const auto mostTranspose = static_cast<int>(settingWithId("transpose").range.high);
    gain = addAmount(owner, "gain", "Gain", settingWithId("gain").range.low, settingWithId("gain").range.high,
                     usual.gainDb, "dB");
    temperament = addTo<juce::AudioParameterInt>(owner, stableId("temperament"), "Temperament", 0,
                                                 temperamentSlots - 1, Tuning::original,
                                                 juce::AudioParameterIntAttributes()
                                                     .withStringFromValueFunction(temperamentName)
                                                     .withValueFromStringFunction(temperamentNamed));
    pitch = addAmount(owner, "pitch", "Pitch of A", settingWithId("pitch").range.low,
                      settingWithId("pitch").range.high, usual.tuning.pitchHz, "Hz");
    transpose = addTo<juce::AudioParameterInt>(owner, stableId("transpose"), "Transpose", -mostTranspose,
                                               mostTranspose, 0);
    alignment = addTo<juce::AudioParameterChoice>(owner, stableId("alignment"), "Release alignment",
                                                  juce::StringArray{"Best", "Table", "Off"}, 0);
    reverb = addAmount(owner, "reverb", "Reverb", 0, 100, 0, "%");
    for (int slot = 1; slot <= HostSlots::swellCount; ++slot)
        swells.push_back(addTo<SlotParameter>(owner, "swell" + juce::String(slot),
                                              "Swell " + juce::String(slot), false, 1.0f));
    for (int slot = 1; slot <= HostSlots::stopCount; ++slot)
        stops.push_back(addTo<SlotParameter>(owner, "stop" + juce::String(slot), "Stop " + juce::String(slot),
                                             true, stopPosition(first, slot - 1)));
    frame = addTo<SlotParameter>(owner, "frame", "Stepper frame", false, 0.0f, lastFrame);
    crescendo = addTo<SlotParameter>(owner, "crescendo", "Crescendo", false, 0.0f, lastStep);
}

Performance Parameters::performance() const {
    const int tempered = temperament->get() < countOf(temperaments()) ? temperament->get() : Tuning::original;
    return {exact(*gain, 10),
            static_cast<Alignment>(alignment->getIndex()),
            {tempered, exact(*pitch, 10), *transpose},
            sustain,
            setsOwnFades ? Fades::set : Fades::measured,
            highQuality ? Quality::high : Quality::standard};
}

double Parameters::reverbAmount() const {
    return std::round(*reverb * 10) / 1000.0;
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

void Parameters::save(Session& session, const LiveConsole* console) const {
    session.settings.performance = performance();
    session.settings.reverb = reverbAmount();
    for (int slot = 0; slot < countOf(swells); ++slot) {
        const bool inUse = console != nullptr && slot < countOf(console->organ.enclosures);
        session.slots.swells[slot] =
            exact(inUse ? console->registration.swell(slot) : swells[slot]->getValue(), 1e4);
    }
    for (int slot = 0; slot < countOf(stops); ++slot) {
        const bool inUse = console != nullptr && slot < countOf(console->organ.drawstops);
        if ((inUse ? stopPosition(*console, slot) : stops[slot]->getValue()) >= 0.5f)
            session.slots.drawn.insert(slot);
    }
}

void Parameters::restore(const Session& session) {
    const auto set = [](juce::RangedAudioParameter* parameter, double value) {
        parameter->setValueNotifyingHost(parameter->convertTo0to1(static_cast<float>(value)));
    };
    const Tuning& tuning = session.settings.performance.tuning;
    sustain = session.settings.performance.sustain;
    setsOwnFades = session.settings.performance.fades == Fades::set;
    highQuality = session.settings.performance.quality == Quality::high;
    set(gain, session.settings.performance.gainDb);
    set(alignment, static_cast<int>(session.settings.performance.alignment));
    set(temperament, tuning.temperament);
    set(pitch, tuning.pitchHz);
    set(transpose, tuning.transpose);
    set(reverb, 100 * session.settings.reverb);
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
