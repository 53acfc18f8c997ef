#pragma once

#include <juce_gui_basics/juce_gui_basics.h>

namespace pallet::ui {

/// Dark oak, ivory and brass.
namespace colours {
inline const juce::Colour ground{0xff1a1816}, panel{0xff25221e}, raised{0xff37322b}, line{0xff4a443a};
inline const juce::Colour ivory{0xfff2ead8}, muted{0xffb0a794}, ink{0xff221e19}, brass{0xffd4ae62};
inline const juce::Colour reed{0xfff0977d}, reedInk{0xff9c2f17}, coupler{0xff86c5c9}, couplerInk{0xff145860};
} // namespace colours

inline juce::Font plainFont(float height) {
    return {height};
}

/// For the names of organs and divisions.
inline juce::Font engravedFont(float height) {
    return {juce::Font::getDefaultSerifFontName(), height, juce::Font::plain};
}

void fillPanel(juce::Graphics& g, juce::Rectangle<int> area);

/// While there is one it is JUCE's default, which dialogs and fonts go by. Hold it as a SharedLook.
class Look final : public juce::LookAndFeel_V4 {
public:
    Look();
    ~Look() override;
    juce::Typeface::Ptr getTypefaceForFont(const juce::Font& font) override;
    void drawButtonBackground(juce::Graphics& g, juce::Button& button, const juce::Colour& colour, bool over,
                              bool down) override;
    void drawFileBrowserRow(juce::Graphics& g, int width, int height, const juce::File& file,
                            const juce::String& name, juce::Image* icon, const juce::String& size,
                            const juce::String& time, bool isFolder, bool isChosen, int index,
                            juce::DirectoryContentsDisplayComponent& list) override;
    juce::Font getTextButtonFont(juce::TextButton& /*button*/, int /*height*/) override {
        return plainFont(15);
    }
    std::unique_ptr<juce::FocusOutline> createFocusOutlineForComponent(juce::Component& component) override;
};
using SharedLook = juce::SharedResourcePointer<Look>;

/// A text button that the space bar presses too, and that shows when it has the keyboard.
class PushButton : public juce::TextButton {
public:
    explicit PushButton(const juce::String& words, std::function<void()> action = {}) : TextButton(words) {
        onClick = std::move(action);
        setHasFocusOutline(true);
        setMouseClickGrabsKeyboardFocus(false);
    }

    bool keyPressed(const juce::KeyPress& key) override {
        return TextButton::keyPressed(
            key == juce::KeyPress::spaceKey ? juce::KeyPress(juce::KeyPress::returnKey) : key);
    }

    /// Quiet, until it is on.
    void lookLikeTab() {
        setColour(buttonColourId, colours::ground);
        setColour(buttonOnColourId, colours::raised);
        setColour(textColourOffId, colours::muted);
        setColour(textColourOnId, colours::ivory);
    }

    [[nodiscard]] int naturalWidth() const { return plainFont(15).getStringWidth(getButtonText()) + 26; }
};

/// What all of a window's parts lie on, at its scale.
struct Sheet final : juce::Component {
    Sheet() { setWantsKeyboardFocus(true); } // or a dialog that closes would pass it to the first tab
};

/// Asks for a file without blocking. It must live until the answer comes.
class FilePicker {
public:
    enum class Want : std::uint8_t { file, folder, newFile };
    /// A dialog that is not the desktop's own opens on the sheet that `asker` lies on, and so at its scale.
    void pick(juce::Component& asker, Want want, const juce::String& title, const juce::String& patterns,
              const juce::File& start, std::function<void(const juce::File&)> use);

private:
    std::unique_ptr<juce::FileChooser> chooser;
};

} // namespace pallet::ui
