#include "player/LearnMenu.h"

#include "player/Readouts.h"

namespace pallet {
namespace {

using Menu = std::vector<MenuItem>;

void addKeyboardItems(Menu& menu, const std::shared_ptr<Console>& console, int manual) {
    const auto channels = console->midi.channelsOf(manual);
    Menu list;
    for (int channel = 0; channel < midiChannels; ++channel) {
        const auto toggled = static_cast<std::uint16_t>(channels ^ 1U << channel);
        list.push_back({"Channel " + std::to_string(channel + 1),
                        [=] { console->midi.setChannels(manual, toggled); }, toggled < channels});
    }
    menu.push_back({.label = "MIDI channels", .items = std::move(list)});
    const auto usual = console->midi.usualChannels(manual);
    menu.push_back({.label = "Back to the usual channel",
                    .act = [=] { console->midi.setChannels(manual, usual); },
                    .enabled = channels != usual});
}

void addTransferItems(Menu& menu, const std::shared_ptr<Console>& console, int keyboard) {
    Menu divisions;
    for (const MidiTarget piston : transferPistons(*console, keyboard))
        if (console->handles.transferOf(piston).division != none)
            divisions.push_back({faceOfTransfer(*console, piston),
                                 [=] { console->handles.touch(piston, Handles::Touch::on); },
                                 console->handles.isLit(piston)});
    if (!divisions.empty())
        menu.push_back({.label = "This keyboard plays", .items = std::move(divisions)});
}

void addDialItems(Menu& menu, const std::shared_ptr<Console>& console, int dial) {
    for (int button = 0; button < countOf(Dials::buttons()); ++button)
        if (const Dials::Button& own = Dials::buttons()[button]; own.dial == dial)
            menu.push_back({.label = std::string("A piston for ") + own.name,
                            .items = learnMenu(console, {MidiTarget::Kind::dialButton, button})});
    menu.push_back({.label = "A display", .items = learnMenu(console, {MidiTarget::Kind::dialLabel, dial})});
}

void addBindingItems(Menu& menu, const std::shared_ptr<Console>& console, MidiTarget target) {
    constexpr std::size_t mostListed = 12;
    for (const auto way : {MidiMap::in, MidiMap::out}) {
        const MidiBindings all = console->midi.bindingsOf(target, way);
        for (std::size_t index = 0; index < std::min(all.size(), mostListed); ++index)
            menu.push_back({.label = (way == MidiMap::in ? "From " : "To ") + all[index].description(),
                            .items = bindingMenu(console, target, way, all, index)});
    }
    const MidiBindings outputs = matchingOutputs(console->midi.bindingsOf(target));
    if (!outputs.empty() && outputs != console->midi.bindingsOf(target, MidiMap::out))
        menu.push_back({"Send it back, for a lamp or a moving drawstop",
                        [=] { console->midi.bind(target, outputs, MidiMap::out); }});
}

void addDisplayItems(Menu& menu, const std::shared_ptr<Console>& console, MidiTarget target) {
    for (const auto& kind : {std::pair(Sender::lcd, "Show on an LCD for GrandOrgue"),
                             std::pair(Sender::lcdLowFirst, "Show on an LCD for Hauptwerk"),
                             std::pair(Sender::statusText, "Send as status text")}) {
        Menu numbers;
        for (int number = 0; number < 16; ++number) {
            const MidiBindings display{{kind.first, 0, number, Rule::text, 1}};
            numbers.push_back({"Number " + std::to_string(number),
                               [=] { console->midi.bind(target, display, MidiMap::out); }});
        }
        menu.push_back({.label = kind.second, .items = std::move(numbers)});
    }
}

} // namespace

Menu bindingMenu(const std::shared_ptr<Console>& console, MidiTarget target, MidiMap::Way way,
                 const MidiBindings& all, std::size_t index) {
    const MidiBinding& now = all[index];
    Menu menu;
    const auto offer = [&](const std::string& label, bool ticked,
                           const std::function<void(MidiBinding&)>& change) {
        MidiBindings changed = all;
        change(changed[index]);
        menu.push_back({label, [=] { console->midi.bind(target, changed, way); }, ticked});
    };
    const auto offerRule = [&](const std::string& label, Rule rule) {
        offer(label, now.rule == rule, [&](MidiBinding& each) { each.rule = rule; });
    };
    if (target.kind == MidiTarget::Kind::keyboard) {
        for (const int shift : {12, 1, -1, -12})
            offer(std::string("Shift ") + (shift % 12 == 0 ? "an octave " : "a semitone ") +
                      (shift > 0 ? "up" : "down"),
                  false, [&](MidiBinding& each) { each.shift += shift; });
        offerRule("With velocity", Rule::keys);
        offerRule("Without velocity", Rule::evenKeys);
        offerRule("With a short octave", Rule::shortOctave);
    } else if (now.rule == Rule::sweep || now.rule == Rule::follow) {
        offer("Reversed", now.low > now.high, [](MidiBinding& each) { std::swap(each.low, each.high); });
    }
    if (way == MidiMap::in && now.rule <= Rule::toggleOnHigh && now.low < now.high) {
        offerRule("Momentary: on while it is held", Rule::follow);
        offerRule("Toggle: each press changes it", Rule::toggleOnHigh);
    }
    if (way == MidiMap::in && now.toggles())
        offer("Ignore a bounce of 100 ms", now.debounceMs > 0,
              [](MidiBinding& each) { each.debounceMs = each.debounceMs > 0 ? 0 : 100; });
    if (way == MidiMap::in && Handles::canLatch(target))
        offer("Stays on until it is turned off", now.latches,
              [](MidiBinding& each) { each.latches = !each.latches; });
    if (!now.device.empty())
        offer("Any device", false, [](MidiBinding& each) { each.device.clear(); });
    MidiBindings others = all;
    others.erase(others.begin() + static_cast<std::ptrdiff_t>(index));
    menu.push_back({"Forget", [=] { console->midi.bind(target, others, way); }});
    return menu;
}

std::vector<MenuItem> learnMenu(const std::shared_ptr<Console>& console, MidiTarget target) {
    Menu menu;
    if (target.kind == MidiTarget::Kind::nothing)
        return menu;
    if (target.isLabel()) {
        addDisplayItems(menu, console, target);
    } else {
        menu.push_back({target.kind == MidiTarget::Kind::dial ? "Learn a knob or a pedal" : "Learn",
                        [=] { console->midi.learn(target); }});
        menu.push_back({"Learn another as well", [=] { console->midi.learn(target, true); }});
    }
    if (target.kind == MidiTarget::Kind::keyboard) {
        menu.push_back(
            {"Learn a range of keys, for a split", [=] { console->midi.learn(target, false, true); }});
        addKeyboardItems(menu, console, target.index);
    }
    addBindingItems(menu, console, target);
    if (target.kind == MidiTarget::Kind::keyboard)
        addTransferItems(menu, console, target.index);
    if (target.kind == MidiTarget::Kind::dial)
        addDialItems(menu, console, target.index);
    if (target.kind == MidiTarget::Kind::swell)
        for (const bool isBox : {true, false})
            menu.push_back(
                {isBox ? "A swell box: controller 11 moves it" : "A level slider: controller 11 leaves it",
                 [=] { console->midi.setSwellBox(target.index, isBox); },
                 console->midi.isSwellBox(target.index) == isBox});
    return menu;
}

} // namespace pallet
