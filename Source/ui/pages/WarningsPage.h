#pragma once

#include "ui/Strings.h"
#include "ui/parts/Look.h"

namespace pallet::ui {

class WarningsPage final : public juce::Component {
public:
    WarningsPage() {
        text.setTitle("Warnings");
        text.setMultiLine(true);
        text.setReadOnly(true);
        text.setFont(plainFont(15));
        text.setIndents(10, 8);
        text.setTextToShowWhenEmpty("There are no warnings.", colours::muted);
        addAndMakeVisible(text);
        addAndMakeVisible(copy);
    }

    void show(const std::vector<std::string>& lines) {
        juce::String all;
        for (const auto& line : lines)
            all << shown(line) << "\n";
        text.setText(all, false);
    }

    void resized() override {
        auto area = getLocalBounds();
        copy.setBounds(area.removeFromBottom(34).removeFromRight(copy.naturalWidth()));
        text.setBounds(area.withTrimmedBottom(6));
    }

private:
    juce::TextEditor text;
    PushButton copy{"Copy all", [this] { juce::SystemClipboard::copyTextToClipboard(text.getText()); }};
};

} // namespace pallet::ui
