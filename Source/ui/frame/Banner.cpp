#include "ui/frame/Banner.h"

namespace pallet::ui {

Banner::Banner() {
    addAndMakeVisible(label);
    addChildComponent(more);
    more.setClickingTogglesState(true);
    whole.setColour(juce::Label::backgroundColourId, colours::raised);
    whole.setBorderSize(juce::BorderSize(12));
    for (auto& button : buttons)
        addChildComponent(button);
}

void Banner::show(const Prompt& prompt) {
    if (prompt == present)
        return;
    const juce::String message = shown(prompt.text);
    if (prompt.text != present.text && prompt.isFault)
        juce::AccessibilityHandler::postAnnouncement(message,
                                                     juce::AccessibilityHandler::AnnouncementPriority::high);
    present = prompt;
    for (std::size_t index = 0; index < buttons.size(); ++index) {
        buttons[index].setVisible(index < prompt.answers.size());
        if (index < prompt.answers.size()) {
            buttons[index].setButtonText(shown(prompt.answers[index].label));
            buttons[index].onClick = [this, act = prompt.answers[index].act] { onAnswer(act); };
        }
    }
    setVisible(message.isNotEmpty());
    if (label.say(message))
        more.setToggleState(false, juce::dontSendNotification);
    resized();
    repaint();
}

void Banner::paint(juce::Graphics& g) {
    g.setColour(present.isFault ? colours::reedInk.interpolatedWith(colours::panel, 0.55f)
                                : colours::couplerInk.interpolatedWith(colours::panel, 0.45f));
    g.fillRoundedRectangle(getLocalBounds().toFloat(), 6);
    g.setColour(colours::brass);
    const auto bar = getLocalBounds().removeFromBottom(3).toFloat().reduced(4, 0);
    g.fillRect(bar.withWidth(bar.getWidth() * static_cast<float>(present.fraction)));
}

void Banner::resized() {
    auto area = getLocalBounds().reduced(6, 4);
    for (auto button = buttons.rbegin(); button != buttons.rend(); ++button)
        if (button->isVisible())
            button->setBounds(area.removeFromRight(button->naturalWidth() + 6).withTrimmedLeft(6));
    more.setVisible(label.heightAt(area.getWidth()) > getHeight());
    if (more.isVisible())
        more.setBounds(area.removeFromRight(more.naturalWidth()));
    label.setBounds(area.expanded(0, 4));
    placeWhole();
}

void Banner::setRoomForMore(juce::Component& sheet, layout::Box area) {
    room = area;
    sheet.addChildComponent(whole);
    placeWhole();
}

void Banner::placeWhole() {
    whole.say(label.getText());
    whole.setVisible(isVisible() && more.isVisible() && more.getToggleState());
    whole.setBounds(layout::Box(room).removeFromBottom(whole.heightAt(room.getWidth())));
}

} // namespace pallet::ui
