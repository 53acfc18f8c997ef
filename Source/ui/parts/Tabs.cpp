#include "ui/parts/Tabs.h"

namespace pallet::ui {

void Tabs::Tab::paintOverChildren(juce::Graphics& g) {
    g.setColour(colours::brass);
    if (hasDot)
        g.fillEllipse(static_cast<float>(getWidth()) - 11, 5, 7, 7);
}

Tabs::Tabs(Bar where, std::initializer_list<const char*> names) : place(where) {
    for (const char* name : names) {
        Tab& tab = tabs.emplace_back(name);
        tab.onClick = [this, &tab] { choose(tab); };
        tab.lookLikeTab();
        row.addChildComponent(tab);
    }
    choose(tabs.front());
    if (place != Bar::elsewhere)
        addAndMakeVisible(row);
}

Tabs::Tab& Tabs::named(const juce::String& name) {
    return *std::ranges::find(tabs, name, &Tab::getName);
}

void Tabs::put(const juce::String& name, Page& page) {
    Tab& tab = named(name);
    tab.page = &page;
    tab.setVisible(true);
    addChildComponent(page);
    page.setVisible(&tab == chosen);
    resized();
    if (&tab == chosen && isEntered)
        page.enter();
}

void Tabs::choose(Tab& tab) {
    if (&tab == chosen)
        return;
    const bool wasEntered = isEntered;
    Tabs::leave();
    if (chosen != nullptr && chosen->page != nullptr) // or JUCE would pass it to some other control
        chosen->page->giveAwayKeyboardFocus();
    chosen = &tab;
    for (Tab& each : tabs) {
        each.setToggleState(&each == chosen, juce::dontSendNotification);
        if (each.page != nullptr)
            each.page->setVisible(&each == chosen);
    }
    if (wasEntered) {
        Tabs::enter();
        Tabs::refresh();
    }
}

bool Tabs::turnTo(const juce::String& name) {
    for (Tab& tab : tabs) {
        auto* inner = dynamic_cast<Tabs*>(tab.page.getComponent());
        if (tab.page != nullptr && (tab.getName() == name || (inner != nullptr && inner->turnTo(name)))) {
            choose(tab);
            return true;
        }
    }
    return false;
}

bool Tabs::shows(const juce::String& name) const {
    const auto* inner = dynamic_cast<const Tabs*>(chosen->page.getComponent());
    return chosen->getName() == name || (inner != nullptr && inner->shows(name));
}

void Tabs::mark(const juce::String& name, bool hasDot, const juce::String& words) {
    Tab& tab = named(name);
    tab.setButtonText(words.isEmpty() ? name : words);
    if (std::exchange(tab.hasDot, hasDot) != hasDot)
        tab.repaint();
}

void Tabs::share(juce::Component& part) {
    sharer = &part;
    addAndMakeVisible(part);
}

int Tabs::barWidth() const {
    int width = 0;
    for (const Tab& tab : tabs)
        width += tab.isVisible() ? tab.naturalWidth() : 0;
    return width;
}

void Tabs::refresh() {
    if (chosen->page != nullptr)
        chosen->page->refresh();
}

void Tabs::enter() {
    if (!std::exchange(isEntered, true) && chosen->page != nullptr)
        chosen->page->enter();
}

void Tabs::leave() {
    if (std::exchange(isEntered, false) && chosen->page != nullptr)
        chosen->page->leave();
}

void Tabs::resized() {
    constexpr int besideWidth = 138, tallestStep = 42, widestSharer = 640;
    const int besideStep = std::min(tallestStep, (getHeight() + 2) / countOf(tabs));
    auto area = getLocalBounds();
    if (place == Bar::beside) {
        row.setBounds(layout::left(area, besideWidth));
    } else if (place == Bar::above) {
        auto top = layout::top(area);
        row.setBounds(layout::left(top, barWidth()));
        if (sharer != nullptr)
            sharer->setBounds(top.removeFromRight(widestSharer));
    }
    juce::Point<int> next;
    for (Tab& tab : tabs) {
        if (tab.page == nullptr)
            continue;
        const bool upright = place == Bar::beside;
        tab.setBounds(next.x, next.y, upright ? besideWidth : tab.naturalWidth(),
                      upright ? besideStep - 2 : layout::rowHeight);
        next += upright ? juce::Point(0, besideStep) : juce::Point(tab.getWidth(), 0);
        tab.page->setBounds(area);
    }
}

} // namespace pallet::ui
