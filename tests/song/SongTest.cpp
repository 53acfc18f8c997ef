#include "render/Render.h"
#include "soak/Soak.h"
#include "song/SongPlayer.h"
#include "song/Unheard.h"
#include "support/Test.h"

namespace pallet::test {
namespace {

std::string hex(std::string_view digits) {
    std::string bytes;
    for (std::size_t at = 0; at < digits.size(); at += digits[at] == ' ' ? 1 : 2)
        if (digits[at] != ' ')
            bytes += static_cast<char>(std::stoi(std::string(digits.substr(at, 2)), nullptr, 16));
    return bytes;
}

Signal rendered(const std::shared_ptr<const Instrument>& instrument, const Song& song,
                std::size_t blockFrames = 512) {
    return renderedLeft(std::make_shared<LiveConsole>(instrument), song, blockFrames);
}

std::vector<std::string> unheard(const Song& song, const LiveConsole& console, int transpose) {
    std::vector<std::string> lines;
    for (const auto& [what, flags] : findUnheard(song, console, transpose, false))
        lines.push_back(std::string(what).append("; ").append(flags));
    return lines;
}

} // namespace

TEST(Song, EveryWayOfWritingItGivesTheSameAudio) {
    const auto instrument = onePipe(tonePipe(400));
    const auto plain = midiFile({hex("32 903c7f 64 803c40")}, 100); // from 0.25 s to 0.75 s
    const Signal wanted = rendered(instrument, readSong(plain, "song"));
    EXPECT_EQ(peakOf(std::span(wanted).first(ms(250) + 1)), 0);
    EXPECT_GT(wanted[ms(250) + 1], 0);
    const std::vector<std::string> forms{
        midiFile({hex("32 903c7f 64 3c00")}, 100),                 // running status, velocity 0
        midiFile({hex("32 903c7f 00 ff0103616263 64 3c00")}, 100), // ... across a meta event
        midiFile({hex("00 f0037e01f7 32 903c7f 00 d040 00 e00040 00 f8 64 803c40")}, 100), // SysEx and others
        midiFile({hex("00 ff510303d090 64 ff51030f4240"), hex("64 903c7f 32 803c40")},
                 100),                                                  // format 1, tempo changes
        midiFile({hex("00 ff5103010000 19 903c7f 32 803c40")}, 0xe704), // SMPTE, 25 x 4 ticks
        midiFile({hex("32 903c7f 64 ff0100")}, 100),                    // never released
        "RIFF" + little(0, 4) + "RMID" + chunk("data", plain),
        plain + "trailing bytes"};
    for (const auto& form : forms)
        EXPECT_EQ(rendered(instrument, readSong(form, "song")), wanted) << &form - forms.data();
}

TEST(Song, BadOnesAreRefusedByNameAndCause) {
    const auto refusal = [](const std::string& bytes) {
        return errorOf([&] { readSong(bytes, "song.mid"); });
    };
    const auto plain = midiFile({hex("32 903c7f 64 803c40"), ""}, 100);
    EXPECT_EQ(refusal("a letter to the vicar"), "song.mid: is not a MIDI file");
    EXPECT_THAT(refusal(plain.substr(0, 26)), HasSubstr("cut short"));
    EXPECT_THAT(refusal(plain.substr(0, 34)), HasSubstr("1 of its 2 tracks"));
    EXPECT_THAT(refusal(midiFile({hex("00 3c7f")}, 100)), HasSubstr("before any status"));
    EXPECT_THAT(refusal(midiFile({""}, 0)), HasSubstr("time division"));
    EXPECT_THAT(refusal(midiFile({hex("ffffff7f 903c7f")}, 1)), HasSubstr("limit of 12 hours"));
}

TEST(Song, ASmallSlipGetsAWarningButNotesThatCannotBeTrustedAreRefused) {
    const std::string notes = hex("32 903c7f 64 803c40");
    const Song clean = readSong(midiFile({notes}, 100), "song.mid");
    for (const auto& tracks : std::vector<std::vector<std::string>>{
             {hex("00 b007ff") + notes},
             {hex("00 c080") + notes},
             {hex("00 e0ffff") + notes},
             {hex("00 ff0140") + "Caf\xc3\x89 hymn", notes},
             {hex("00 ff0102") + "Amen, amen", notes},
             {notes + hex("00 ff0520") + "men"},
             {hex("00 b00b80 20 0b7f 12 903c7f 64 803c40")},
             {hex("32 903c7f 64 803c80")},
             {hex("00 ff0540") + "The Lord\x92s my shepherd" + hex("10 ff5804 04021808 10 ff0502") + "I\x92",
              notes},
             {hex("00 ff0503") + "The Lord\x92s my shepherd", notes},
             {hex("00 ff018240") + std::string(200, 'a'), notes},
             {hex("00 f040 7e01f7"), notes}}) {
        Song song = readSong(midiFile(tracks, 100), "song.mid");
        EXPECT_THAT(song.warnings, ElementsAre(HasSubstr("song.mid: track 1 ")));
        std::erase_if(song.events, [](const Song::Event& event) { return !event.message.isNote(); });
        ASSERT_EQ(song.events.size(), 2U);
        EXPECT_EQ(song.events[1].seconds, clean.events[1].seconds);
    }
    for (const std::string& track :
         {hex("00 90ff7f"), hex("00 ff0140") + notes, hex("00 ff0140 00 ff5103 07a120"),
          hex("00 ff0100") + notes + hex("00 903c90"), hex("00 ff0100 00 c0 903c7f 64 3c00"),
          hex("32 903c7f 64 3c00 00 ff0540 6c61 00 3e7f 64 3e00"), // in running status
          hex("32 903c7f 00 ff0540 6c61 64 3c40"),
          hex("00 ff0140 32 923c64 64 823c40"), // all of them letters
          hex("00 ff0100 00 b007 903c7f 64 803c40"),
          hex("00 ff0100 00 c0 903c7f 64 803c40"), // a byte is missing
          hex("00 ff0100 00 b0 903c7f 64 803c40"), hex("32 903c7f 64 803c 903e7f 64 803e40")})
        EXPECT_THAT(errorOf([&] {
                        readSong(midiFile({track, notes}, 100), "song.mid");
                    }),
                    HasSubstr("song.mid: track 1 "));
}

TEST(Song, AnEndThatIsLostIsForgivenOnlyWhereItHadNoNotes) {
    const std::string notes = hex("32 903c7f 64 803c40"), name = hex("00 ff0304") + "Alto";
    const auto cutOff = [&](const std::string& track, std::size_t lostBytes) {
        const std::string file = midiFile({notes, track}, 100);
        return file.substr(0, file.size() - lostBytes);
    };
    EXPECT_THAT(readSong(cutOff(name + hex("10 ff0504") + "Amen", 6), "song.mid").warnings,
                testing::Contains(HasSubstr("cut short in track 2")));
    EXPECT_THAT(errorOf([&] { readSong(cutOff(name + notes, 12), "song.mid"); }), HasSubstr("cut short"));
    const Song padded = readSong(cutOff(notes, 3) + std::string(3, '\0'), "song.mid");
    EXPECT_THAT(padded.warnings, ElementsAre(HasSubstr("zeros")));
    EXPECT_EQ(padded.events.size(), 2U);
    EXPECT_THAT(errorOf([&] { readSong(cutOff(notes + notes, 12) + std::string(12, '\0'), "song.mid"); }),
                HasSubstr("zeros"));
}

TEST(Render, EndsWithTheLastReleaseAtAnyBlockSize) {
    const auto instrument = onePipe(tonePipe(400));
    const Song song = readSong(midiSong({{0, keyDown(60)},
                                         {ms(400), keyUp(60)},
                                         {ms(2000), keyDown(60)},
                                         {ms(2400), keyUp(60)},
                                         {ms(9000), control(7)}}),
                               "song");
    const Signal wanted = rendered(instrument, song);
    EXPECT_NEAR(static_cast<double>(wanted.size()), ms(2905), ms(6));
    EXPECT_LT(differenceDb(std::span(wanted).subspan(ms(2000)), std::span(wanted).first(ms(2000))), -120);
    for (const std::size_t blockFrames : {1, 37, 20000})
        EXPECT_EQ(rendered(instrument, song, blockFrames).size(), wanted.size());
}

TEST(Render, TheDemoSetPlaysAPieceWithAllStopsAndFallsSilent) {
    const auto instrument = loadInstrument(openSampleSet(demoPackage()), {.useCache = false});
    Rig rig(instrument);
    rig.console->registration.setAll(statesDrawing(instrument->organ, std::array{std::string("all")}));
    Song song = openSong("demo");
    std::erase_if(song.events, [](const Song::Event& event) { return event.seconds > 12; });
    song.endSeconds = 12;
    EXPECT_THAT(unheard(song, *rig.console, 0), IsEmpty());
    float last = 1;
    SongRenderer renderer({.performance = rig.performance}, {}, {});
    const auto keepLast = [&](std::span<const SignalView> channels) { last = channels[0].back(); };
    EXPECT_GT(renderer.play(rig.console, song, keepLast).mostVoices, 100);
    EXPECT_EQ(renderer.engine().voices(), 0);
    EXPECT_LT(std::abs(last), 1e-5);
}

TEST(Render, NotesThatNoKeyboardAnswersGetAWarning) {
    const LiveConsole console(wholeOrgan().load());
    const Song song =
        readSong(midiSong({{0, keyDown(60, 9)}, {0, keyDown(20, 0)}, {0, keyDown(60, 1)}}), "song");
    EXPECT_THAT(unheard(song, console, 0),
                ElementsAre(HasSubstr("channel 1 lie outside"),
                            AllOf(HasSubstr("channel 10"), HasSubstr("Pedal is on 3"))));
}

TEST(Render, NotesOnAKeyboardWithNothingDrawnGetAWarningUnlessACouplerCarriesThem) {
    Rig rig(wholeOrgan().load());
    rig.console->registration.setAll(
        statesDrawing(rig.console->organ, std::array{std::string("Manual 2/Flute 8'")}));
    const Song song = readSong(midiSong({{0, keyDown(60)}}), "song");
    EXPECT_THAT(unheard(song, *rig.console, 0),
                ElementsAre(AllOf(HasSubstr("Manual 1"), HasSubstr("--draw"), HasSubstr("--channel 1="))));
    EXPECT_THAT(unheard(song, *rig.draw("II/I").console, 0), IsEmpty());
    EXPECT_THAT(unheard(readSong(midiSong({{0, control(64, 127)}}), "song"), *rig.console, 0),
                ElementsAre(HasSubstr("--sustain")));
}

TEST(Render, AFloodOfEventsOnOneTickIsOneKeystrokeAndCanBeInterrupted) {
    std::string track = hex("00 903c7f");
    for (int pair = 0; pair < 100'000; ++pair)
        track += std::string_view("\0\x90\x3c\0\0\x3c\x7f\0\xb0\x7b\0", 11);
    const auto bytes = midiFile({track + hex("64 803c00")}, 100);
    EXPECT_EQ(readSong(bytes, "song").events.size(), 3U);
    const Progress refuse = [](std::string_view /*stage*/, double /*fraction*/) { return false; };
    EXPECT_THROW(readSong(bytes, "song", refuse), Cancelled);
    Rig rig(onePipe(tonePipe(400)));
    const AudioSink nothingYet = [](std::span<const SignalView> /*channels*/) { ADD_FAILURE(); };
    EXPECT_THROW(SongRenderer({}, {}, {})
                     .play(rig.console, {std::vector(1000, Song::Event{0, keyDown(60)})}, nothingYet, refuse),
                 Cancelled);
}

TEST(Render, TheWarningTransposesAndMapsANoteAsTheKeyboardDoes) {
    TestOrgan organ;
    organ.addToneStop(1, 2);
    organ.set("Manual001", "MIDIKey022=60");
    Rig rig(organ.load());
    EXPECT_THAT(rig.tune({.transpose = 2}).down(20).sounding(), ElementsAre(400));
    EXPECT_THAT(unheard(readSong(midiSong({{0, keyDown(20)}}), "song"), *rig.console, 2), IsEmpty());
}

TEST(SongPlayer, SendsEventsOnTheirFramesAndLiftsItsKeysWhenPaused) {
    SongPlayer player;
    std::vector<std::pair<std::size_t, MidiMessage>> sent;
    const auto block = [&] {
        player.advance(1000, rate,
                       [&](std::size_t frame, MidiMessage message) { sent.emplace_back(frame, message); });
    };
    const Song song = readSong(midiSong({{1234, keyDown(60, 2)}, {99'000, keyUp(60, 2)}}), "song");
    player.cue({std::make_shared<Score>(Score{song, {true, true}})});
    player.runs = true;
    block();
    block();
    player.runs = false;
    block();
    EXPECT_NEAR(player.seconds(), 2000.0 / rate, 1e-9);
    EXPECT_FALSE(player.hasEnded());
    EXPECT_THAT(sent, ElementsAre(testing::Pair(234, keyDown(60, 2)), testing::Pair(0, keyUp(60, 2))));
}

TEST(Soak, AShortOneFindsNoStuckVoiceAndNoDrift) {
    const SoakReport report = soak(wholeOrgan().load(), {.voiceLimit = 128}, 60);
    EXPECT_GT(report.moves, 300U);
    EXPECT_EQ(report.stuckVoices, 0);
    EXPECT_EQ(report.nonFiniteSamples, 0U);
    EXPECT_NEAR(report.driftCents.value_or(99), 0, 0.01);
}

} // namespace pallet::test
