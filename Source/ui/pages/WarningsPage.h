#pragma once

#include "ui/Strings.h"
#include "ui/parts/Page.h"

namespace pallet::ui {

class WarningsPage final : public Page {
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

    /// Returns how many they are.
    std::size_t show(std::vector<std::string> now) {
        if (now != lines) {
            lines = std::move(now);
            unread = !lines.empty();
            juce::String all;
            for (const auto& line : lines)
                all << shown(line) << "\n";
            text.setText(all, false);
        }
        return lines.size();
    }

    /// Whether they have changed since the page was last in sight.
    [[nodiscard]] bool hasNews() const { return unread; }
    void refresh() override { unread = false; }

    void resized() override {
        auto area = getLocalBounds();
        copy.setBounds(area.removeFromBottom(34).removeFromRight(copy.naturalWidth()));
        text.setBounds(area.withTrimmedBottom(6));
    }

private:
    std::vector<std::string> lines;
    bool unread = false;
    juce::TextEditor text;
    PushButton copy{"Copy all", [this] { juce::SystemClipboard::copyTextToClipboard(text.getText()); }};
};

} // namespace pallet::ui
