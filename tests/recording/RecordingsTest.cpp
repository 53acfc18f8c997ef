#include "recording/Recordings.h"
#include "base/Sha1.h"
#include "recording/HauptwerkRecording.h"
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

TEST(Recordings, HauptwerksHaveThePedalFirst) {
    const SampleSet set = wholeOrgan().open();
    Console console(set.organ);
    console.midi.setChannels(0, 1 << 9);
    const std::string notes("\0\x90\x3c\x40\0\x91\x3d\x40\0\x97\x3e\x40", 12),
        reset("\0\xf0\x05\x7d\x39\x72\x1c\xf7", 8);
    for (const bool theirs : {true, false}) {
        Song song = readSong(midiFile({(theirs ? reset : "") + notes}, 100), "song");
        fitHauptwerkChannels(console, song);
        std::map<int, int> channels;
        for (const auto& [seconds, message] : song.events)
            channels[message.number] = message.channel();
        EXPECT_EQ(channels, (theirs ? std::map<int, int>{{60, 2}, {61, 9}}
                                    : std::map<int, int>{{60, 0}, {61, 1}, {62, 7}}));
        EXPECT_EQ(song.warnings.size(), theirs ? 2U : 0U);
    }
}

TEST(Recordings, HauptwerksAreNotShiftedAsTheKeyboardIs) {
    const SampleSet set = wholeOrgan().open();
    Console console(set.organ);
    console.midi.setChannels(0, 0);
    console.midi.bind({MidiTarget::Kind::keyboard, 0},
                      {{Sender::note, 4, 0, Rule::keys, 1, 127, "", 0, 0, 127, -12}});
    Song song =
        readSong(midiFile({std::string("\0\xf0\x05\x7d\x39\x72\x1c\xf7\0\x91\x3c\x40", 12)}, 100), "song");
    EXPECT_THAT(song.warnings, ElementsAre(HasSubstr("Hauptwerk's")));
    fitHauptwerkChannels(console, song);
    MidiMap::Routes room;
    EXPECT_EQ(console.midi.route(song.events.at(0).message, room)[0].message.number, 60);
}

} // namespace pallet::test
