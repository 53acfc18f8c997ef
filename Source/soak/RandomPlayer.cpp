#include "soak/RandomPlayer.h"

#include "base/Numbers.h"

namespace pallet {

void RandomPlayer::moveFinger(Stage& stage, const Organ& organ) {
    MidiMessage& finger = fingers[random.below(countOf(fingers))];
    if (finger.velocity() > 0) {
        finger = MidiMessage::make(random.below(2) == 0 ? MidiMessage::noteOff : MidiMessage::noteOn,
                                   finger.channel(), finger.number);
    } else {
        const int channel = random.below(countOf(organ.manuals));
        const Manual& manual = organ.manuals[channel];
        finger = MidiMessage::make(MidiMessage::noteOn, channel,
                                   manual.firstPlayableNote + random.below(manual.playableKeys + 1),
                                   1 + random.below(127));
    }
    stage.handle(finger);
}

void RandomPlayer::changeRegistration(LiveConsole& console) {
    const Organ& organ = console.organ;
    Registration& registration = console.registration;
    const int choice = random.below(22);
    if (choice >= 16) {
        const std::array<MidiTarget, 3> setters{
            {{MidiTarget::Kind::button, random.below(Setter::buttons)},
             {MidiTarget::Kind::general, random.below(3)},
             {MidiTarget::Kind::divisional,
              random.below(countOf(organ.manuals) * Setter::divisionalButtons)}}};
        registration.setSetting(choice == 16);
        console.handles.touch(setters[random.below(3)], Handles::Touch::on);
        registration.setSetting(false);
        if (choice == 17)
            console.setter.moveCrescendo(static_cast<float>(random.between(0, 1)));
    } else if (choice == 0) {
        registration.cancel();
    } else if (choice < 4 && !organ.pistons.empty()) {
        registration.setSetting(choice == 1);
        registration.press(random.below(countOf(organ.pistons)));
        registration.setSetting(false);
    } else if (!organ.drawstops.empty()) {
        const int control = organ.drawstops[random.below(countOf(organ.drawstops))].control;
        registration.draw(control, !registration.isDrawn(control));
    }
}

void RandomPlayer::changeTuning(Tuning& tuning) {
    tuning.temperament = random.below(countOf(temperaments()));
    tuning.pitchHz = random.below(2) == 0 ? 440 : random.between(415, 466);
    tuning.transpose = random.below(3) == 0 ? random.below(5) - 2 : 0;
}

double RandomPlayer::move(Stage& stage, Performance& performance) {
    LiveConsole& console = stage.current()->console();
    const int channel = random.below(countOf(console.organ.manuals));
    if (const int choice = random.below(200); choice < 160)
        moveFinger(stage, console.organ);
    else if (choice < 184)
        changeRegistration(console);
    else if (choice < 196)
        stage.handle(
            MidiMessage::make(MidiMessage::controller, channel, MidiMessage::expression, random.below(128)));
    else if (choice < 197)
        stage.handle(
            MidiMessage::make(MidiMessage::controller, channel, MidiMessage::sustain, random.below(128)));
    else if (choice < 199)
        changeTuning(performance.tuning);
    else
        stage.handle(
            MidiMessage::make(MidiMessage::controller, channel,
                              random.below(2) == 0 ? MidiMessage::allNotesOff : MidiMessage::allSoundOff));
    stage.begin(performance);
    // Chords, slips shorter than a crossfade, and notes.
    const int pace = random.below(4);
    return pace == 0 ? 0 : pace == 1 ? random.between(0, 0.01) : random.between(0, 0.3);
}

void RandomPlayer::liftHands(Stage& stage) {
    for (int channel = 0; channel < midiChannels; ++channel)
        stage.handle(MidiMessage::make(MidiMessage::controller, channel, MidiMessage::sustain));
    for (MidiMessage& finger : fingers)
        if (finger.velocity() > 0) {
            finger = MidiMessage::make(MidiMessage::noteOff, finger.channel(), finger.number);
            stage.handle(finger);
        }
}

} // namespace pallet
