#pragma once

#include "player/Player.h"
#include "ui/parts/Fader.h"
#include "ui/parts/Page.h"
#include "ui/parts/RowList.h"
#include "ui/parts/Scroller.h"
#include "ui/parts/Text.h"

#include <deque>

namespace pallet::ui {

/// The songs at hand, the player of the one that is open, and where recordings go. Only for a player that
/// stands alone.
class SongsPage final : public Page {
public:
    explicit SongsPage(Player& played);

    void enter() override;
    void refresh() override;
    void paint(juce::Graphics& g) override;
    void resized() override;

private:
    struct PartRow {
        Text title{plainFont(15), colours::ivory};
        juce::ComboBox division;
    };

    void makeDeck();
    void makeRecording();
    void listSongs();
    void showParts(const LiveConsole& console);
    int arrangeParts(int width);

    Player& player;
    SongDeck& deck;
    SongDeck::Status status;
    std::weak_ptr<LiveConsole> partsConsole;
    std::vector<std::string> songs;
    bool wasRecording = false;

    RowList list{"Songs at hand", 34};
    PushButton openFile{"Open a MIDI file..."};
    Text title{engravedFont(22), colours::ivory}, time{plainFont(17), colours::ivory};
    Fader position{juce::Slider::LinearHorizontal, juce::Slider::NoTextBox}, tempo;
    PushButton play{"Play"}, stop{"Stop"}, loop{"Loop"}, loopFrom{"From here"}, loopTo{"To here"};
    Text tempoLabel;
    Scroller partList{[this](int width) { return arrangeParts(width); }};
    std::deque<PartRow> parts;
    juce::ComboBox medium;
    Text whereRecorded{plainFont(14)};
    PushButton folder{"Folder..."};
    FilePicker picker;
};

} // namespace pallet::ui
