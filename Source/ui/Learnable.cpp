#include "ui/Learnable.h"

#include "plugin/Strings.h"

namespace pallet::ui {
namespace {

void addKeyboardItems(juce::PopupMenu& menu, const std::shared_ptr<Console>& console, int manual) {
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

void addBindingItems(juce::PopupMenu& menu, const std::shared_ptr<Console>& console, MidiTarget target) {
    const MidiBinding binding = console->midi.bindingOf(target);
    if (binding.type == 0)
        return;
    const juce::String sender =
        binding.type == MidiMessage::noteOn    ? "note " + shown(noteName(binding.number))
        : binding.type == MidiMessage::program ? "program " + juce::String(binding.number + 1)
                                               : "controller " + juce::String(binding.number);
    if ((target.kind == MidiTarget::Kind::control || target.kind == MidiTarget::Kind::set) &&
        binding.type != MidiMessage::program)
        for (const bool momentary : {false, true})
            menu.addItem(
                momentary ? "Momentary: on while it is held" : "Toggle: each press changes it", true,
                binding.momentary == momentary, [=] {
                    console->midi.bind(target, {binding.type, binding.channel, binding.number, momentary});
                });
    menu.addItem("Forget " + sender + " on channel " + juce::String(binding.channel + 1),
                 [=] { console->midi.bind(target, {}); });
}

} // namespace

std::vector<int> topToBottom(const Organ& organ) {
    std::vector<int> order(organ.manuals.size());
    std::iota(order.rbegin(), order.rend(), 0);
    std::ranges::stable_partition(order, [&](int manual) { return !organ.manuals[manual].pedal; });
    return order;
}

void showLearnMenu(juce::Component& control, const std::shared_ptr<Console>& console, MidiTarget target) {
    const bool keyboard = target.kind == MidiTarget::Kind::keyboard;
    juce::PopupMenu menu;
    menu.setLookAndFeel(&control.getLookAndFeel());
    menu.addSectionHeader(control.getTitle());
    menu.addItem(keyboard ? "Learn: press a key" : "Learn: move a control",
                 [=] { console->midi.learn(target); });
    keyboard ? addKeyboardItems(menu, console, target.index) : addBindingItems(menu, console, target);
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
