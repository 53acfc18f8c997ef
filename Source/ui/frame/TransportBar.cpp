#include "ui/frame/TransportBar.h"

#include "ui/Strings.h"

namespace pallet::ui {

TransportBar::TransportBar(Transport& worked) : transport(worked) {
    record.setColour(juce::TextButton::buttonOnColourId, colours::reed);
    addAndMakeVisible(record);
    addAndMakeVisible(play);
    refresh();
}

void TransportBar::toggleRecording() {
    if (transport.status().recording)
        return transport.stopRecording();
    juce::PopupMenu menu;
    menu.addItem("The sound, as WAV...", [this] { recordTo(Transport::Medium::audio); });
    menu.addItem("Keys, stops and shoes, as MIDI...", [this] { recordTo(Transport::Medium::midi); });
    menu.showMenuAsync(juce::PopupMenu::Options()
                           .withTargetComponent(record)
                           .withDeletionCheck(*this)
                           .withStandardItemHeight(30));
}

void TransportBar::recordTo(Transport::Medium medium) {
    const juce::String extension = medium == Transport::Medium::midi ? ".mid" : ".wav";
    const auto music = juce::File::getSpecialLocation(juce::File::userMusicDirectory);
    const auto folder =
        music.isDirectory() ? music : juce::File::getSpecialLocation(juce::File::userHomeDirectory);
    picker.pick(
        FilePicker::Want::newFile, "Record to", "*" + extension,
        folder.getChildFile(juce::Time::getCurrentTime().formatted("Pallet %Y-%m-%d %H.%M.%S") + extension),
        [this, medium, extension](const juce::File& chosen) {
            // The dialog has not asked about replacing a file whose name we complete.
            const auto file = chosen.hasFileExtension(extension)
                                  ? chosen
                                  : juce::File(chosen.getFullPathName() + extension).getNonexistentSibling();
            transport.record(medium, pathFromUtf8(pathOf(file)));
        });
}

void TransportBar::togglePlaying() {
    if (transport.songs.status().playing)
        return transport.songs.stop();
    juce::PopupMenu menu;
    menu.addItem("A MIDI file...", [this] {
        picker.pick(FilePicker::Want::file, "Play a MIDI file", "*.mid;*.midi;*.rmi", {},
                    [this](const juce::File& file) { transport.songs.play(pathOf(file)); });
    });
    menu.addItem("The demo piece", [this] { transport.songs.play(std::string(demoSongName)); });
    menu.showMenuAsync(
        juce::PopupMenu::Options().withTargetComponent(play).withDeletionCheck(*this).withStandardItemHeight(
            30));
}

void TransportBar::refresh() {
    const Transport::Status now = transport.status();
    const SongDeck::Status song = transport.songs.status();
    record.setButtonText(now.recording ? "Recording " + clockTime(now.recordedSeconds) : "Record...");
    play.setButtonText(song.playing ? "Playing " + clockTime(song.seconds) : "Play...");
    for (const auto& [button, on] : {std::pair(&record, now.recording), std::pair(&play, song.playing)}) {
        button->setToggleState(on, juce::dontSendNotification);
        button->setEnabled(on || now.possible);
    }
}

void TransportBar::resized() {
    auto area = getLocalBounds().withSizeKeepingCentre(std::min(getWidth(), 270), getHeight());
    play.setBounds(area.removeFromLeft(area.getWidth() / 2).reduced(3, 0));
    record.setBounds(area.reduced(3, 0));
}

} // namespace pallet::ui
