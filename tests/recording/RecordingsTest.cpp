#include "recording/Recordings.h"
#include "base/Sha1.h"
#include "recording/MidiRecorder.h"
#include "support/Test.h"

namespace pallet::test {

TEST(Recordings, APerformanceRendersAgainToTheSameAudio) {
    const Scratch scratch;
    const auto instrument = wholeOrgan().load();
    Rig rig(instrument);
    MidiRecorder recorder(rig.console, pathFromUtf8(scratch.path("take.mid")), rate);
    rig.performance.tuning.transpose = 2;
    rig.tune(rig.performance.tuning).down(60).down(50, 2).run(1001);
    rig.draw("II/I").send(control(11, 40)).run(7777);
    rig.up(60).down(60, 0, 70).draw("Synth").run(5003);
    rig.console->setter.press(Setter::tutti);
    rig.console->registration.cancel();
    rig.up(60).up(50, 2).ringOut();
    recorder.keepUp(true);

    const Song song = replayedOn(instrument->organ, readSong(scratch.read("take.mid"), "take.mid"));
    EXPECT_THAT(song.warnings, IsEmpty());
    Signal heard = renderedLeft(std::make_shared<LiveConsole>(instrument), song);
    heard.resize(rig.audio[0].size());
    EXPECT_LT(differenceDb(heard, rig.audio[0]), -100);
}

TEST(Recordings, OnAnotherOrganTheNotesPlayAndTheStopsAreLeftAlone) {
    const auto digest = sha1("abc");
    EXPECT_THAT(std::vector(digest.begin(), digest.begin() + 4), ElementsAre(0xa9, 0x99, 0x3e, 0x36));
    Organ organ = wholeOrgan().open().organ;
    const std::array entries{MoveLog::Entry{0, MidiMessage::move(MidiMessage::controlMove, 0, 127)},
                             MoveLog::Entry{0, MidiMessage::move(MidiMessage::keyMove, 2 * 128 + 40, 99)}};
    const Song song = readSong(writeRecording(organ, entries, 99, 44100), "take.mid");
    EXPECT_EQ(replayedOn(organ, song).events.size(), 2U);
    organ.name = "Another";
    const Song elsewhere = replayedOn(organ, song);
    EXPECT_EQ(elsewhere.events.at(0).message, entries[1].move);
    EXPECT_THAT(elsewhere.warnings, ElementsAre(HasSubstr("another organ")));
}

} // namespace pallet::test
