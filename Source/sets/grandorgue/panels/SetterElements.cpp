#include "console/Dials.h"
#include "console/Setter.h"
#include "sets/grandorgue/panels/PanelListing.h"

namespace pallet::definition {
namespace {

/// By their types, in small letters.
std::map<std::string, Appearance> setterTypes(const Organ& organ) {
    using Look = PanelElement::Kind;
    using Kind = MidiTarget::Kind;
    std::map<std::string, Appearance> types;
    const auto add = [&](const std::string& type, Look look, const std::string& caption, MidiTarget target,
                         Command command = {}) {
        types.try_emplace(lowerAscii(type), Appearance{look, {}, type, caption, target, command});
    };
    for (const auto& [type, caption, button] :
         std::initializer_list<std::tuple<const char*, const char*, int>>{
             {"Full", "Full", Setter::full},
             {"Regular", "Regular", Setter::regular},
             {"Scope", "Scope", Setter::scope},
             {"Scoped", "Scoped", Setter::scoped},
             {"Insert", "Insert", Setter::insert},
             {"Delete", "Delete", Setter::erase},
             {"GeneralPrev", "Prev", Setter::previousBank},
             {"GeneralNext", "Next", Setter::nextBank},
             {"Prev", "Previous", Setter::previous},
             {"Next", "Next", Setter::next},
             {"Current", "Current", Setter::current},
             {"Home", "000", Setter::home},
             {"CrescendoPrev", "<", Setter::previousStep},
             {"CrescendoNext", ">", Setter::nextStep},
             {"CrescendoCurrent", "Current", Setter::currentStep},
             {"CrescendoOverride", "Override", Setter::crescendoAdds},
             {"PrevFile", "Prev file", Setter::browsePrevious},
             {"NextFile", "Next file", Setter::browseNext},
             {"LoadFile", "Load file", Setter::loadFile},
             {"SaveFile", "Save file", Setter::saveFile}})
        add(type, Look::drawstop, caption, {Kind::button, button});
    add("Set", Look::drawstop, "Set", {Kind::set});
    add("GC", Look::drawstop, "G.C.", {Kind::cancel});
    add("Swell", Look::enclosure, "Crescendo", {Kind::crescendo});
    add("PanicButton", Look::piston, "Panic", {Kind::panic});
    add("ExitGO", Look::piston, "Exit", {});
    for (int button = Setter::back1; const int stride : {-1, 1, -10, 10, -100, 100}) {
        const auto size = std::to_string(std::abs(stride)), type = (stride < 0 ? "M" : "P") + size,
                   caption = (stride < 0 ? "-" : "+") + size;
        add(type, Look::drawstop, caption, {Kind::button, button++});
        add("Pitch" + type, Look::drawstop, caption,
            {Kind::dialButton, Dials::buttonFor(Dials::pitch, stride)});
    }
    for (const int step : {-1, 1}) {
        add(step < 0 ? "TemperamentPrev" : "TemperamentNext", Look::drawstop, step < 0 ? "<" : ">",
            {Kind::dialButton, Dials::buttonFor(Dials::temperament, step)});
        add(step < 0 ? "TransposeDown" : "TransposeUp", Look::drawstop, step < 0 ? "-" : "+",
            {Kind::dialButton, Dials::buttonFor(Dials::transposer, step)});
    }
    for (int digit = 0; digit < 10; ++digit)
        add("L" + std::to_string(digit), Look::drawstop, "__" + std::to_string(digit),
            {Kind::button, Setter::digit0 + digit});
    for (int programme = 0; programme < Slots::programmes; ++programme) {
        const std::string letter(1, static_cast<char>('A' + programme));
        add("Crescendo" + letter, Look::drawstop, letter, {Kind::button, Setter::programmeA + programme});
    }
    for (int general = 0; general < Slots::generals; ++general)
        add("General" + threeDigits(general + 1).substr(1), Look::piston, std::to_string(general + 1),
            {Kind::general, general});
    for (int number = 0; number <= countOf(organ.manuals); ++number) {
        const int manual = organ.manualIndex(number), first = manual * Setter::divisionalButtons;
        if (manual == none)
            continue;
        const std::string stem = numbered("Setter", number) + "Divisional";
        for (int piston = 0; piston < Slots::divisionals; ++piston)
            add(numbered(stem, piston), Look::piston, std::to_string(piston + 1),
                {Kind::divisional, first + piston});
        add(stem + "PrevBank", Look::piston, "-", {Kind::divisional, first + Setter::previousDivisionalBank});
        add(stem + "NextBank", Look::piston, "+",
            {Kind::divisional, first + Setter::previousDivisionalBank + 1});
        add(stem + "Bank", Look::label, "", {}, {Command::Kind::divisionalBank, manual});
    }
    for (const auto& [type, label] : {std::pair("SequencerLabel", Setter::frameLabel),
                                      {"Label", Setter::frameLabel},
                                      {"GeneralLabel", Setter::bankLabel},
                                      {"CrescendoLabel", Setter::stepLabel}})
        add(type, Look::label, "", {Kind::label, label});
    for (const auto& [type, dial] : {std::pair("PitchLabel", Dials::pitch),
                                     {"TemperamentLabel", Dials::temperament},
                                     {"TransposeLabel", Dials::transposer}})
        add(type, Look::label, "", {Kind::dialLabel, dial});
    add("CurrFileName", Look::label, "", {}, {Command::Kind::fileName});
    return types;
}

} // namespace

SetterElements::SetterElements(const Organ& organ) : types(setterTypes(organ)) {}

Appearance SetterElements::operator()(DisplayKeys keys) const {
    const std::string type = keys.text("Type");
    const auto known = types.find(lowerAscii(type));
    Appearance appearance =
        known != types.end() ? known->second : Appearance{PanelElement::Kind::drawstop, {}, type, type};
    appearance.keys = keys;
    return appearance;
}

} // namespace pallet::definition
