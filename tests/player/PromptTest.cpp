#include "player/PlayerTest.h"

namespace pallet::test {

class Prompts : public WithPlayer {
protected:
    /// Presses the present prompt's button.
    void choose(const std::string& label) {
        const Prompt prompt = player->prompt();
        const auto answer = std::ranges::find(prompt.answers, label, &Prompt::Answer::label);
        ASSERT_NE(answer, prompt.answers.end()) << label << " is no answer to: " << prompt.text;
        player->answer(answer->act);
    }

    /// As a device would, and then a pause.
    void gesture(const std::string& port, const std::vector<std::vector<std::uint8_t>>& messages) {
        for (const auto& bytes : messages)
            player->midiPorts()->receive(port, bytes, now);
        play(1);
        tick();
        tick(10);
    }

    std::string text() { return player->prompt().text; }
};

TEST_F(Prompts, TheMorePressingComesFirstAndEachNoticeIsShownOnce) {
    player.emplace(alone);
    EXPECT_THAT(text(), HasSubstr("no working audio device"));
    player->prepare(rate);
    awaitLoad(*player);
    EXPECT_THAT(text(), HasSubstr("Several keyboards"));
    player->notify("first");
    player->notify("second");
    open(scratch.path("gone.organ"));
    EXPECT_EQ(player->prompt().answers.at(0).act, Act::locateFile);
    choose("Dismiss");
    for (const char* notice : {"first", "second"}) {
        EXPECT_EQ(text(), notice);
        choose("Dismiss");
    }
    choose("Skip");
    EXPECT_EQ(player->prompt(), Prompt());
    player->answer(Act::dismissNotice); // pressed twice
    player->notify("third");
    EXPECT_EQ(text(), "third");
    start(alone);
    EXPECT_EQ(text(), "");
}

TEST_F(Prompts, ASetThatIsTooLargeIsOfferedAsItFits) {
    start(inHost);
    player->changeOptions({.memoryLimitBytes = 350'000, .useCache = false});
    awaitLoad(*player);
    EXPECT_TRUE(player->prompt().isFault);
    choose("Load compact");
    awaitLoad(*player);
    EXPECT_EQ(player->status().options.memory, MemoryMode::compact);
    EXPECT_EQ(text(), "");
}

TEST_F(Prompts, TheSetUpLearnsEachKeyboardInTurn) {
    start(alone);
    for (const char* port : {"Lower", "Upper"})
        player->midiPorts()->addInput({port, port});
    choose("Set up");
    EXPECT_EQ(text(), "Press a key on manual 1, your lowest keyboard. On this organ it plays Manual 1.");
    for (const char* port : {"Lower", "Upper"})
        gesture(port, {{0x90, 50, 99}, {0x80, 50, 0}});
    EXPECT_EQ(
        text(),
        "Press a key on manual 3, your third keyboard from the bottom. This organ has none, but others may.");
    choose("I have none");
    EXPECT_EQ(text(), "Press a key on the pedal. This organ has none, but others may.");
    choose("Finish");
    EXPECT_EQ(text(), "");
    gesture("Upper", {{0x90, 60, 127}});
    EXPECT_THAT(tonesHeld(), ElementsAre(1000));
}

TEST_F(Prompts, TheSetUpGoesBackOverAWrongKeyboardAndEndsWithASummary) {
    start(alone);
    for (const char* port : {"Lower", "Upper"})
        player->midiPorts()->addInput({port, port});
    LearningGuide& guide = player->guide();
    const MidiTarget lowest{MidiTarget::Kind::keyboard, 0};
    const MidiBindings imported{{.rule = Rule::keys, .device = "Older"}};
    const auto console = player->console();
    player->work().with(*console, [&](WorkTracker& tracker) {
        console->midi.bind(lowest, imported);
        tracker.noteEdit("An import", subjects::midi);
    });
    choose("Set up");
    EXPECT_FALSE(guide.setUpView().canGoBack);
    gesture("Upper", {{0x90, 50, 99}, {0x80, 50, 0}});
    EXPECT_TRUE(guide.setUpView().parts.at(1).isAsked);
    guide.stepBack();
    EXPECT_TRUE(guide.setUpView().parts.at(0).isAsked);
    ASSERT_TRUE(player->writeNow());
    EXPECT_EQ(player->console()->midi.bindingsOf(lowest), imported);
    EXPECT_THAT(player->preferences().bindings, IsEmpty());
    for (const char* port : {"Lower", "Upper"})
        gesture(port, {{0x90, 50, 99}, {0x80, 50, 0}});
    choose("Finish");
    const LearningGuide::SetUpView summary = guide.setUpView();
    EXPECT_TRUE(summary.hasRun && summary.question.empty());
    std::vector<std::string> lines;
    lines.reserve(summary.parts.size());
    for (const ConsolePart& part : summary.parts)
        lines.push_back(part.title + ", " + part.works + ", " + part.source);
    EXPECT_THAT(lines,
                ElementsAre(HasSubstr("Manual 1, Manual 1, Lower"), HasSubstr("Manual 2, Manual 2, Upper"),
                            "Shoe 1, Box, Any device: controller 11"));
}

TEST_F(Prompts, AStopThatIsLearntFromADeviceIsOfferedItsLamp) {
    start(alone);
    player->midiPorts()->addInput({"1", "Jamb"});
    const MidiTarget stop{MidiTarget::Kind::control, 0};
    MidiMap& midi = player->console()->midi;
    for (const char* answer : {"No", "Yes"}) {
        midi.learn(stop);
        EXPECT_THAT(text(), HasSubstr("Turn the stop on"));
        gesture("1", {{0x92, 7, 127}, {0x82, 7, 0}});
        EXPECT_THAT(midi.bindingsOf(stop, MidiMap::out), IsEmpty());
        choose(answer);
    }
    EXPECT_EQ(midi.bindingsOf(stop, MidiMap::out).at(0).device, "Jamb");
}

TEST_F(Prompts, ALessonEndsWithNoFrontEndToTickIt) {
    start({});
    MidiMap& midi = player->console()->midi;
    midi.learn({MidiTarget::Kind::keyboard, 1});
    play(1, {keyDown(60, 6)});
    waitUntil("the keyboard to be learnt", [&] { return midi.channelsOf(1) == 1 << 6; });
    EXPECT_EQ(text(), "");
}

TEST_F(Prompts, GrandOrguesSettingsForThisOrganAreOfferedAndImported) {
    const Scratch home;
    const fs::path ownHome = folderFromEnvironment("HOME");
    point("HOME", home.folder);
    const std::string bound =
        "[SetterGC]\nNumberOfMIDIEvents=1\nMIDIEventType001=ProgramChange\nMIDIKey001=5\n";
    home.write("GrandOrgue/Data/theirs.cmb", gzipped("[Organ]\nChurchName=first\n" + bound));
    home.write("GrandOrgue/Data/another.cmb", "[Organ]\nChurchName=third\n");
    home.write("GrandOrgue/Data/damaged.cmb", gzipped(bound).substr(0, 20));
    start(inHost);
    choose("Not now");
    open(writeOrgan("second"));
    EXPECT_EQ(text(), "");
    open(path);
    choose("Import");
    EXPECT_EQ(player->console()->midi.bindingsOf({MidiTarget::Kind::cancel}).at(0).number, 4);
    point("HOME", ownHome);
}

using PlayersMessages = WithPlayer;

TEST_F(PlayersMessages, NeitherNewsNorAnOldNoticeHidesWhatHasGoneWrongSince) {
    start(alone);
    player->notify("Old");
    player->tell("Done");
    EXPECT_EQ(player->prompt().text, "Done");
    player->dismissAllNotices();
    player->notify("New");
    EXPECT_EQ(player->prompt().text, "New");
    player->noteAudioStopped();
    EXPECT_EQ(player->prompt().text, "There is no working audio device. New");
}

} // namespace pallet::test
