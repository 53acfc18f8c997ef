#include "app/TransportBar.h"

#include "plugin/Strings.h"
#include "recording/Recordings.h"
#include "song/Unheard.h"

namespace pallet::app {
namespace {

juce::String clockTime(double seconds) {
    const auto whole = static_cast<int>(seconds);
    return juce::String(whole / 60) + ":" + juce::String(whole % 60).paddedLeft('0', 2);
}

} // namespace

TransportBar::TransportBar(Processor& played, Devices& shared) : processor(played), devices(shared) {
    record.setColour(juce::TextButton::buttonOnColourId, ui::colours::reed);
    addAndMakeVisible(record);
    addAndMakeVisible(play);
    refresh();
}

void TransportBar::toggleRecording() {
    if (devices.recorder.recording())
        return devices.recorder.stop();
    if (midiRecorder)
        return keepMidi(true);
    juce::PopupMenu menu;
    menu.addItem("The sound, as WAV...", [this] { recordTo(false); });
    menu.addItem("Keys, stops and shoes, as MIDI...", [this] { recordTo(true); });
    menu.showMenuAsync(juce::PopupMenu::Options()
                           .withTargetComponent(record)
                           .withDeletionCheck(*this)
                           .withStandardItemHeight(30));
}

void TransportBar::keepMidi(bool last) {
    try {
        if (midiRecorder)
            midiRecorder->keepUp(last);
    } catch (const Error& error) {
        processor.loft.notices.add(error.what());
        last = true;
    }
    if (last)
        midiRecorder.reset();
}

void TransportBar::recordTo(bool asMidi) {
    const juce::String extension = asMidi ? ".mid" : ".wav";
    const auto music = juce::File::getSpecialLocation(juce::File::userMusicDirectory);
    const auto folder =
        music.isDirectory() ? music : juce::File::getSpecialLocation(juce::File::userHomeDirectory);
    picker.pick(
        ui::FilePicker::Want::newFile, "Record to", "*" + extension,
        folder.getChildFile(juce::Time::getCurrentTime().formatted("Pallet %Y-%m-%d %H.%M.%S") + extension),
        [this, asMidi, extension](const juce::File& chosen) {
            // The dialog has not asked about replacing a file whose name we complete.
            const auto file = chosen.hasFileExtension(extension)
                                  ? chosen
                                  : juce::File(chosen.getFullPathName() + extension).getNonexistentSibling();
            try {
                if (asMidi)
                    midiRecorder.emplace(processor.loft.console(), pathFromUtf8(pathOf(file)),
                                         static_cast<int>(devices.rateHz()));
                else
                    devices.recorder.start(pathFromUtf8(pathOf(file)), static_cast<int>(devices.rateHz()));
            } catch (const Error& error) {
                processor.loft.notices.add(error.what());
            }
        });
}

void TransportBar::togglePlaying() {
    if (devices.songPlayer.playing())
        return devices.songPlayer.stop();
    juce::PopupMenu menu;
    menu.addItem("A MIDI file...", [this] {
        picker.pick(ui::FilePicker::Want::file, "Play a MIDI file", "*.mid;*.midi;*.rmi", {},
                    [this](const juce::File& file) { playSong(pathOf(file)); });
    });
    menu.addItem("The demo piece", [this] { playSong(std::string(demoSongName)); });
    menu.showMenuAsync(
        juce::PopupMenu::Options().withTargetComponent(play).withDeletionCheck(*this).withStandardItemHeight(
            30));
}

void TransportBar::playSong(const std::string& name) {
    try {
        waitingSong = openSong(name);
    } catch (const Error& error) {
        processor.loft.notices.add(error.what());
    }
}

bool TransportBar::playIfSong(const juce::File& file) {
    const bool isSong = file.hasFileExtension("mid;midi;rmi");
    if (isSong)
        playSong(pathOf(file));
    return isSong;
}

void TransportBar::refresh() {
    if (waitingSong && processor.loft.status().phase != Loft::Status::Phase::loading) {
        waitingSong = replayedOn(processor.loft.console()->organ, std::move(*waitingSong));
        for (const auto& line : waitingSong->warnings)
            processor.loft.notices.add(line);
        for (const auto& unheard : findUnheard(*waitingSong, *processor.loft.console(),
                                               *processor.parameters.transpose, processor.parameters.sustain))
            processor.loft.notices.add("MIDI file: " + unheard.what);
        devices.songPlayer.play(std::move(*waitingSong));
        waitingSong.reset();
    }
    if (const auto fault = devices.recorder.takeFault(); !fault.empty())
        processor.loft.notices.add(fault);
    const auto rateHz = static_cast<int>(devices.rateHz());
    keepMidi(midiRecorder && (midiRecorder->console != processor.loft.console() ||
                              (rateHz > 0 && rateHz != midiRecorder->rateHz)));
    const bool recording = devices.recorder.recording() || midiRecorder,
               playing = devices.songPlayer.playing();
    record.setButtonText(recording ? "Recording " + clockTime(midiRecorder ? midiRecorder->seconds()
                                                                           : devices.recorder.seconds())
                                   : "Record...");
    play.setButtonText(playing ? "Playing " + clockTime(devices.songPlayer.seconds()) : "Play...");
    for (const auto& [button, on] : {std::pair(&record, recording), std::pair(&play, playing)}) {
        button->setToggleState(on, juce::dontSendNotification);
        button->setEnabled(on || devices.rateHz() > 0);
    }
}

void TransportBar::resized() {
    auto area = getLocalBounds().withSizeKeepingCentre(std::min(getWidth(), 270), getHeight());
    play.setBounds(area.removeFromLeft(area.getWidth() / 2).reduced(3, 0));
    record.setBounds(area.reduced(3, 0));
}

} // namespace pallet::app
