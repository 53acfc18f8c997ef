#pragma once

#include "ui/parts/Page.h"

#include <deque>

namespace pallet::ui {

/// Pages of which one is in sight. A page may be Tabs itself.
class Tabs : public Page {
public:
    enum class Bar : std::uint8_t { above, beside, elsewhere };

    /// A tab is shown once it has a page.
    Tabs(Bar where, std::initializer_list<const char*> names);

    /// It replaces any page of that name, and need not outlive the tabs.
    void put(const juce::String& name, Page& page);
    /// These two look among the pages' own tabs too.
    bool turnTo(const juce::String& name);
    [[nodiscard]] bool shows(const juce::String& name) const;
    /// A dot on a tab says that there is something to see. Its words may differ from its name.
    void mark(const juce::String& name, bool hasDot, const juce::String& words = {});
    /// It has what is left of a bar that is above.
    void share(juce::Component& part);

    /// For the owner to place, if it is elsewhere.
    [[nodiscard]] juce::Component& bar() { return row; }
    [[nodiscard]] int barWidth() const;

    void refresh() override;
    void enter() override;
    void leave() override;
    void resized() override;

private:
    struct Tab final : PushButton {
        using PushButton::PushButton;
        void paintOverChildren(juce::Graphics& g) override;

        juce::Component::SafePointer<Page> page;
        bool hasDot = false;
    };

    [[nodiscard]] Tab& named(const juce::String& name);
    void choose(Tab& tab);

    const Bar place;
    juce::Component row;
    std::deque<Tab> tabs;
    Tab* chosen = nullptr;
    juce::Component* sharer = nullptr;
    bool isEntered = false;
};

} // namespace pallet::ui
