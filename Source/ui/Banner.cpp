#include "ui/Banner.h"

namespace pallet::ui {

Banner::Banner() {
    label.setFont(plainFont(15));
    addAndMakeVisible(label);
    for (auto& button : buttons)
        addChildComponent(button);
}

void Banner::show(const juce::String& message, std::optional<double> fraction,
                  const std::vector<Action>& actions) {
    for (std::size_t index = 0; index < buttons.size(); ++index) {
        buttons[index].setVisible(index < actions.size());
        if (index < actions.size()) {
            buttons[index].setButtonText(actions[index].name);
            buttons[index].onClick = actions[index].run;
        }
    }
    setVisible(message.isNotEmpty());
    if (message == label.getText() && fraction == progress)
        return;
    if (message != label.getText() && message.isNotEmpty() && !fraction)
        juce::AccessibilityHandler::postAnnouncement(message,
                                                     juce::AccessibilityHandler::AnnouncementPriority::high);
    label.setText(message, juce::dontSendNotification);
    label.setTooltip(message);
    progress = fraction;
    resized();
    repaint();
}

void Banner::paint(juce::Graphics& g) {
    g.setColour(progress ? colours::panel : colours::reedInk.interpolatedWith(colours::panel, 0.55f));
    g.fillRoundedRectangle(getLocalBounds().toFloat(), 6);
    g.setColour(colours::brass);
    const auto bar = getLocalBounds().removeFromBottom(3).toFloat().reduced(4, 0);
    g.fillRect(bar.withWidth(bar.getWidth() * static_cast<float>(progress.value_or(0))));
}

void Banner::resized() {
    auto area = getLocalBounds().reduced(6, 5);
    for (auto button = buttons.rbegin(); button != buttons.rend(); ++button)
        if (button->isVisible())
            button->setBounds(area.removeFromRight(button->naturalWidth() + 6).withTrimmedLeft(6));
    label.setBounds(area.expanded(0, 4));
}

} // namespace pallet::ui
