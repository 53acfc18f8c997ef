#include "ui/KeyDesk.h"

#include "base/Numbers.h"
#include "plugin/Strings.h"

namespace pallet::ui {

class KeyDesk::SwellPedal final : public Learnable<juce::Slider> {
public:
    SwellPedal(Desk& shared, int index)
        : Learnable(shared, {MidiTarget::Kind::swell, index}, LinearBarVertical, NoTextBox),
          registration(shared.console->registration), enclosure(index),
          caption(shown(shared.console->organ.enclosures[index].name)) {
        setTitle("Swell pedal: " + caption);
        setTooltip(getTitle());
        setRange(0, 100, 2);
        setMouseClickGrabsKeyboardFocus(false);
        onValueChange = [this] { registration.setSwell(enclosure, static_cast<float>(getValue() / 100)); };
        refresh();
    }

    void refresh() {
        refreshLearning();
        setValue(100 * registration.swell(enclosure), juce::dontSendNotification);
    }

    /// Shutters that open from the bottom up.
    void paint(juce::Graphics& g) override {
        fillPanel(g, getLocalBounds());
        auto area = getLocalBounds().reduced(5);
        g.setColour(colours::ivory);
        g.setFont(plainFont(12));
        g.drawFittedText(caption, area.removeFromBottom(26), juce::Justification::centred, 2, 0.6f);
        const int slats = std::max(1, area.getHeight() / 8);
        for (int slat = 0; slat < slats; ++slat) {
            g.setColour((slat + 0.5) * 100 / slats <= getValue() ? colours::brass : colours::line);
            g.fillRoundedRectangle(area.removeFromBottom(8).toFloat().reduced(3, 1.5f), 2);
        }
    }

private:
    Registration& registration;
    int enclosure;
    juce::String caption;
};

KeyDesk::KeyDesk(Desk& shared) {
    const Organ& organ = shared.console->organ;
    juce::Range<int> notes(48, 73);
    for (const Manual& manual : organ.manuals)
        if (manual.playableKeys > 0)
            notes = notes.getUnionWith(
                {manual.firstPlayableNote, manual.firstPlayableNote + manual.playableKeys});
    for (const int manual : topToBottom(organ))
        if (organ.manuals[manual].playableKeys > 0)
            addAndMakeVisible(*keyboards.emplace_back(std::make_unique<Learnable<KeyboardView>>(
                shared, MidiTarget{MidiTarget::Kind::keyboard, manual}, *shared.console, manual, notes)));
    for (int enclosure = 0; enclosure < countOf(organ.enclosures); ++enclosure)
        addAndMakeVisible(*pedals.emplace_back(std::make_unique<SwellPedal>(shared, enclosure)));
}

KeyDesk::~KeyDesk() = default;

void KeyDesk::refresh() {
    for (const auto& keyboard : keyboards) {
        keyboard->refresh();
        keyboard->refreshLearning();
    }
    std::ranges::for_each(pedals, &SwellPedal::refresh);
}

int KeyDesk::heightWithin(int mostHeight) const {
    return std::min(mostHeight, std::max(96, 52 * countOf(keyboards)));
}

void KeyDesk::resized() {
    auto area = getLocalBounds();
    const int pedalWidth = std::min(64, getWidth() / 3 / std::max(1, countOf(pedals)));
    for (auto pedal = pedals.rbegin(); pedal != pedals.rend(); ++pedal)
        (*pedal)->setBounds(area.removeFromRight(pedalWidth).withTrimmedLeft(6).withTrimmedBottom(4));
    const int rowHeight = area.getHeight() / std::max(1, countOf(keyboards));
    for (const auto& keyboard : keyboards)
        keyboard->setBounds(area.removeFromTop(rowHeight).withTrimmedBottom(4));
}

} // namespace pallet::ui
