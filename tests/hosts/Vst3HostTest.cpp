#include "plugin/PluginTest.h"
#include "plugin/Processor.h"

#include <thread>

namespace pallet::test {

/// The built bundle, loaded as a DAW would.
class Vst3 : public WithJuce {
protected:
    std::unique_ptr<juce::AudioPluginInstance> instantiate() {
        if (types.isEmpty())
            format.findAllTypesForFile(types, PALLET_VST3);
        auto plugin = types.isEmpty() ? nullptr : format.createInstanceFromDescription(*types[0], rate, 512);
        if (!plugin)
            throw Error(PALLET_VST3, "did not load");
        return plugin;
    }

    std::unique_ptr<juce::AudioPluginInstance> playing(const std::string& location,
                                                       const std::string& more = {}) {
        return playing(stateOpening(location, more));
    }

    std::unique_ptr<juce::AudioPluginInstance> playing(const juce::MemoryBlock& session) {
        auto plugin = instantiate();
        juce::XmlElement wrapper("VST3PluginState");
        wrapper.createNewChildElement("IComponent")->addTextElement(session.toBase64Encoding());
        juce::MemoryBlock state;
        juce::AudioProcessor::copyXmlToBinary(wrapper, state);
        restore(*plugin, state);
        plugin->setNonRealtime(true);
        prepare(*plugin);
        return plugin;
    }

    static Signal playFor(juce::AudioProcessor& plugin, std::size_t frames,
                          const std::vector<std::pair<std::size_t, MidiMessage>>& events) {
        Signal heard;
        while (heard.size() < frames) {
            std::vector<std::pair<int, MidiMessage>> inBlock;
            for (const auto& [frame, message] : events)
                if (frame / 512 == heard.size() / 512)
                    inBlock.emplace_back(static_cast<int>(frame % 512), message);
            std::ranges::copy(playBlock(plugin, 512, inBlock)[0], std::back_inserter(heard));
        }
        return heard;
    }

    static bool isSane(const Channels& audio) {
        return std::ranges::all_of(audio, [](const Signal& channel) {
            return std::ranges::all_of(channel, [](float value) {
                return std::abs(value) < 8 && std::fpclassify(value) != FP_SUBNORMAL;
            });
        });
    }

    /// Automatable, and Pallet's own rather than the wrapper's.
    static std::vector<juce::AudioProcessorParameter*> ownParameters(juce::AudioProcessor& plugin) {
        std::vector<juce::AudioProcessorParameter*> own;
        std::ranges::copy_if(plugin.getParameters(), std::back_inserter(own), [&](auto* each) {
            return each->isAutomatable() && each != plugin.getBypassParameter();
        });
        return own;
    }

    juce::VST3PluginFormat format;
    juce::OwnedArray<juce::PluginDescription> types;
};

TEST_F(Vst3, PlaysARealPipeExactlyAsTheCommandLineDoes) {
    const auto pipe = scratch.write("pipe.wav", demoPipes().at("Montre8/055-G.wav"));
    const std::vector<std::pair<std::size_t, MidiMessage>> events{
        {100, keyDown(55)}, {61'234, keyUp(55)}, {70'001, keyDown(55)}, {74'000, keyUp(55)}};
    const auto command = std::string(PALLET_COMMAND) + " render " + pipe + " " +
                         scratch.write("song.mid", midiSong(events)) + " --gain 0 -o " +
                         scratch.path("out.wav");
    ASSERT_EQ(std::system(command.c_str()), 0);
    const Signal wanted = decoded(scratch.read("out.wav")).audio[0];
    EXPECT_LT(differenceDb(playFor(*playing(pipe), wanted.size() + 999, events), wanted), -130);
}

TEST_F(Vst3, PlaysTheDemoSetWithNoRoutingAndObeysAllNotesOff) {
    const auto plugin = playing(demoPackage());
    for (std::size_t slot = 0; slot < 30; ++slot) // the first stop alone, and no blower
        ownParameters(*plugin).at(14 + slot)->setValue(slot == 0 || slot == 27 ? 1 : 0);
    const Signal heard =
        playFor(*plugin, ms(9000), {{0, keyDown(55)}, {0, keyDown(60)}, {ms(1000), control(123)}});
    EXPECT_GT(partialDb(std::span(heard).subspan(ms(600), ms(300)), 197.6), -45);
    EXPECT_EQ(peakOf(std::span(heard).last(ms(500))), 0);
}

TEST_F(Vst3, TakesAnyRateAndAnyBlockEvenOfNoFramesOrMoreThanPromised) {
    const auto plugin = playing(scratch.write("pipe.wav", tonePipe(440).bytes()), R"("reverb": 0.001, )");
    for (const double rateHz : {44100, 48000, 96000, 22050, 192000})
        for (const int promised : {64, 1024}) {
            if (promised == 64)
                plugin->releaseResources();
            prepare(*plugin, rateHz, promised);
            Signal heard = playBlock(*plugin, 1, {{0, keyDown(69)}})[0];
            for (const int frames : {0, promised, 1, 0, 37, 4 * promised, 9000})
                std::ranges::copy(playBlock(*plugin, frames)[0], std::back_inserter(heard));
            EXPECT_LT(differenceDb(heard, sine(440, 0.25, heard.size(), rateHz)), -45)
                << rateHz << " Hz, " << promised;
            playBlock(*plugin, 1, {{0, keyUp(69)}});
        }
}

TEST_F(Vst3, PlaysInEveryBusLayoutThatItAccepts) {
    const auto plugin = playing(wholeOrgan().writeTo(scratch), R"("divisionOutputs": true, )");
    ASSERT_EQ(plugin->getBusCount(false), 9);
    for (unsigned enabled = 0; enabled < 256; enabled += 15) {
        plugin->releaseResources();
        auto layout = plugin->getBusesLayout();
        for (int bus = 1; bus < 9; ++bus)
            layout.outputBuses.set(bus, (enabled >> (bus - 1) & 1) != 0 ? juce::AudioChannelSet::stereo()
                                                                        : juce::AudioChannelSet::disabled());
        ASSERT_TRUE(plugin->setBusesLayout(layout));
        prepare(*plugin);
        const Channels heard = playBlock(*plugin, 512, {{0, keyDown(60)}});
        EXPECT_EQ(countOf(heard), 2 + 2 * std::popcount(enabled));
        EXPECT_TRUE(isSane(heard) && peakOf(heard[enabled % 2 == 0 ? 0 : 2]) > 0.01f) << enabled;
    }
}

TEST_F(Vst3, EachParameterComesBackWithTheStateEvenBeforeTheOrganHasLoaded) {
    const auto plugin = instantiate();
    const auto state = stateOf(*plugin);
    Random random(1);
    for (auto* parameter : ownParameters(*plugin)) {
        const float before = parameter->getValue();
        parameter->setValue(static_cast<float>(random.between(0, 1)));
        restore(*plugin, state);
        EXPECT_NEAR(parameter->getValue(), before, 1e-4) << parameter->getName(99);
    }
    prepare(*plugin);
    runMessageLoop(300);
    EXPECT_EQ(stateOf(*plugin), state);
}

TEST_F(Vst3, AProgramChangeWorksWhatIsLearntToItEveryTimeAndNotOnRestoring) {
    TestOrgan organ(1);
    organ.addToneStop(1, 2, "Name=Flute");
    juce::MemoryBlock learnt;
    {
        Processor direct;
        restore(direct, stateOpening(organ.writeTo(scratch)));
        awaitLoad(direct.player);
        direct.player.console()->midi.bind({MidiTarget::Kind::control, 0}, {MidiBinding::ofProgram(9, 5)});
        learnt = stateOf(direct);
    }
    const auto plugin = playing(learnt), again = instantiate();
    const auto sounds = [](juce::AudioProcessor& heard) {
        runMessageLoop(120);
        return peakOf(std::span<const float>(playFor(heard, ms(1500), {{0, keyDown(60)}})).last(512)) > 0.1f;
    };
    ASSERT_EQ(plugin->getNumPrograms(), 128);
    EXPECT_TRUE(sounds(*plugin));
    for (const bool drawn : {false, true, false}) {
        runMessageLoop(120);
        plugin->setCurrentProgram(5);
        EXPECT_EQ(sounds(*plugin), drawn);
    }
    runMessageLoop(120);
    restore(*again, stateOf(*plugin));
    again->setCurrentProgram(plugin->getCurrentProgram());
    again->setNonRealtime(true);
    prepare(*again);
    EXPECT_FALSE(sounds(*again));
}

TEST_F(Vst3, PlaysOnWhileOtherThreadsSweepParametersAndRestoreState) {
    const auto plugin = playing(wholeOrgan().writeTo(scratch));
    playBlock(*plugin, 1);
    plugin->setNonRealtime(false);
    prepare(*plugin);
    const auto parameters = ownParameters(*plugin);
    std::atomic<int> restored = 0;
    std::atomic<bool> finished = false;
    std::thread audio([&] {
        Random random(2);
        for (int block = 0; restored < 20 || block < 500; ++block) {
            parameters[1 + random.below(block % 2 == 0 ? 24 : countOf(parameters) - 1)]->setValue(
                static_cast<float>(random.between(0, 1)));
            EXPECT_TRUE(isSane(
                playBlock(*plugin, random.below(513),
                          {{0, keyDown(60 + random.below(5), random.below(3), random.below(2) * 99)}})));
        }
        finished = true;
    });
    std::thread state([&] {
        for (; restored < 20; ++restored)
            restore(*plugin, stateOf(*plugin));
    });
    const Deadline deadline("the host's threads to end");
    while (!finished)
        runMessageLoop(10);
    audio.join();
    state.join();
}

TEST_F(Vst3, TheEditorOpensAndClosesRepeatedlyWhileItPlays) {
    if (std::getenv("DISPLAY") == nullptr)
        GTEST_SKIP() << "there is no display; ./run test supplies one";
    const auto plugin = playing(wholeOrgan().writeTo(scratch));
    for (int round = 0; round < 8; ++round) {
        const std::unique_ptr<juce::AudioProcessorEditor> editor(plugin->createEditorIfNeeded());
        ASSERT_NE(editor, nullptr);
        editor->addToDesktop(0);
        editor->setVisible(true);
        EXPECT_GT(peakOf(playBlock(*plugin, 512, {{0, keyDown(60 + round)}})[0]), 0.01);
        runMessageLoop(60);
        EXPECT_GE(editor->getWidth(), 800);
    }
}

TEST_F(Vst3, CanBeDestroyedDuringALoad) {
    for (const int milliseconds : {0, 5, 40, 150}) {
        playing(demoPackage()).reset();
        const auto plugin = playing("builtin");
        runMessageLoop(milliseconds);
    }
    EXPECT_GT(peakOf(playBlock(*playing("builtin"), 512, {{0, keyDown(60)}})[0]), 0);
    EXPECT_THAT(joined(cache.names()), Not(HasSubstr(".part")));
}

} // namespace pallet::test
