#pragma once

#include "ui/parts/Look.h"

namespace pallet::ui {

/// Steps the stepper by the keys that page-turning pedals send, before any control can take them. It also
/// brings the view its shortcuts while nothing in it has the keyboard.
class WindowKeys final : public juce::KeyListener,
                         private juce::FocusChangeListener,
                         private juce::MouseListener {
public:
    /// `arrowsStep` says whether the page in sight leaves the arrows to the stepper.
    WindowKeys(juce::Component& served, std::function<void(bool forward)> step,
               std::function<bool()> arrowsStep);
    ~WindowKeys() override;

    /// Call it when the view has been put in a window.
    void followWindow();
    /// A panel's own window, which must end before this does.
    void serveToo(juce::Component& other);

    bool keyPressed(const juce::KeyPress& key, juce::Component* origin) override;
    bool keyStateChanged(bool isDown, juce::Component* origin) override;

private:
    using Listened = juce::Component::SafePointer<juce::Component>;

    void globalFocusChanged(juce::Component* now) override;
    void mouseDown(const juce::MouseEvent& event) override;
    void listenTo(Listened& place, juce::Component* wanted);
    [[nodiscard]] bool isInOthers(juce::Component* part) const;
    [[nodiscard]] bool takesArrows(juce::Component* origin) const;

    juce::Component& view;
    const std::function<void(bool forward)> onStep;
    const std::function<bool()> pageLeavesArrows;
    Listened window, focused;
    std::vector<Listened> others;
    bool tabbed = false; // whoever moves about by Tab needs the arrows for the controls
    int heldKey = 0;
    juce::uint32 heldAtMs = 0;
};

} // namespace pallet::ui
