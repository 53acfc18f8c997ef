#include "support/Test.h"

#include <nlohmann/json.hpp>

#include <sndfile.h>
#include <sys/wait.h>

namespace pallet::test {

class Command : public PrivateFolders {
protected:
    Command() {
        WavFile pipe = tonePipe(440).withBits(16);
        pipe.note = 69.3;
        scratch.write("pipe.wav", pipe.bytes());
        scratch.write("song.mid", midiSong({{0, keyDown(69, 5)}, {ms(400), keyUp(69, 5)}}));
    }

    /// Runs a line of shell in the scratch folder, where `pallet` is the program under test.
    int shell(const std::string& line) {
        const auto script = "cd " + scratch.path("") +
                            "; PATH=" + utf8(fs::path(PALLET_COMMAND).parent_path()) + ":$PATH; { " + line +
                            "; } > " + streams.path("out") + " 2> " + streams.path("err");
        const int status = std::system(script.c_str());
        out = streams.read("out");
        err = streams.read("err");
        return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
    }

    Scratch streams;
    std::string out, err;
};

TEST_F(Command, AtGainZeroASampleComesOutAsItsFileInEveryFormat) {
    for (const std::string format : {"float", "24", "16"}) {
        ASSERT_EQ(shell("pallet render pipe.wav song.mid -o out.wav --gain 0 --format " + format), 0) << err;
        EXPECT_EQ(err, "");
        const Recording heard = decoded(scratch.read("out.wav"));
        EXPECT_EQ(heard.bits, format == "float" ? 32 : std::stoi(format));
        EXPECT_EQ(excerpt(heard.audio, 0, ms(300)),
                  Channels(2, excerpt(decoded(scratch.read("pipe.wav")).audio, 0, ms(300))[0]));
    }
}

TEST_F(Command, OptionsReachTheEngine) {
    ASSERT_EQ(shell("pallet render pipe.wav song.mid -o out.wav --rate 96000 --block 37 --seed 2 --threads 2 "
                    "--align off --memory compact --temperament equal --pitch 415"),
              0)
        << err;
    const Recording heard = decoded(scratch.read("out.wav"));
    const auto held = std::span(heard.audio[0]).first(30000);
    EXPECT_NEAR(centsOff(held, 415 * ratioFromCents(-30), 96000), 0, 0.05);
    EXPECT_NEAR(partialDb(held, 415 * ratioFromCents(-30), 96000), dbFromGain(0.25) - 15, 0.02);
}

TEST_F(Command, TheExtensionChoosesTheFormat) {
    for (const auto& [name, magic] :
         {std::pair("out.FLAC", "fLaC"), {"out.aiff", "FORM"}, {"out.ogg", "OggS"}, {"out.take", "RIFF"}}) {
        ASSERT_EQ(shell(std::string("pallet render pipe.wav song.mid --gain 0 -o ") + name), 0) << err;
        EXPECT_THAT(scratch.read(name), testing::StartsWith(magic));
        SF_INFO info{};
        SNDFILE* file = sf_open(scratch.path(name).c_str(), SFM_READ, &info);
        Signal both(2 * ms(300));
        sf_read_float(file, both.data(), std::ssize(both));
        sf_close(file);
        EXPECT_NEAR(partialDb(both, 220), dbFromGain(0.25), 0.1) << name; // interleaved, so an octave down
    }
    scratch.write("empty.mid", midiSong({}));
    ASSERT_EQ(shell("pallet render pipe.wav empty.mid -o out.flac"), 0);
    EXPECT_THAT(scratch.read("out.flac"), testing::StartsWith("fLaC"));
}

TEST_F(Command, ChannelsTheSustainPedalAndSlidersAreThePlayersToSet) {
    TestOrgan organ(2, true);
    organ.add("Enclosure", "Name=Box|AmpMinimumLevel=50");
    organ.addToneStop(2, 1);
    organ.addToneStop(0, 1, "", 700);
    organ.writeTo(scratch);
    scratch.write("song.mid", midiSong({{0, control(11, 0, 1)},
                                        {0, control(64, 127, 1)},
                                        {0, keyDown(60, 1)},
                                        {10, keyUp(60, 1)},
                                        {ms(300), control(64, 0, 1)}}));
    const auto levelOf = [&](double hz, const std::string& flags) {
        EXPECT_EQ(shell("pallet render test.organ song.mid -o out.wav --gain 0 --sustain " + flags), 0)
            << err;
        return partialDb(excerpt(decoded(scratch.read("out.wav")).audio, ms(200), ms(300))[0], hz) -
               dbFromGain(0.25);
    };
    EXPECT_NEAR(levelOf(400, ""), -6.02, 0.01);
    EXPECT_NEAR(levelOf(700, "--channel 2=pedal --slider box"), 0, 0.01);
    EXPECT_LT(levelOf(400, "--channel 2=pedal"), -100);
    EXPECT_NEAR(levelOf(400, "--channel 2=pedal --channel '2=manual 2'"), -6.02, 0.01);
    EXPECT_EQ(shell("pallet render test.organ song.mid -o out.wav --channel 2=choir"), 1);
    EXPECT_THAT(err, HasSubstr("Manual 2"));
    EXPECT_EQ(shell("pallet render test.organ song.mid -o out.wav --channel 17=pedal"), 2);
}

TEST_F(Command, InfoGivesEachDrawstopItsSlotAndMarksTheIdleOnes) {
    ASSERT_EQ(shell("pallet info --json " PALLET_FIXTURES "/renamed-set.organ"), 0) << err;
    const auto info = nlohmann::json::parse(out);
    EXPECT_EQ(info.at("divisions").at(1).at("drawstops").at(1).at("slot"), 7);
    EXPECT_EQ(info.at("drawstops").at(1).at("hidden"), true);
    EXPECT_EQ(info.at("enclosures").at(0).at("kind"), "slider");
}

TEST_F(Command, WarnsOfClipping) {
    EXPECT_EQ(shell("pallet render pipe.wav song.mid -o out.wav --gain 20 --format 16"), 0);
    EXPECT_THAT(err, AllOf(HasSubstr("is clipped"), HasSubstr("--gain 12")));
}

TEST_F(Command, BadInputGetsOneLineAndLeavesNothingBehind) {
    scratch.write("text.wav", "These are the minutes of the last meeting.");
    scratch.write("cut.wav", scratch.read("pipe.wav").substr(0, 5000));
    const auto before = scratch.names();
    for (const auto& [arguments, named] : {std::pair("text.wav song.mid -o out.wav", "text.wav"),
                                           {"cut.wav song.mid -o out.wav", "truncated"},
                                           {"absent.organ song.mid -o out.wav", "absent.organ"},
                                           {"pipe.wav text.wav -o out.wav", "text.wav: is not a MIDI file"},
                                           {"pipe.wav song.mid -o no/out.wav", "no/out.wav"},
                                           {"pipe.wav song.mid -o pipe.wav", "one of the inputs"},
                                           {"pipe.wav song.mid -o out.wav --gain nan", "--gain"},
                                           {"pipe.wav song.mid -o out.wav --align worst", "--align"},
                                           {"pipe.wav song.mid -o out.wav --memory-limit 1k", "in compact"},
                                           {"builtin song.mid -o out.wav --draw Trumpit", "Trumpet 8'"}}) {
        EXPECT_NE(shell(std::string("pallet render ") + arguments), 0) << arguments;
        EXPECT_THAT(err, HasSubstr(named));
        EXPECT_EQ(std::ranges::count(err, '\n'), 1) << err;
        EXPECT_EQ(scratch.names(), before);
    }
}

TEST_F(Command, AnInterruptOrAFullDiskLeavesTheEarlierOutput) {
    scratch.write("long.mid", midiSong({{0, keyDown(69)}, {ms(3'600'000), keyUp(69)}}));
    scratch.write("out.wav", "the earlier take");
    const auto before = scratch.names();
    EXPECT_EQ(shell("pallet render pipe.wav long.mid -o out.wav --block 1 & timeout 100 sh -c 'until [ -s "
                    ".pallet-*.part ]; do "
                    "sleep 0.01; done' || echo no draft has appeared >&2; kill -INT $!; wait $!"),
              130);
    EXPECT_THAT(err, Not(HasSubstr("no draft")));
    EXPECT_EQ(shell("ulimit -f 100; pallet render pipe.wav long.mid -o out.wav"), 1);
    EXPECT_THAT(err, HasSubstr("out.wav: cannot be written"));
    EXPECT_EQ(scratch.read("out.wav"), "the earlier take");
    EXPECT_EQ(scratch.names(), before);
}

TEST_F(Command, AnalyseGivesPitchFitAndAPlot) {
    ASSERT_EQ(shell("pallet analyse pipe.wav --json --plot plot.svg"), 0) << err;
    const auto pipe = nlohmann::json::parse(out).at("pipes").at(0);
    EXPECT_NEAR(pipe.at("pitchHz").get<double>(), 440, 0.01);
    EXPECT_LT(pipe.at("mismatchDb").get<double>(), -30);
    EXPECT_EQ(pipe.at("cueFrame"), ms(300));
    EXPECT_THAT(scratch.read("plot.svg"), AllOf(testing::StartsWith("<svg"), HasSubstr("<circle"),
                                                HasSubstr("Entering at the cue: mismatch 6.0 dB")));
}

TEST_F(Command, AnalyseGivesTheEntryAndAShortNotesTailAndRenderCanShortenThat) {
    WavFile wet = tonePipe(400);
    wet.audio[0] = sine(400, 0.25, ms(3300));
    for (std::size_t i = 0; i < ms(3000); ++i)
        wet.audio[0][ms(300) + i] *=
            static_cast<float>(gainFromDb(-60.0 * static_cast<double>(i) / ms(3000)));
    cutAtItsCue(wet).writeTo(scratch);
    ASSERT_EQ(shell("pallet analyse test.organ --json --plot plot.svg"), 0) << err;
    const auto pipe = nlohmann::json::parse(out).at("pipes").at(0);
    EXPECT_EQ(pipe.at("leadIn"), "opening");
    EXPECT_NEAR(pipe.at("entryMs").get<double>(), -5, 5);
    EXPECT_EQ(pipe.at("earlyMs"), 0);
    EXPECT_NEAR(pipe.at("decaySeconds").get<double>(), 3, 0.05);
    EXPECT_NEAR(pipe.at("shortTailDb").get<double>(), -4, 1);
    EXPECT_THAT(scratch.read("plot.svg"),
                AllOf(HasSubstr("in a lead-in"), HasSubstr("after a note of 100 ms")));
    shell("pallet analyse test.organ");
    EXPECT_THAT(out, AllOf(HasSubstr("ms, led in"), HasSubstr("dB, 3.0 s")));

    scratch.write("short.mid", midiSong({{0, keyDown(60)}, {ms(30), keyUp(60)}}));
    shell("pallet render test.organ short.mid -o whole.wav; pallet render test.organ short.mid -o cut.wav "
          "--tails short");
    EXPECT_THAT(out, AllOf(HasSubstr("whole.wav: 3.0 s"), HasSubstr("cut.wav: 1.1 s")));
}

TEST_F(Command, ARenderThatIsSilentSaysWhy) {
    TestOrgan organ;
    organ.add("Enclosure", "Name=Box|AmpMinimumLevel=0|MIDIInputNumber=1");
    organ.addToneStop(1, 2, "Name=Flute");
    organ.addStop(1, {organ.addFile("mute.wav", tonePipe(400, 0)), "mute.wav"},
                  "Name=Mute|DefaultToEngaged=N");
    organ.writeTo(scratch);
    scratch.write("none.mid", midiSong({{ms(10), control(7, 100)}}));
    scratch.write("low.mid", midiSong({{0, keyDown(40)}, {ms(50), keyUp(40)}}));
    scratch.write("c.mid", midiSong({{0, keyDown(60)}, {ms(50), keyUp(60)}}));
    for (const auto& [words, cause] :
         {std::pair("none.mid", "the song has no notes"),
          {"low.mid", "no note of the song reaches a pipe"},
          {"c.mid --retire Flute", "no speaking stop is drawn; try --draw"},
          {"c.mid --unload Flute", "no pipe of the drawn stops is loaded"},
          {"c.mid --level Box=0", "\"Box\" is shut"},
          {"c.mid --gain -82 --format 16", "the gain is too low"},
          {"c.mid --draw Mute --gain -70", "the pipes that spoke, such as \"mute.wav\""}}) {
        EXPECT_EQ(shell(std::string("pallet render test.organ -o out.wav ") + words), 0) << err;
        EXPECT_THAT(err, HasSubstr(std::string("out.wav: is silent, as ") + cause));
    }
    shell("pallet render test.organ c.mid -o out.wav");
    EXPECT_EQ(err, "");
}

TEST_F(Command, NamesStayTextInSvgJsonAndTheTerminal) {
    const std::string name = "<b>\"A\" & \x1b[2J";
    TestOrgan organ;
    organ.addToneStop(1, 2, "Name=" + name);
    organ.writeTo(scratch);
    ASSERT_EQ(shell("pallet info test.organ --json"), 0) << err;
    EXPECT_THAT(
        nlohmann::json::parse(out).at("divisions").at(0).at("drawstops").at(0).at("name").get<std::string>(),
        testing::StartsWith("<b>\"A\" & "));
    shell("pallet info test.organ; pallet info test.organ --json; pallet analyse test.organ --plot plot.svg; "
          "pallet render test.organ song.mid -o out.wav --draw b");
    EXPECT_THAT(out + err, AllOf(HasSubstr("<b>\"A\" & "), Not(HasSubstr("\x1b"))));
    EXPECT_THAT(scratch.read("plot.svg"),
                AllOf(HasSubstr("&lt;b&gt;&quot;A&quot; &amp; "), Not(HasSubstr("\x1b"))));
}

TEST_F(Command, InfoDescribesASetAndTheCacheCanBeListedAndCleared) {
    wholeOrgan().writeTo(scratch);
    ASSERT_EQ(shell("pallet info test.organ --json && pallet analyse test.organ --no-cache > /dev/null"), 0)
        << err;
    const auto info = nlohmann::json::parse(out);
    EXPECT_EQ(info.at("pipes"), 183);
    EXPECT_EQ(info.at("divisions").at(2).at("midiChannel"), 3);
    EXPECT_GT(info.at("memory").at("fullBytes"), info.at("memory").at("compactBytes"));
    EXPECT_THAT(cache.names(), IsEmpty());
    EXPECT_EQ(shell("pallet analyse test.organ > /dev/null; pallet cache list"), 0);
    EXPECT_THAT(out, HasSubstr("test.organ"));
    EXPECT_EQ(shell("pallet cache clear"), 0);
    EXPECT_THAT(cache.names(), IsEmpty());
}

TEST_F(Command, HasHelpAndAVersion) {
    EXPECT_EQ(shell("pallet --version && pallet --help && pallet render --help"), 0);
    EXPECT_THAT(out,
                AllOf(HasSubstr("pallet " PALLET_VERSION), HasSubstr("analyse"), HasSubstr("--temperament")));
}

TEST_F(Command, RoutesMakeAFileOfPairsThatSumToTheStereoRender) {
    TestOrgan organ;
    organ.addToneStop(1, 12, "Name=Flute Front");
    organ.addToneStop(1, 12, "Name=Flute Rear", 2000);
    organ.writeTo(scratch);
    const std::string render =
        "pallet render test.organ song.mid --wind 1 --swell filter --tremulant pitch --reverb 0.2 ";
    ASSERT_EQ(shell(render + "-o stereo.wav && " + render + "-o pairs.wav --route rear=3"), 0) << err;
    const Channels pairs = readRecording(*openFile(scratch.folder / "pairs.wav"), "pairs", 8).audio;
    ASSERT_EQ(pairs.size(), 6U);
    EXPECT_EQ(peakOf(pairs[2]), 0);
    EXPECT_LT(partialDb(std::span(pairs[4]).first(ms(300)), 1300) -
                  partialDb(std::span(pairs[4]).first(ms(300)), 2900),
              -60);
    Signal sum = pairs[1];
    std::ranges::transform(sum, pairs[5], sum.begin(), std::plus());
    EXPECT_LT(differenceDb(sum, decoded(scratch.read("stereo.wav")).audio[1]), -120);
    EXPECT_EQ(shell(render + "-o out.wav --route gallery=2"), 1);
    EXPECT_THAT(err, HasSubstr("\"gallery\""));
    EXPECT_EQ(shell(render + "-o out.wav --route rear=17"), 2);

    scratch.write(
        "voiced.json",
        R"({"format": "pallet-organ", "version": 2, "console": {"voicing": {"trims": {"organ": {"levelDb": -6}}}}})");
    ASSERT_EQ(shell(render + "-o soft.wav --settings voiced.json"), 0) << err;
    EXPECT_NEAR(rmsDb(decoded(scratch.read("soft.wav")).audio[1]) - rmsDb(sum), -6, 0.01);
}

/// Stops of 400, 1000 and 2000 Hz, of which the first is drawn, and a song that holds their note.
class Registering : public Command {
protected:
    Registering() {
        organ.addToneStop(1, 1, "Name=Flute");
        organ.addToneStop(1, 1, "Name=Fife|DefaultToEngaged=N", 1000);
        organ.addToneStop(1, 1, "Name=Larigot|DefaultToEngaged=N", 2000);
        organ.add(
            "General",
            "Name=Solo|NumberOfStops=2|StopManual001=1|StopNumber001=-1|StopManual002=1|StopNumber002=2");
        writeSong({});
    }

    void writeSong(const std::vector<MidiMessage>& before) {
        std::vector<std::pair<std::size_t, MidiMessage>> events;
        events.reserve(before.size() + 2);
        for (const MidiMessage message : before)
            events.emplace_back(0, message);
        events.insert(events.end(), {{10, keyDown(60)}, {ms(400), keyUp(60)}});
        scratch.write("song.mid", midiSong(events));
    }

    int render(const std::string& flags) {
        organ.writeTo(scratch);
        return shell("pallet render test.organ song.mid -o out.wav --gain 0 " + flags);
    }

    Channels rendered(const std::string& flags) {
        EXPECT_EQ(render(flags), 0) << err;
        return excerpt(readRecording(*openFile(scratch.folder / "out.wav"), "out", 8).audio, ms(100),
                       ms(400));
    }

    std::vector<int> tones(const std::string& flags) {
        std::vector<int> heard;
        for (const Signal left = rendered(flags)[0]; const int hz : {400, 1000, 2000})
            if (partialDb(left, hz) > -40)
                heard.push_back(hz);
        return heard;
    }

    bool isSilent(const std::string& flags) {
        return render(flags) == 0 && out.find("silent") != std::string::npos;
    }

    TestOrgan organ;
};

TEST_F(Registering, PressWorksPistonsSetAndCancelInTheOrderGiven) {
    EXPECT_THAT(tones("--press solo"), ElementsAre(1000));
    EXPECT_TRUE(isSilent("--press 1 --press gc"));
    EXPECT_THAT(tones("--draw Larigot --press set --press Solo --press cancel --press Solo"),
                ElementsAre(2000));
    EXPECT_EQ(render("--press Sforzando"), 1);
    EXPECT_THAT(err, AllOf(HasSubstr("no piston named \"Sforzando\""), HasSubstr("\"Solo\"")));
    organ.add("General", "Name=Cancel|NumberOfStops=1|StopManual001=1|StopNumber001=3");
    EXPECT_THAT(tones("--press Cancel"), ElementsAre(400, 2000));
    EXPECT_TRUE(isSilent("--press cancel"));
}

TEST_F(Registering, ImportBringsARegistrationCombinationsAndBindingsForThatRenderAlone) {
    scratch.write(
        "mine.cmb",
        gzipped("[Organ]\n[Stop003]\nDefaultToEngaged=Y\n[SetterNext]\nNumberOfMIDIEvents=1\n"
                "MIDIEventType001=ProgramChange\nMIDIKey001=5\nMIDIDevice001=alsa: Box:Box 20:0\n"));
    scratch.write("mine.yaml",
                  "info:\n  content-type: GrandOrgue Combinations\nsequencer:\n  001:\n    manuals:\n"
                  "      001:\n        stops:\n          002: Fife\n");
    EXPECT_THAT(tones("--import mine.cmb"), ElementsAre(400, 2000));
    EXPECT_THAT(tones("--import mine.cmb --draw Fife"), ElementsAre(1000));
    writeSong({MidiMessage::make(MidiMessage::program, 0, 4)});
    EXPECT_THAT(tones("--import mine.cmb --import mine.yaml"), ElementsAre(1000));
    EXPECT_THAT(tones(""), ElementsAre(400));
    EXPECT_THAT(settings.names(), IsEmpty());
    EXPECT_EQ(render("--import song.mid"), 1);
    EXPECT_THAT(err, HasSubstr("song.mid"));
}

TEST_F(Registering, SettingsBringARegistrationPistonsAndAVoicingThatFlagsOverrule) {
    scratch.write("own.json",
                  R"({"format": "pallet-organ", "version": 2, "console": {"drawn": {"Manual 1/Fife": true},
        "combinations": {"general 1": {"on": ["Manual 1/Larigot"]}}, "voicing": {"subwooferPair": 3}}})");
    EXPECT_THAT(tones("--settings own.json"), ElementsAre(400, 1000));
    EXPECT_THAT(tones("--settings own.json --press Solo"), ElementsAre(400, 1000, 2000));
    EXPECT_EQ(rendered("--settings own.json").size(), 6U);
    EXPECT_EQ(rendered("--settings own.json --subwoofer 2").size(), 4U);
    EXPECT_EQ(render("--settings song.mid"), 1);
    EXPECT_THAT(err, HasSubstr("song.mid: is damaged"));
}

TEST_F(Registering, TheSubwooferTakesTheBassAndLeavesTheRest) {
    organ.addToneStop(1, 1, "Name=Bourdon", 20);
    const Channels heard = rendered("--subwoofer 2");
    ASSERT_EQ(heard.size(), 4U);
    EXPECT_NEAR(partialDb(heard[0], 400), -12.04, 0.05);
    EXPECT_NEAR(partialDb(heard[2], 20), -12.04, 0.1);
    EXPECT_LT(partialDb(heard[0], 20), -55);
    EXPECT_LT(partialDb(heard[2], 400), -60);
    EXPECT_EQ(render("--subwoofer 1"), 2);
}

TEST_F(Registering, HighQualityIsCleanerThanStandard) {
    organ.addToneStop(1, 1, "Name=Cymbel|DefaultToEngaged=N", 9000);
    const auto spuriousIn = [&](const std::string& quality) {
        const Signal left = rendered("--draw Cymbel --pitch 415 --quality " + quality)[0];
        return spuriousDb(std::span(left).first(ms(100)), 9000 * 415.0 / 440);
    };
    EXPECT_LT(spuriousIn("HIGH"), -100);
    EXPECT_GT(spuriousIn("standard"), -95);
    EXPECT_EQ(render("--quality best"), 2);
}

TEST_F(Registering, TheCommandLineKeepsItsWiderRanges) {
    EXPECT_NEAR(partialDb(rendered("--pitch 880 --gain -100")[0], 800), -112.04, 0.05);
    for (const char* beyond : {"--pitch 881", "--gain 41", "--transpose 13", "--transpose 0.5", "--voices 0",
                               "--wind 2", "--sustain=banana"})
        EXPECT_EQ(render(beyond), 2) << beyond;
    EXPECT_EQ(render("--temperament bach"), 1);
}

TEST_F(Registering, SettingsTakeASessionWithItsTuningUnlessAFlagGivesOne) {
    scratch.write("session.json", R"({"format": "pallet-session", "version": 2, "pitchHz": 495, "gainDb": -40,
        "organ": {"console": {"combinations": {"frame 002": {"on": ["Manual 1/Fife"], "others": "off"}}}}})");
    EXPECT_NEAR(partialDb(rendered("--settings session.json")[0], 450), -12.04, 0.1);
    EXPECT_THAT(tones("--settings session.json --pitch 440 --press 'frame 002'"), ElementsAre(1000));
}

TEST_F(Registering, AnUndoPistonTakesBackADelete) {
    scratch.write("own.json", R"({"format": "pallet-organ", "version": 2, "console": {
        "combinations": {"frame 000": {"on": ["Manual 1/Fife"], "others": "off"}, "frame 001": {"on": ["Manual 1/Larigot"], "others": "off"}},
        "bindings": {"setter delete": {"message": "program", "number": 1}, "setter undo": {"message": "program", "number": 2},
                     "setter next": {"message": "program", "number": 3}}}})");
    const auto program = [](int number) { return MidiMessage::make(MidiMessage::program, 0, number); };
    writeSong({program(1), program(2), program(3)});
    EXPECT_THAT(tones("--settings own.json"), ElementsAre(2000));
}

TEST_F(Command, ABackupGoesToAnotherComputerAndABadOneChangesNothing) {
    settings.write("pallet/preferences.json",
                   R"({"format": "pallet-preferences", "version": 2, "keyboards": {"pedal": [7]}})");
    ASSERT_EQ(shell("pallet backup export all.json"), 0) << err;
    const std::string elsewhere = "XDG_CONFIG_HOME=" + scratch.path("new") + " pallet backup import ";
    EXPECT_EQ(shell("head -c 90 all.json > cut.json; " + elsewhere + "cut.json"), 1);
    EXPECT_THAT(err, HasSubstr("cut.json: "));
    EXPECT_FALSE(exists(scratch.folder / "new"));
    ASSERT_EQ(shell(elsewhere + "all.json"), 0) << err;
    EXPECT_EQ(nlohmann::json::parse(scratch.read("new/pallet/preferences.json"))["keyboards"]["pedal"][0], 7);
}

TEST_F(Command, CouplersAndTransfersAreNamedAsChannelsAre) {
    tellingOrgan().writeTo(scratch);
    scratch.write("song.mid", midiSong({{0, keyDown(60)}, {ms(300), keyUp(60)}}));
    const std::string render = "pallet render test.organ song.mid -o out.wav --gain 0 ";
    for (const auto& [flags, tones] : std::map<std::string, std::vector<int>>{
             {"--couple 1=2", {200, 1800}},
             {"--couple 'manual 1=Manual 2@16' --couple 1=2@4 --couple 1=1", {600, 3000}},
             {"--couple 1=pedal@BASS", {200, 500}},
             {"--transfer 1=2 --couple 2=pedal@melody", {500, 1800}}}) {
        ASSERT_EQ(shell(render + flags), 0) << err;
        const Signal held = excerpt(decoded(scratch.read("out.wav")).audio, ms(100), ms(200))[0];
        for (const int hz : {200, 500, 600, 1800, 3000})
            EXPECT_EQ(partialDb(held, hz) > -13, std::ranges::count(tones, hz) == 1) << flags << hz;
    }
    for (const auto& [flags, fault] : {std::pair("--couple 1", "not a keyboard and a division"),
                                       {"--couple 1=2@2", "@16"},
                                       {"--couple 1=Echo", "Echo"}}) {
        EXPECT_NE(shell(render + flags), 0);
        EXPECT_THAT(err, HasSubstr(fault));
    }
}

TEST_F(Command, ATemperamentMayBeAFileOnAnyRootAndPipesMayBeDetuned) {
    TestOrgan organ;
    organ.addStop(1, {"pipe.wav", "pipe.wav", "pipe.wav"});
    organ.writeTo(scratch);
    scratch.write("song.mid", midiSong({{0, keyDown(62)}, {ms(400), keyUp(62)}}));
    const std::string scale =
        "Sharp C\n12\n90.\n190.\n290.\n390.\n490.\n590.\n690.\n790.\n890.\n990.\n1090.\n";
    scratch.write("mine.scl", scale + "2/1\n");
    const auto centsOfD = [&](const std::string& flags) {
        EXPECT_EQ(shell("pallet render test.organ song.mid -o out.wav --temperament " + flags), 0) << err;
        return centsOff(excerpt(decoded(scratch.read("out.wav")).audio, ms(50), ms(150))[0],
                        hzFromNote(61.7));
    };
    EXPECT_NEAR(centsOfD("mine.scl"), 0, 0.05);
    EXPECT_NEAR(centsOfD("mine.scl --root d"), 10, 0.05);
    const double error = centsOfD("equal --detune 12 --seed 3");
    EXPECT_LE(std::abs(error), 12);
    EXPECT_GT(std::abs(centsOfD("equal --detune 12 --seed 4") - error), 0.1);

    scratch.write("mine.scl", scale + "octave\n");
    EXPECT_NE(shell("pallet render pipe.wav song.mid -o new.wav --temperament mine.scl"), 0);
    EXPECT_THAT(err, HasSubstr("mine.scl: line 14: \"octave\""));
    EXPECT_FALSE(exists(scratch.folder / "new.wav"));
}

} // namespace pallet::test
