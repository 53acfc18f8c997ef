#include "console/midi/DeviceNames.h"
#include "console/midi/Lamps.h"
#include "support/AudioThread.h"
#include "support/Test.h"

namespace pallet::test {

using WireBytes = std::vector<std::uint8_t>;

/// A console of three divisions on stand-in devices.
class Wired : public testing::Test {
protected:
    static std::shared_ptr<const Instrument> threeTones() {
        TestOrgan organ(2, true);
        organ.add("Enclosure", "Name=Box|AmpMinimumLevel=20");
        for (int manual = 0; manual < 3; ++manual)
            organ.addToneStop(manual, 4, "", 400 + 1000 * manual);
        return organ.load();
    }

    Rig& send(const std::vector<WireBytes>& messages, const std::string& device = "Console") {
        for (const WireBytes& bytes : messages)
            readMessage(bytes, [&](MidiMessage message) {
                message.device = deviceNumber(device);
                rig.send(message);
            });
        return rig;
    }

    void teach(MidiTarget target, const std::vector<WireBytes>& messages,
               const std::string& device = "Console", bool range = false) {
        midi.learn(target, false, range);
        send(messages, device);
        midi.digest(0);
        midi.digest(10);
        ASSERT_EQ(midi.learning(), MidiTarget{});
    }

    bool drawnAfter(const std::vector<WireBytes>& messages, const std::string& device = "Console") {
        return send(messages, device).console->handles.isLit(stop);
    }

    std::vector<WireBytes> sentBack() {
        lamps.follow(*rig.console);
        std::vector<WireBytes> all;
        for (int step = 0; step < 20; ++step) {
            now += 0.005;
            for (const auto& sent : lamps.takeDue(now))
                all.push_back(sent.bytes);
        }
        return all;
    }

    Rig rig{threeTones()};
    MidiMap& midi = rig.console->midi;
    const MidiTarget stop{MidiTarget::Kind::control, 0};
    Lamps lamps;
    double now = 0;
};

TEST_F(Wired, EveryMakersStopIsLearntFromOnAndOffAndCanBeSentBack) {
    using Gestures = std::vector<WireBytes>;
    const WireBytes johannus{0xf0, 0, 0x4a, 0x4f, 0x48, 0x41, 0x53, 3, 0xf7},
        level{0xf0, 0, 0x4a, 0x4f, 0x48, 0x41, 0x53, 2, 0x10, 9, 0xf7};
    const std::vector<std::array<Gestures, 3>> makers{
        // on, off, and a neighbour
        {{{{0x95, 36, 127}}, {{0x85, 36, 0}}, {{0x95, 37, 127}}}},
        {{{{0xb0, 80, 127}}, {{0xb0, 80, 0}}, {{0xb1, 80, 127}}}},
        {{{{0xb0, 80, 69}}, {{0xb0, 80, 5}}, {{0xb0, 80, 70}}}},
        {{{{0xb0, 20, 4}}, {{0xb0, 20, 0}}, {{0xb0, 20, 3}}}},
        {{{{0xbf, 73, 12}}, {{0xbf, 74, 12}}, {{0xbf, 73, 13}}}},
        {{{{0xb0, 99, 1}, {0xb0, 98, 4}, {0xb0, 6, 127}},
          {{0xb0, 99, 1}, {0xb0, 98, 4}, {0xb0, 6, 0}},
          {{0xb0, 98, 5}, {0xb0, 6, 127}}}},
        {{{{0xb0, 101, 1}, {0xb0, 100, 4}, {0xb0, 6, 127}},
          {{0xb0, 101, 1}, {0xb0, 100, 4}, {0xb0, 6, 0}},
          {{0xb0, 98, 4}, {0xb0, 6, 127}}}},
        {{{{0xbb, 0, 0}, {0xbb, 32, 2}, {0xcb, 7}},
          {{0xbb, 0, 0}, {0xbb, 32, 2}, {0xcb, 7}},
          {{0xbb, 32, 1}, {0xcb, 7}}}},
        {{{johannus}, {johannus}, {level}}},
        {{{level}, {level}, {johannus}}},
        {{{{0xf0, 0x31, 0x2f, 0x70, 0, 0xf7}},
          {{0xf0, 0x31, 0x2f, 0x70, 0x10, 0xf7}},
          {{0xf0, 0x31, 0x2f, 0x6c, 0, 0xf7}}}},
        {{{{0xf0, 0x35, 1, 2, 0xf7}}, {{0xf0, 0x35, 0, 2, 0xf7}}, {{0xf0, 0x35, 1, 3, 0xf7}}}},
        {{{{0xf0, 0x41, 0x10, 0x30, 0x12, 1, 2, 4, 0x79, 0xf7}},
          {{0xf0, 0x41, 0x10, 0x30, 0x12, 1, 2, 0, 0x7d, 0xf7}},
          {{0xf0, 0x41, 0x10, 0x30, 0x12, 1, 1, 4, 1, 0x79, 0xf7}}}}};
    for (const auto& [on, off, neighbour] : makers) {
        SCOPED_TRACE(testing::PrintToString(on));
        Gestures both = on;
        both.insert(both.end(), off.begin(), off.end());
        midi.bind(stop, {}, MidiMap::out);
        rig.console->registration.draw(0, false);
        teach(stop, both);
        EXPECT_FALSE(drawnAfter(neighbour));
        EXPECT_FALSE(drawnAfter(on, "Another"));
        EXPECT_TRUE(drawnAfter(on));
        EXPECT_FALSE(drawnAfter(off));
        midi.bind(stop, matchingOutputs(midi.bindingsOf(stop)), MidiMap::out);
        sentBack();
        for (const bool drawn : {true, false}) {
            rig.console->registration.draw(0, drawn);
            EXPECT_EQ(sentBack(), drawn ? on : off);
        }
    }
}

TEST_F(Wired, AButtonPressedTwiceTogglesAndNoToggleIsEchoed) {
    teach(stop, {{0x90, 20, 99}, {0x80, 20, 0}, {0x90, 20, 99}, {0x80, 20, 0}});
    EXPECT_FALSE(drawnAfter({{0x90, 20, 50}, {0x80, 20, 0}}));
    teach(stop, {{0xcb, 7}});
    midi.bind(stop, matchingOutputs(midi.bindingsOf(stop)), MidiMap::out);
    EXPECT_TRUE(drawnAfter({{0xcb, 7}}));
    EXPECT_THAT(sentBack(), IsEmpty());
    rig.console->registration.cancel();
    const WireBytes sent = sentBack().at(2);
    EXPECT_FALSE(lamps.takeEcho("Another", sent, now));
    EXPECT_TRUE(lamps.takeEcho("Console", sent, now));
    EXPECT_FALSE(lamps.takeEcho("Console", sent, now));
}

TEST_F(Wired, ThreeKeyboardsOnOneChannelPlayThreeDivisions) {
    const std::array devices{"Keys", "Keys #2", "Pedals"};
    for (int manual = 0; manual < 3; ++manual)
        teach({MidiTarget::Kind::keyboard, manual}, {{0x90, 50, 99}}, devices[manual]);
    for (int manual = 0; manual < 3; ++manual)
        send({{0x90, 60, 99}}, devices[manual]);
    EXPECT_THAT(rig.sounding(), ElementsAre(400, 1400, 2400));
    EXPECT_THAT(send({{0xb0, 123, 0}}, "Keys").sounding(), ElementsAre(400, 2400));
    teach({MidiTarget::Kind::keyboard, 1}, {{0x90, 62, 99}, {0x90, 61, 99}}, "Keys", true);
    EXPECT_THAT(send({{0x90, 60, 99}, {0x90, 61, 99}}, "Keys").sounding(), ElementsAre(1400, 1500, 2500));
    teach({MidiTarget::Kind::keyboard, 2}, {{0x90, 50, 99}}, ""); // a host's
    EXPECT_EQ(midi.channelsOf(2), 1);
    EXPECT_EQ(freeDeviceName("Keys", {"Keys"}, {}), "Keys #2");
    EXPECT_EQ(freeDeviceName("Keys", {"Keys #2"}, {"Keys"}), "Keys");
}

TEST_F(Wired, AShoeIsCalibratedAndMayBeReversed) {
    for (const auto& [shut, open] : {std::pair<std::uint8_t, std::uint8_t>(55, 127), {120, 20}}) {
        teach({MidiTarget::Kind::swell, 0},
              {{0xb2, 7, 90}, {0xb3, 7, 1}, {0xb2, 7, shut}, {0xb2, 7, 90}, {0xb2, 7, open}});
        EXPECT_EQ(send({{0xb2, 7, shut}}).console->registration.swell(0), 0);
        EXPECT_EQ(
            send({{0xb2, 7, static_cast<std::uint8_t>((shut + open) / 2)}}).console->registration.swell(0),
            0.5);
    }
}

TEST_F(Wired, DisplaysGetTheirTextAndBurstsArePaced) {
    MidiBindings displays(30, {Sender::lcd, 0, 130, Rule::text, 2});
    midi.bind({MidiTarget::Kind::label, Setter::frameLabel}, displays, MidiMap::out);
    rig.console->setter.goToFrame(7);
    const auto sent = sentBack();
    EXPECT_THAT(sent.size(), AllOf(testing::Ge(7U), testing::Le(9U))); // of 39 bytes, in a tenth of a second
    EXPECT_EQ(WireBytes(sent[0].begin(), sent[0].begin() + 10),
              (WireBytes{0xf0, 0x7d, 1, 1, 2, 2, '0', '0', '7', ' '}));
    EXPECT_EQ(sent[0].size(), 39U);
}

TEST_F(Wired, BrokenSysExIsRefused) {
    for (const WireBytes& bytes : {WireBytes{0xf0},
                                   {0xf0, 0x31, 0x2f, 0x70},
                                   {0xf0, 0x31, 0x90, 1, 2, 0xf7},
                                   {0xf0, 0x41, 0x10, 0x30, 0x12, 1, 2, 5, 0x77, 0xf7}})
        EXPECT_FALSE(readSysEx(bytes, [](MidiMessage /*read*/) { ADD_FAILURE(); }));
}

TEST(Threads, BindingsChangeWhileTheAudioThreadWorksThem) {
    LiveConsole console(wholeOrgan().load());
    const WireBytes map{0xf0, 0x41, 0x10, 0x30, 0x12, 1, 2, 5, 0x78, 0xf7};
    std::atomic<int> changes = 0;
    const auto play = [&] {
        while (changes < 50) {
            readMessage(map, [&](MidiMessage message) { console.midi.apply(message); });
            console.midi.apply(control(9));
        }
    };
    EXPECT_EQ(forbiddenActs(play,
                            [&] {
                                console.midi.bind({MidiTarget::Kind::button, changes % Setter::buttons},
                                                  {{Sender::controller, 0, 9, Rule::toggleOnEither},
                                                   {Sender::rodgers, 0, 0x1002, Rule::bit}});
                                console.midi.digest(++changes);
                            }),
              "");
}

} // namespace pallet::test
