#include "ui/console/Learnable.h"

#include "plugin/Strings.h"

namespace pallet::ui {
namespace {

void addKeyboardItems(juce::PopupMenu& menu, const std::shared_ptr<LiveConsole>& console, int manual) {
    const auto channels = console->midi.channelsOf(manual);
    juce::PopupMenu list;
    for (int channel = 0; channel < midiChannels; ++channel) {
        const auto toggled = static_cast<std::uint16_t>(channels ^ 1U << channel);
        list.addItem("Channel " + juce::String(channel + 1), true, toggled < channels,
                     [=] { console->midi.setChannels(manual, toggled); });
    }
    menu.addSubMenu("MIDI channels", list);
    const auto usual = console->midi.usualChannels(manual);
    menu.addItem("Back to the usual channel", channels != usual, false,
                 [=] { console->midi.setChannels(manual, usual); });
}

/// What can be changed about one binding.
juce::PopupMenu bindingMenu(const std::shared_ptr<LiveConsole>& console, MidiTarget target, MidiMap::Way way,
                            std::size_t index) {
    const MidiBindings all = console->midi.bindingsOf(target, way);
    const MidiBinding& now = all[index];
    juce::PopupMenu menu;
    const auto offer = [&](const juce::String& name, bool ticked,
                           const std::function<void(MidiBinding&)>& change) {
        MidiBindings changed = all;
        change(changed[index]);
        menu.addItem(name, true, ticked, [=] { console->midi.bind(target, changed, way); });
    };
    const auto offerRule = [&](const juce::String& name, Rule rule) {
        offer(name, now.rule == rule, [&](MidiBinding& each) { each.rule = rule; });
    };
    if (target.kind == MidiTarget::Kind::keyboard) {
        for (const int shift : {12, 1, -1, -12})
            offer(juce::String("Shift ") + (shift % 12 == 0 ? "an octave " : "a semitone ") +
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
    if (!now.device.empty())
        offer("Any device", false, [](MidiBinding& each) { each.device.clear(); });
    MidiBindings others = all;
    others.erase(others.begin() + static_cast<std::ptrdiff_t>(index));
    menu.addItem("Forget", [=] { console->midi.bind(target, others, way); });
    return menu;
}

void addBindingItems(juce::PopupMenu& menu, const std::shared_ptr<LiveConsole>& console, MidiTarget target) {
    constexpr std::size_t mostListed = 12;
    for (const auto way : {MidiMap::in, MidiMap::out}) {
        const MidiBindings all = console->midi.bindingsOf(target, way);
        for (std::size_t index = 0; index < std::min(all.size(), mostListed); ++index)
            menu.addSubMenu((way == MidiMap::in ? "From " : "To ") + shown(all[index].description()),
                            bindingMenu(console, target, way, index));
    }
    const MidiBindings outputs = matchingOutputs(console->midi.bindingsOf(target));
    if (!outputs.empty() && outputs != console->midi.bindingsOf(target, MidiMap::out))
        menu.addItem("Send it back, for a lamp or a moving drawstop",
                     [=] { console->midi.bind(target, outputs, MidiMap::out); });
}

void addDisplayItems(juce::PopupMenu& menu, const std::shared_ptr<LiveConsole>& console, MidiTarget target) {
    for (const auto& kind : {std::pair(Sender::lcd, "Show on an LCD for GrandOrgue"),
                             std::pair(Sender::lcdLowFirst, "Show on an LCD for Hauptwerk"),
                             std::pair(Sender::statusText, "Send as status text")}) {
        juce::PopupMenu numbers;
        for (int number = 0; number < 16; ++number)
            numbers.addItem("Number " + juce::String(number), [=] {
                console->midi.bind(target, {{kind.first, 0, number, Rule::text, 1}}, MidiMap::out);
            });
        menu.addSubMenu(kind.second, numbers);
    }
}

} // namespace

std::vector<int> topToBottom(const Organ& organ) {
    std::vector<int> order(organ.manuals.size());
    std::iota(order.rbegin(), order.rend(), 0);
    std::ranges::stable_partition(order, [&](int manual) { return !organ.manuals[manual].pedal; });
    return order;
}

void showLearnMenu(juce::Component& control, const std::shared_ptr<LiveConsole>& console, MidiTarget target) {
    if (target.kind == MidiTarget::Kind::nothing)
        return;
    const bool keyboard = target.kind == MidiTarget::Kind::keyboard;
    juce::PopupMenu menu;
    menu.setLookAndFeel(&control.getLookAndFeel());
    menu.addSectionHeader(control.getTitle());
    if (target.kind == MidiTarget::Kind::label) {
        addDisplayItems(menu, console, target);
    } else {
        menu.addItem("Learn", [=] { console->midi.learn(target); });
        menu.addItem("Learn another as well", [=] { console->midi.learn(target, true); });
    }
    if (keyboard) {
        menu.addItem("Learn a range of keys, for a split", [=] { console->midi.learn(target, false, true); });
        addKeyboardItems(menu, console, target.index);
    }
    addBindingItems(menu, console, target);
    if (target.kind == MidiTarget::Kind::swell)
        for (const bool isBox : {true, false})
            menu.addItem(isBox ? "A swell box: controller 11 moves it"
                               : "A level slider: controller 11 leaves it",
                         true, console->midi.isSwellBox(target.index) == isBox,
                         [=] { console->midi.setSwellBox(target.index, isBox); });
    auto options = juce::PopupMenu::Options()
                       .withTargetComponent(control)
                       .withDeletionCheck(control)
                       .withStandardItemHeight(30);
    menu.showMenuAsync(keyboard ? options.withTargetScreenArea(control.getScreenBounds().withWidth(100))
                                : options);
}

} // namespace pallet::ui
