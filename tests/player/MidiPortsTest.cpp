#include "player/PlayerTest.h"

namespace pallet::test {

/// Two identical keyboards, both on channel 1, each bound to a manual.
class Ports : public WithPlayer {
protected:
    using Bytes = std::vector<std::uint8_t>;

    Ports() {
        start(alone);
        plugIn();
        for (const auto& [manual, device] : {std::pair(0, "Keys"), {1, "Keys #2"}})
            player->console()->midi.bind({MidiTarget::Kind::keyboard, manual},
                                         {{Sender::note, 0, 0, Rule::keys, 1, 127, device}});
        play(1);
    }

    void plugIn() {
        for (const char* id : {"a", "b"}) {
            ports().addInput({id, "Keys"});
            ports().addOutput({id, "Keys"});
        }
    }
    MidiPorts& ports() { return *player->midiPorts(); }
    void receive(const std::string& id, const Bytes& bytes) { ports().receive(id, bytes, now); }
    std::vector<MidiPorts::Outgoing> sent() {
        now += 0.02;
        return ports().takeDue(now);
    }
    static auto isOnly(const std::string& id, const Bytes& bytes) {
        return ElementsAre(MidiPorts::Outgoing{id, bytes});
    }
    void wireLamp() {
        const MidiBindings knob{{Sender::note, 8, 7, Rule::follow, 0, 127, "Keys #2"}};
        player->console()->midi.bind({MidiTarget::Kind::control, 0}, knob);
        player->console()->midi.bind({MidiTarget::Kind::control, 0}, knob, MidiMap::out);
    }

    const Bytes down{0x90, 60, 127}, lampOn{0x98, 7, 127}, lampOff{0x88, 7, 0};
};

TEST_F(Ports, AKeyboardThatIsUnpluggedIsLiftedAndGetsItsNameBack) {
    receive("a", down);
    receive("b", down);
    EXPECT_THAT(tonesHeld(), ElementsAre(400, 1000));
    player->console()->registration.holdSet(true);
    ports().removeInput("a");
    receive("a", down);
    EXPECT_THAT(tonesHeld(), ElementsAre(1000));
    EXPECT_FALSE(player->console()->registration.isSetting());
    ports().addInput({"c", "Keys"});
    EXPECT_THAT(ports().inputNames(), ElementsAre("Keys #2", "Keys"));
}

TEST_F(Ports, AKeyboardWhoseActiveSensingStopsIsLifted) {
    receive("a", down);
    receive("b", down);
    receive("b", {MidiMessage::activeSensing});
    tick(0.35);
    EXPECT_THAT(tonesHeld(), ElementsAre(400, 1000));
    tick(0.1);
    EXPECT_THAT(tonesHeld(), ElementsAre(400));
}

TEST_F(Ports, SwappedTwinsLiftTheirKeysTakeTheirLampsAlongAndStaySwapped) {
    wireLamp();
    EXPECT_THAT(sent(), isOnly("b", lampOn));
    receive("a", down);
    ASSERT_TRUE(ports().hasTwins());
    ports().swapTwins();
    EXPECT_THAT(tonesHeld(), IsEmpty());
    receive("a", down);
    EXPECT_THAT(tonesHeld(), ElementsAre(1000));
    EXPECT_THAT(sent(), isOnly("a", lampOn));
    start(alone);
    plugIn();
    EXPECT_THAT(ports().inputNames(), ElementsAre("Keys #2", "Keys"));
}

TEST_F(Ports, ALampFollowsIsToldAgainAfterAReplugAndGoesOutAtTheEnd) {
    wireLamp();
    EXPECT_THAT(sent(), isOnly("b", lampOn));
    EXPECT_THAT(sent(), IsEmpty());
    player->console()->registration.draw(0, false);
    EXPECT_THAT(sent(), isOnly("b", lampOff));
    player->console()->registration.draw(0, true);
    receive("b", lampOff); // an echo, which must not put the stop in
    play(1);
    EXPECT_THAT(sent(), isOnly("b", lampOn));
    ports().removeOutput("b");
    ports().addOutput({"c", "Keys"});
    EXPECT_THAT(sent(), isOnly("c", lampOn));
    ports().darken();
    EXPECT_THAT(sent(), isOnly("c", lampOff));
    EXPECT_THAT(sent(), IsEmpty());
    EXPECT_TRUE(ports().allSent());
}

TEST_F(Ports, AResetOrAFloodLeavesNoKeyDown) {
    for (const bool floods : {false, true}) {
        receive("a", down);
        EXPECT_THAT(tonesHeld(), ElementsAre(400));
        for (int count = 0; floods && count < 5000; ++count)
            receive("b", {0xb0, 1, 0});
        receive("a", floods ? Bytes{0x80, 60, 0} : Bytes{MidiMessage::systemReset});
        EXPECT_THAT(tonesHeld(), IsEmpty()) << floods;
    }
}

TEST_F(Ports, ASysExThatIsEndlessOrDamagedGetsOneNotice) {
    ports().receivePart(1000);
    EXPECT_THAT(player->warnings(), IsEmpty());
    ports().receivePart(100'000);
    EXPECT_THAT(player->warnings(), ElementsAre(HasSubstr("SysEx")));
    receive("a", {0xf0, 0x41, 0x10, 0x30, 0x12, 1, 2, 5, 0x11, 0xf7});
    player->noteBrokenSysEx();
    tick();
    EXPECT_EQ(player->warnings().size(), 1U);
}

} // namespace pallet::test
