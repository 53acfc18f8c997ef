#pragma once

#include "ui/parts/Look.h"

namespace pallet::ui {

/// A titled panel of labelled controls, one to a row. The label is also the control's accessible name.
class Form final : public juce::Component {
public:
    explicit Form(const juce::String& heading) {
        setTitle(heading);
        setFocusContainerType(FocusContainerType::focusContainer);
    }

    /// A row with no label spans the panel.
    void add(const juce::String& label, juce::Component& control) {
        if (label.isNotEmpty())
            control.setTitle(label);
        control.setWantsKeyboardFocus(true);
        control.setHasFocusOutline(true);
        rows.emplace_back(label, &control);
        addAndMakeVisible(control);
    }

    [[nodiscard]] int naturalHeight() const { return rowHeight * static_cast<int>(rows.size() + 1) + 8; }

    void paint(juce::Graphics& g) override {
        fillPanel(g, getLocalBounds());
        g.setColour(colours::brass);
        g.setFont(engravedFont(17));
        g.drawText(getTitle(), rowArea(0), juce::Justification::centredLeft);
        g.setColour(colours::ivory);
        g.setFont(plainFont(15));
        for (std::size_t row = 0; row < rows.size(); ++row)
            g.drawText(rows[row].first, rowArea(row + 1), juce::Justification::centredLeft);
    }

    void resized() override {
        for (std::size_t row = 0; row < rows.size(); ++row)
            rows[row].second->setBounds(
                rowArea(row + 1).withTrimmedLeft(rows[row].first.isEmpty() ? 0 : labelWidth));
    }

    int labelWidth = 120;

private:
    static constexpr int rowHeight = 38;
    [[nodiscard]] juce::Rectangle<int> rowArea(std::size_t row) const {
        return juce::Rectangle(0, rowHeight * static_cast<int>(row), getWidth(), rowHeight).reduced(12, 4);
    }

    std::vector<std::pair<juce::String, juce::Component*>> rows;
};

} // namespace pallet::ui
