#pragma once

#include "ui/console/ConsoleButton.h"
#include "ui/console/SetterParts.h"
#include "ui/parts/Page.h"
#include "ui/parts/Scroller.h"
#include "ui/parts/Text.h"

namespace pallet::ui {

/// Rows of pistons, each with a heading and perhaps a note below.
class ButtonSheet final : public Page {
public:
    using Words = std::function<juce::String()>;

    explicit ButtonSheet(Desk& shared);

    /// What is added afterwards joins this row. With `columns`, its buttons are large and share the width.
    void addRow(Words heading, int columns = 0);
    void addRow(const char* heading, int columns = 0) {
        addRow([heading] { return juce::String(heading); }, columns);
    }
    void add(std::unique_ptr<ConsoleButton> button, int width = 0);
    void add(MidiTarget target, const juce::String& face = {});
    void add(std::initializer_list<int> setterButtons);
    void addReadout(Setter::Label label);
    void addNote(Words note);

    void refresh() override;
    void resized() override { scroller.setBounds(getLocalBounds()); }

private:
    struct Row {
        Words heading, note;
        int columns = 0;
        Text headingText{engravedFont(17), colours::brass}, noteText;
        std::vector<std::pair<juce::Component*, int>> parts; // with their widths
    };

    int arrange(int width);

    Desk& desk;
    Scroller scroller{[this](int width) { return arrange(width); }};
    std::deque<Row> rows;
    std::vector<std::unique_ptr<ConsoleButton>> buttons;
    std::deque<Readout> readouts;
    Desk::Revision seen{};
};

} // namespace pallet::ui
