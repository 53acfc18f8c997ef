#pragma once

#include "ui/parts/Look.h"

#include <optional>

namespace pallet::ui {

/// A bar for each pipe of a rank, from a line in the middle or at the foot, with what was measured as a dot.
/// One drag may sweep over many; the arrow keys choose a pipe and move its bar.
class PipeBars final : public juce::Component {
public:
    struct Bar {
        int note = 0;
        double value = 0;
        std::optional<double> measured, proposed; ///< on the scale of the values
    };

    PipeBars();
    void show(std::vector<Bar> all, juce::NormalisableRange<double> scale, int chosenBar);

    std::function<void(int bar)> onChoose;
    std::function<void(int bar, double value)> onMove;
    std::function<void()> onLetGo;

    void paint(juce::Graphics& g) override;
    void mouseDown(const juce::MouseEvent& event) override;
    void mouseDrag(const juce::MouseEvent& event) override;
    void mouseUp(const juce::MouseEvent& /*event*/) override { onLetGo(); }
    void mouseDoubleClick(const juce::MouseEvent& /*event*/) override;
    bool keyPressed(const juce::KeyPress& key) override;

private:
    [[nodiscard]] juce::Rectangle<float> field() const {
        return getLocalBounds().toFloat().reduced(8).withTrimmedLeft(34).withTrimmedBottom(16);
    }
    [[nodiscard]] int barAt(float x) const;
    [[nodiscard]] float heightOf(double value) const;

    std::vector<Bar> bars;
    juce::NormalisableRange<double> range;
    int chosen = 0;
};

} // namespace pallet::ui
