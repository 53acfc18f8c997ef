#pragma once

#include "ui/Strings.h"
#include "ui/parts/Look.h"

namespace pallet::ui {

/// Words that wrap, at one size.
class Text final : public juce::Label {
public:
    explicit Text(const juce::Font& face = plainFont(15), juce::Colour colour = colours::muted);

    /// Returns whether they are new.
    bool say(const juce::String& words);
    [[nodiscard]] int heightAt(int width) const;
    /// If they do not, they are squeezed and then cut short.
    [[nodiscard]] bool fits() const { return heightAt(getWidth()) <= getHeight(); }

    void paint(juce::Graphics& g) override;

private:
    [[nodiscard]] juce::GlyphArrangement setAt(int width) const;
};

/// One line to type in. Return and Escape give the keyboard back, so that the arrows step again.
class TextBox final : public juce::TextEditor {
public:
    TextBox(const juce::String& title, const juce::String& whenEmpty);

    [[nodiscard]] std::string words() const { return getText().trim().toStdString(); }

    std::function<void()> onEnter, onCancel;

private:
    void returnPressed() override;
    void escapePressed() override;
};

} // namespace pallet::ui
