#include "plugin/Processor.h"
#include "plugin/PluginTest.h"
#include "support/AudioThread.h"

#include <future>

namespace pallet::test {

class Plugin : public WithJuce {
protected:
    Plugin() {
        TestOrgan organ(2);
        organ.add("Enclosure", "Name=Box|AmpMinimumLevel=10");
        organ.addToneStop(1, 2, "Name=Flute");
        organ.addToneStop(2, 2, "Name=Fife", 1000);
        path = organ.writeTo(scratch, "set/");
    }

    /// As a host does for a bounce.
    static void openOffline(Processor& processor, const juce::MemoryBlock& state) {
        const Deadline deadline("an offline block, which waits for the set");
        processor.setNonRealtime(true);
        prepare(processor);
        restore(processor, state);
        playBlock(processor, 0);
    }

    static juce::AudioProcessorParameter& parameter(Processor& processor, const juce::String& id) {
        return **std::ranges::find(processor.getParameters(), id, [](auto* each) {
            return dynamic_cast<juce::HostedAudioProcessorParameter&>(*each).getParameterID();
        });
    }

    std::string path;
};

TEST_F(Plugin, AnOfflineRenderWaitsForTheSamples) {
    Processor processor;
    processor.setNonRealtime(true);
    prepare(processor);
    restore(processor, stateOpening(path));
    EXPECT_LT(differenceDb(playBlock(processor, 512, {{0, keyDown(60)}})[0], sine(400, 0.25, 512)), -120);
}

TEST_F(Plugin, EverythingReturnsInANewInstanceWithTheEditorClosed) {
    juce::MemoryBlock saved;
    const auto room = scratch.write("room.wav", WavFile{{noise(0.1, 2000)}}.bytes());
    const auto chord = [](Processor& processor) {
        prepare(processor);
        return playBlock(
            processor, 9000,
            {{0, MidiMessage::make(MidiMessage::program, 9, 3)}, {0, keyDown(60, 0)}, {0, keyDown(60, 6)}});
    };
    Channels wanted;
    {
        Processor processor;
        openOffline(processor, stateOpening(path));
        LiveConsole& console = *processor.player.console();
        console.registration.setSetting(true);
        console.registration.press(0);
        console.registration.cancel();
        console.registration.setSwell(0, 0.5);
        console.midi.bind({MidiTarget::Kind::piston, 0}, {MidiBinding::ofProgram(9, 3)});
        console.midi.setChannels(1, 1 << 6);
        processor.player.set(settingWithId("reverb"), 0.3);
        processor.player.set(settingWithId("pitch"), 415);
        processor.player.setPath(settingWithId("impulse"), room);
        saved = stateOf(processor);
        wanted = chord(processor);
        EXPECT_GT(partialDb(wanted[0], 1000 * 415.0 / 440), -25);
    }
    remove_all(settings.folder); // as on another computer
    Processor processor;
    openOffline(processor, saved);
    EXPECT_EQ(stateOf(processor), saved);
    EXPECT_EQ(chord(processor), wanted);
}

TEST_F(Plugin, AMovedSetIsNamedAndItsStateKept) {
    Processor first, second;
    openOffline(first, stateOpening(path));
    first.player.console()->registration.draw(0, false);
    const auto saved = stateOf(first);
    rename(scratch.folder / "set", scratch.folder / "elsewhere");
    openOffline(second, saved);
    runMessageLoop(120);
    EXPECT_EQ(second.player.status().message, path + ": cannot be found");
    EXPECT_EQ(peakOf(playBlock(second, 512, {{0, keyDown(60)}})[0]), 0);
    EXPECT_EQ(stateOf(second), saved);
}

TEST_F(Plugin, NoOtherOrganPlaysForAMovedSetInAnyOrderOfPrepareRestoreAndProcess) {
    const auto missing = stateOpening(scratch.path("gone/test.organ"));
    std::string order = "bbpr"; // blocks, prepare and restore
    do {
        Processor processor;
        processor.setNonRealtime(true);
        for (const char step : order + "p")
            if (step == 'r')
                restore(processor, missing);
            else if (step == 'b')
                playBlock(processor, 64, {{0, keyDown(64)}});
            else if (processor.getSampleRate() == 0 || order.back() == 'p')
                prepare(processor);
        playBlock(processor, ms(60));
        EXPECT_EQ(peakOf(playBlock(processor, 512, {{0, keyDown(60)}})[0]), 0) << order;
        processor.player.answer(Prompt::Act::cancelOpening);
        EXPECT_GT(peakOf(playBlock(processor, 512, {{0, keyDown(62)}})[0]), 0) << order;
    } while (std::ranges::next_permutation(order).found);
}

TEST_F(Plugin, AHostsThreadWaitsForTheTimerBeforeItUnloads) {
    struct SlowHost : juce::AudioProcessorListener {
        void audioProcessorParameterChanged(juce::AudioProcessor* /*from*/, int /*index*/,
                                            float /*value*/) override {}
        void audioProcessorChanged(juce::AudioProcessor* /*from*/, const ChangeDetails& /*what*/) override {
            called = true;
            juce::Thread::sleep(150);
            returned = true;
        }
        std::atomic<bool> called = false, returned = false;
    };
    for (const bool listensToTheEnd : {false, true}) {
        SlowHost host;
        auto processor = std::make_unique<Processor>();
        processor->addListener(&host);
        processor->player.console()->midi.setChannels(0, 4);
        auto unloading = std::async(std::launch::async, [&] {
            waitUntil("the timer to call the host", [&] { return host.called.load(); });
            listensToTheEnd ? processor.reset() : processor->removeListener(&host);
            return host.returned.load();
        });
        const Deadline deadline("the plugin to be unloaded");
        while (unloading.wait_for(std::chrono::seconds(0)) != std::future_status::ready)
            runMessageLoop(5);
        EXPECT_TRUE(unloading.get()) << listensToTheEnd;
    }
}

TEST_F(Plugin, ADamagedStateIsSetAsideAndChangesNothing) {
    Processor processor;
    const auto before = stateOf(processor);
    restore(processor, {"{\"format\": \"pallet-ses", 22});
    EXPECT_EQ(stateOf(processor), before);
    EXPECT_THAT(joined(processor.player.warnings()), HasSubstr("damaged"));
    EXPECT_TRUE(processor.player.writeNow());
    EXPECT_EQ(settings.read(settings.names().back()), "{\"format\": \"pallet-ses");
}

TEST_F(Plugin, ParameterIdsAreStable) {
    Processor processor;
    juce::StringArray ids;
    for (auto* each : processor.getParameters())
        ids.add(dynamic_cast<juce::HostedAudioProcessorParameter&>(*each).getParameterID());
    EXPECT_EQ(ids.joinIntoString(" ", 0, 7), "gain temperament pitch transpose alignment reverb swell1");
    EXPECT_EQ(ids.joinIntoString(" ", 13, 2) + " " + ids[269], "swell8 stop1 stop256");
}

TEST_F(Plugin, TheSettingsParametersAreAsTheyWereReleased) {
    Processor processor;
    std::vector<std::string> described;
    for (const char* id : {"gain", "temperament", "pitch", "transpose", "alignment", "reverb"}) {
        const auto& own = parameter(processor, id);
        const juce::StringArray words{own.getName(99),
                                      own.getText(0, 99),
                                      own.getText(own.getDefaultValue(), 99),
                                      own.getText(1, 99),
                                      own.getLabel(),
                                      juce::String(own.getNumSteps()),
                                      juce::String(own.getVersionHint())};
        described.push_back(words.joinIntoString("|").toStdString());
    }
    EXPECT_THAT(described,
                ElementsAre("Gain|-60.0|-15.0|12.0|dB|2147483647|1",
                            "Temperament|Original|Original|Spare 31||32|1",
                            "Pitch of A|380.0|440.0|500.0|Hz|2147483647|1", "Transpose|-12|0|12||25|1",
                            "Release alignment|Best|Best|Off||3|1", "Reverb|0.0|0.0|100.0|%|2147483647|1"));
    EXPECT_EQ(processor.getParameters().size(), 272);
}

TEST_F(Plugin, AHostHearsOfEachChangeByHandAsOneGestureAndItsOwnReachThePlayer) {
    struct Listener : juce::AudioProcessorListener {
        void audioProcessorParameterChanged(juce::AudioProcessor* /*from*/, int /*index*/,
                                            float /*value*/) override {
            heard += '.';
        }
        void audioProcessorChanged(juce::AudioProcessor* /*from*/, const ChangeDetails& what) override {
            heard += what.nonParameterStateChanged ? "*" : "";
        }
        void audioProcessorParameterChangeGestureBegin(juce::AudioProcessor* /*from*/,
                                                       int /*index*/) override {
            heard += '(';
        }
        void audioProcessorParameterChangeGestureEnd(juce::AudioProcessor* /*from*/, int /*index*/) override {
            heard += ')';
        }
        std::string heard;
    } host;
    Processor processor;
    processor.addListener(&host);
    Player& player = processor.player;
    const Setting& reverb = settingWithId("reverb");
    player.set(settingWithId("transpose"), 2);
    player.hold(reverb, true);
    player.set(reverb, 0.1);
    player.set(reverb, 0.25);
    player.hold(reverb, false);
    player.set(settingWithId("sustain"), 1);
    EXPECT_EQ(host.heard, "(.)(..)*");
    EXPECT_EQ(parameter(processor, "reverb").getCurrentValueAsText(), "25.0");
    parameter(processor, "pitch").setValue(0.25f);
    parameter(processor, "temperament").setValue(1);
    EXPECT_EQ(player.settings().performance.tuning, (Tuning{Tuning::original, 410, 2}));
    processor.removeListener(&host);
}

TEST_F(Plugin, TheFrameAndCrescendoParametersWorkTheSetterOnlyWhenTheyMove) {
    Processor processor;
    openOffline(processor, stateOpening(path));
    LiveConsole& console = *processor.player.console();
    console.registration.setCombination(console.registration.slots.frame(7),
                                        std::array{Piston::Setting{0, false}});
    for (const bool moves : {true, false}) {
        console.registration.draw(0, true);
        parameter(processor, "frame").setValue(7.0f / 999);
        parameter(processor, "crescendo").setValue(3.0f / 31);
        playBlock(processor, 1);
        EXPECT_EQ(console.registration.isDrawn(0), !moves);
    }
    EXPECT_EQ(console.setter.step, 3);
}

TEST_F(Plugin, ItsEditorOpensAtTheSizeThatItLastHad) {
    Processor processor;
    std::unique_ptr<juce::AudioProcessorEditor> editor(processor.createEditor());
    editor->setSize(900, 600);
    editor.reset();
    editor.reset(processor.createEditor());
    EXPECT_EQ(editor->getChildComponent(0)->getBounds().toString(), "0 0 900 600");
}

TEST_F(Plugin, SlotsTakeTheOrgansNamesAndWorkBothWays) {
    Processor processor;
    openOffline(processor, stateOpening(path));
    runMessageLoop(150);
    auto &stop = parameter(processor, "stop2"), &swell = parameter(processor, "swell1");
    EXPECT_EQ(stop.getName(99), "Manual 2/Fife");
    EXPECT_EQ(stop.getValue(), 1);
    stop.setValue(0);
    swell.setValue(0);
    playBlock(processor, ms(200), {{0, keyDown(60, 0)}, {0, keyDown(60, 1)}});
    const Signal heard = playBlock(processor, ms(50))[0];
    EXPECT_NEAR(partialDb(heard, 400), dbFromGain(0.025), 0.01);
    EXPECT_LT(partialDb(heard, 1000), -100);
    playBlock(processor, 1, {{0, control(11, 127)}});
    runMessageLoop(150);
    EXPECT_EQ(swell.getValue(), 1);
}

TEST_F(Plugin, ADivisionMovesToItsOwnOutputOnlyWhenAsked) {
    Processor processor;
    ASSERT_TRUE(processor.getBus(false, 2)->enable());
    openOffline(processor, stateOpening(path));
    const Channels together = playBlock(processor, ms(50), {{0, keyDown(60, 0)}, {0, keyDown(60, 1)}});
    EXPECT_NEAR(partialDb(together[0], 1000), dbFromGain(0.25), 0.01);
    EXPECT_EQ(peakOf(together.at(2)), 0);
    restore(processor, stateOpening(path, R"("divisionOutputs": true, )"));
    const Channels apart = playBlock(processor, ms(50));
    EXPECT_LT(differenceDb(apart[0], sine(400, 0.25, ms(50))), -120);
    EXPECT_LT(differenceDb(apart[2], sine(1000, 0.25, ms(50))), -120);
}

TEST_F(Plugin, ARouteReachesItsOutputWhetherOrNotTheDivisionsHaveTheirOwn) {
    for (const bool apart : {false, true}) {
        Processor processor;
        ASSERT_TRUE(processor.getBus(false, 1)->enable() && processor.getBus(false, 4)->enable());
        const auto state = R"({"format": "pallet-session", "version": 2, "gainDb": 0, "divisionOutputs": )" +
                           std::string(apart ? "true" : "false") + R"(, "organ": {"location": ")" + path +
                           R"(", "console": {"voicing": {"routes": [{"text": "Fife", "pair": 5}]}}}})";
        openOffline(processor, {state.data(), state.size()});
        const Channels heard = playBlock(processor, ms(50), {{0, keyDown(60, 0)}, {0, keyDown(60, 1)}});
        EXPECT_LT(differenceDb(heard.at(4), sine(1000, 0.25, ms(50))), -120) << apart;
        EXPECT_LT(differenceDb(heard[apart ? 2 : 0], sine(400, 0.25, ms(50))), -120) << apart;
        EXPECT_EQ(peakOf(heard[apart ? 0 : 2]), 0) << apart;
    }
}

TEST_F(Plugin, InstancesOfOneSetShareItsMemoryAndReportItsTail) {
    Processor first, second;
    openOffline(first, stateOpening(demoPackage()));
    openOffline(second, stateOpening(demoPackage(), R"("reverb": 0.2, )"));
    EXPECT_EQ(first.player.console()->instrument->bank, second.player.console()->instrument->bank);
    for (const Release& release : first.player.console()->instrument->bank->releases)
        EXPECT_GE(first.getTailLengthSeconds() * release.rateHz, release.frames);
    EXPECT_NEAR(second.getTailLengthSeconds() - first.getTailLengthSeconds(), 3.3, 0.01);
}

TEST_F(Plugin, TheCommandLineGivesThePluginsReverb) {
    const auto room = scratch.write("room.wav", WavFile{{noise(0.1, 12'000, 1), noise(0.1, 12'000, 2),
                                                         noise(0.1, 12'000, 3), Signal(12'000)}}
                                                    .bytes());
    const auto song = scratch.write("song.mid", midiSong({{100, keyDown(60)}, {9000, keyUp(60)}}));
    const auto command = std::string(PALLET_COMMAND) + " render " + path + " " + song +
                         " --gain 0 --reverb 0.4 -o " + scratch.path("out.wav");
    const auto inRoom = command + " --impulse " + room;
    for (const std::string& impulse : {std::string(), room}) {
        ASSERT_EQ(std::system((impulse.empty() ? command : inRoom).c_str()), 0);
        const Channels wanted = decoded(scratch.read("out.wav")).audio;
        Processor processor;
        openOffline(processor, stateOpening(path, R"("reverb": 0.4, )"));
        processor.player.setPath(settingWithId("impulse"), impulse);
        const Channels heard =
            playBlock(processor, wanted[0].size() + 999, {{100, keyDown(60)}, {9000, keyUp(60)}});
        for (std::size_t side = 0; side < 2; ++side)
            EXPECT_LT(differenceDb(heard[side], wanted[side]), -110) << impulse;
    }
}

TEST_F(Plugin, TheCallbackPlaysAndChangesOrganAndRoomWithoutHeapLockOrKernel) {
    Processor processor;
    openOffline(processor, stateOpening(path, R"("reverb": 0.3, )"));
    processor.setNonRealtime(false);
    const auto other = wholeOrgan().writeTo(scratch, "other/"),
               room = scratch.write("room.wav", WavFile{{noise(0.1, 9000)}}.bytes());
    juce::AudioBuffer<float> buffer(2, 300);
    juce::MidiBuffer midi;
    midi.ensureSize(100);
    std::atomic<int> changes = 0;
    auto& gain = parameter(processor, "gain");
    const auto callbacks = [&] {
        for (int block = 0; changes < 6 || block % 500 != 0; ++block) {
            const std::array<std::uint8_t, 3> bytes{0x90, 60, static_cast<std::uint8_t>(block / 9 % 2 * 100)};
            midi.addEvent(bytes.data(), 3, block % 300);
            gain.setValue(static_cast<float>(block % 50) / 50);
            processor.processBlock(buffer, midi);
        }
    };
    const auto change = [&] {
        processor.player.setPath(settingWithId("impulse"), changes % 2 == 0 ? room : "");
        processor.player.open(changes % 2 == 0 ? other : path);
        awaitLoad(processor.player);
        runMessageLoop(60);
        ++changes;
    };
    EXPECT_EQ(forbiddenActs(callbacks, change), "");
    EXPECT_GT(processor.player.takePeak(), 0.1);
}

} // namespace pallet::test
