#include "ui/pages/SongsPage.h"

#include "player/songs/SongFiles.h"

namespace pallet::ui {
namespace {

/// A part's list of divisions begins with these.
constexpr int usualItem = 1, silentItem = 2, firstManualItem = 3;

} // namespace

SongsPage::SongsPage(Player& played) : player(played), deck(played.transport()->songs) {
    list.nameOfRow = [this](int row) { return shown(nameOfSong(songs[row])); };
    list.paintRow = [this](int row, juce::Graphics& g, layout::Box area) {
        drawCell(g, shown(nameOfSong(songs[row])), area,
                 songs[row] == status.location ? colours::brass : colours::ivory);
    };
    list.onOpen = [this](int row) { deck.play(songs[row]); };
    list.onClick = [this](int row, int /*x*/) {
        if (songs[row] != status.location)
            deck.open(songs[row]);
    };
    openFile.onClick = [this] {
        picker.pick(*this, FilePicker::Want::file, "Open a MIDI file", "*.mid;*.midi;*.rmi", {},
                    [this](const juce::File& file) { deck.open(pathOf(file)); });
    };
    makeDeck();
    makeRecording();
    addAll(*this, {&list, &openFile, &title, &time, &position, &play, &stop, &loop, &loopFrom, &loopTo,
                   &tempoLabel, &tempo, &partList, &medium, &whereRecorded, &folder});
}

void SongsPage::makeDeck() {
    time.setJustificationType(juce::Justification::centredRight);
    position.setTitle("Position in the song");
    position.setChangeNotificationOnlyOnRelease(true);
    position.onMove = [this] { deck.seek(position.getValue()); };
    play.setTitle("Play or pause");
    play.onClick = [this] { deck.status().playing ? deck.pause() : deck.play(); };
    stop.onClick = [this] { deck.stop(); };
    loop.onClick = [this] {
        deck.loop(status.loop ? std::nullopt : std::optional<SongDeck::Passage>({0, status.lengthSeconds}));
    };
    loopFrom.onClick = [this] {
        const bool keepsEnd = status.loop && status.loop->toSeconds > status.seconds;
        deck.loop({{status.seconds, keepsEnd ? status.loop->toSeconds : status.lengthSeconds}});
    };
    loopTo.onClick = [this] {
        const bool keepsStart = status.loop && status.loop->fromSeconds < status.seconds;
        deck.loop({{keepsStart ? status.loop->fromSeconds : 0, status.seconds}});
    };
    loopFrom.setTooltip("The loop begins at this moment");
    loopTo.setTooltip("The loop ends at this moment");
    tempoLabel.say("Tempo");
    tempo.setTitle("Tempo");
    tempo.setRange(100 * SongDeck::slowestTempo, 100 * SongDeck::fastestTempo, 1);
    tempo.setTextValueSuffix(" %");
    tempo.setTextBoxStyle(juce::Slider::TextBoxRight, false, 56, 24);
    tempo.setDoubleClickReturnValue(true, 100);
    tempo.onMove = [this] { deck.setTempo(tempo.getValue() / 100); };
}

void SongsPage::makeRecording() {
    medium.setTitle("What is recorded");
    medium.addItemList({"Record the sound", "Record MIDI", "Record sound and MIDI"}, 1);
    medium.onChange = [this] {
        player.changePreferences([wanted = static_cast<RecordingMedium>(medium.getSelectedItemIndex())](
                                     Preferences& all) { all.recordsAs = wanted; });
    };
    folder.setTooltip("Choose where recordings go");
    folder.onClick = [this] {
        picker.pick(*this, FilePicker::Want::folder, "The folder for recordings", "*", {},
                    [this](const juce::File& chosen) {
                        player.changePreferences(
                            [path = pathOf(chosen)](Preferences& all) { all.recordingsFolder = path; });
                        listSongs();
                    });
    };
}

void SongsPage::listSongs() {
    const Preferences preferences = player.preferences();
    songs = songsAtHand(preferences);
    list.deselectAllRows();
    list.setCount(countOf(songs));
    medium.setSelectedItemIndex(static_cast<int>(preferences.recordsAs), juce::dontSendNotification);
    whereRecorded.say("to " + shown(utf8(recordingsFolder(preferences))));
}

void SongsPage::enter() {
    listSongs();
}

void SongsPage::showParts(const LiveConsole& console) {
    parts.clear();
    for (const SongPart& part : status.parts) {
        PartRow& row = parts.emplace_back();
        row.title.say(shown(part.title + ": " + counted(part.notes, "note") + ", " +
                            noteName(part.lowestNote) + " to " + noteName(part.highestNote)));
        row.division.setTitle(shown(part.title) + " plays");
        row.division.addItem(
            shown("As usual: " + (part.usualDivision.empty() ? "nothing" : part.usualDivision)), usualItem);
        row.division.addItem("Silent, for you to play", silentItem);
        for (int manual = 0; manual < countOf(console.organ.manuals); ++manual)
            row.division.addItem(shown(console.organ.manuals[manual].name.empty()
                                           ? "Manual"
                                           : console.organ.manuals[manual].name),
                                 firstManualItem + manual);
        row.division.setSelectedId(!part.manual           ? usualItem
                                   : *part.manual == none ? silentItem
                                                          : firstManualItem + *part.manual,
                                   juce::dontSendNotification);
        row.division.onChange = [this, &box = row.division, lane = part.lane] {
            const int item = box.getSelectedId();
            deck.assign(lane, item == usualItem
                                  ? std::nullopt
                                  : std::optional(item == silentItem ? none : item - firstManualItem));
            status.parts = deck.status().parts; // so that this list is not made again under the hand
        };
        addAll(partList.content, {&row.title, &row.division});
    }
    partList.resized();
}

void SongsPage::refresh() {
    const SongDeck::Status before = std::exchange(status, deck.status());
    const bool isOpen = !status.location.empty(), isRecording = player.transport()->status().recording;
    const bool isUnlisted =
        before.location != status.location && std::ranges::count(songs, status.location) == 0;
    if (std::exchange(wasRecording, isRecording) != isRecording || isUnlisted)
        listSongs();
    if (const auto console = player.console();
        before.parts != status.parts || partsConsole.lock() != console) {
        partsConsole = console;
        showParts(*console);
    }
    if (before.location != status.location || before.loop != status.loop)
        repaint();
    title.say(isOpen ? shown(status.title) : "Choose a song from the list");
    position.setRange(0, std::max(status.lengthSeconds, 1.0), 0);
    if (!position.isMouseButtonDown())
        position.setValue(status.seconds, juce::dontSendNotification);
    time.say(clockTime(position.getValue()) + " of " + clockTime(status.lengthSeconds));
    tempo.setValue(100 * status.tempo, juce::dontSendNotification);
    play.setButtonText(status.playing ? "Pause" : "Play");
    play.setToggleState(status.playing, juce::dontSendNotification);
    loop.setToggleState(status.loop.has_value(), juce::dontSendNotification);
    loop.setTooltip(status.loop ? "From " + clockTime(status.loop->fromSeconds) + " to " +
                                      clockTime(status.loop->toSeconds)
                                : "Play it again and again");
    for (Component* part :
         std::initializer_list<Component*>{&position, &play, &stop, &loop, &loopFrom, &loopTo, &tempo})
        part->setEnabled(isOpen);
}

void SongsPage::paint(juce::Graphics& g) {
    fillPanel(g, title.getBounds().getUnion(partList.getBounds()).expanded(10, layout::gap));
    if (!status.loop)
        return;
    const auto xOf = [this](double seconds) {
        return position.getX() + juce::roundToInt(position.getPositionOfValue(seconds));
    };
    g.setColour(colours::coupler.withAlpha(0.35f));
    g.fillRoundedRectangle(position.getBounds()
                               .withLeft(xOf(status.loop->fromSeconds) - 2)
                               .withRight(xOf(status.loop->toSeconds) + 2)
                               .reduced(0, 4)
                               .toFloat(),
                           3);
}

int SongsPage::arrangeParts(int width) {
    int y = 0;
    for (PartRow& row : parts) {
        layout::Box line(0, y, std::min(width, 680), 32);
        row.division.setBounds(layout::right(line, 260));
        row.title.setBounds(line);
        y += 36;
    }
    return y;
}

void SongsPage::resized() {
    auto area = getLocalBounds();
    auto side = layout::left(area, getWidth() / 4);
    openFile.setBounds(layout::bottom(side));
    list.setBounds(side);
    auto recording = layout::bottom(area);
    medium.setBounds(layout::left(recording, 220));
    layout::fromRight(recording, {&folder});
    whereRecorded.setBounds(recording);
    area.reduce(10, layout::gap);
    auto line = layout::top(area, 46);
    time.setBounds(layout::right(line, 140));
    title.setBounds(line);
    position.setBounds(layout::top(area));
    line = layout::top(area, 44);
    play.setBounds(layout::left(line, 96));
    layout::fromLeft(line, {&stop});
    line.removeFromLeft(12);
    layout::fromLeft(line, {&loop, &loopFrom, &loopTo});
    tempo.setBounds(layout::right(line, std::min(320, line.getWidth() - 76)));
    tempoLabel.setBounds(layout::right(line, 56));
    partList.setBounds(area.withTrimmedTop(layout::gap));
}

} // namespace pallet::ui
