#include "ui/frame/StatusLine.h"

#include "base/Numbers.h"
#include "ui/Strings.h"

namespace pallet::ui {

StatusLine::StatusLine(Player& played, Desk& desk)
    : player(played), gain(settingWithId("gain"), linkTo(player, settingWithId("gain"), desk)) {
    for (juce::Label* label : {&figures, &gainLabel}) {
        label->setFont(plainFont(14));
        label->setColour(juce::Label::textColourId, colours::muted);
    }
    clip.setTitle("Clip light");
    clip.setTooltip("Lights when the output passes full scale. Press it to put it out.");
    clip.setColour(juce::TextButton::buttonColourId, colours::panel);
    clip.setColour(juce::TextButton::textColourOffId, colours::muted.withAlpha(0.6f));
    clip.setColour(juce::TextButton::buttonOnColourId, colours::reed);
    addAll(*this, {&figures, &gainLabel, &gain.component(), &clip});
    addChildComponent(banner);
    gain.component().setMouseClickGrabsKeyboardFocus(false);
}

void StatusLine::refresh(const LiveConsole& console, const Prompt& prompt) {
    banner.show(prompt);
    figures.setVisible(!banner.isVisible());
    gain.show(player.get(gain.setting));
    constexpr double rangeDb = 60;
    const float peak = player.takePeak();
    if (peak > 1)
        clip.setToggleState(true, juce::dontSendNotification);
    const float now =
        std::clamp(static_cast<float>(1 + dbFromGain(peak) / rangeDb), std::max(0.0f, level - 0.015f), 1.0f);
    if (std::exchange(level, now) != now)
        repaint(meter);
    if (ticks++ % 10 != 0)
        return;
    const SoundBank& bank = *console.instrument->bank;
    const Strain::Report report = strain.follow(console, steadySeconds());
    figures.setText(shown(counted(console.voices, "voice")) + "    load " +
                        juce::String(juce::roundToInt(100 * player.takeLoad())) + " %    " +
                        shown(formatBytes(bank.memoryBytes() + console.decoderBytes +
                                          console.instrument->panels.pictureBytes())) +
                        "    " + shown(report.brief),
                    juce::dontSendNotification);
    figures.setColour(juce::Label::textColourId, report.heard ? colours::reed : colours::muted);
    figures.setTooltip(shown(report.explained));
}

void StatusLine::paint(juce::Graphics& g) {
    g.setColour(colours::raised);
    g.fillRoundedRectangle(meter.toFloat(), 3);
    g.setColour(colours::coupler);
    g.fillRoundedRectangle(meter.toFloat().withWidth(static_cast<float>(meter.getWidth()) * level), 3);
}

void StatusLine::resized() {
    auto area = getLocalBounds();
    clip.setBounds(area.removeFromRight(48).reduced(0, 4));
    meter = area.removeFromRight(getWidth() / 14).reduced(6, (getHeight() - 8) / 2);
    gain.component().setBounds(area.removeFromRight(std::max(160, getWidth() / 7)));
    gainLabel.setBounds(area.removeFromRight(42));
    figures.setBounds(area);
    banner.setBounds(area.withTrimmedRight(layout::gap));
}

} // namespace pallet::ui
