#include "player/BindingList.h"
#include "player/PlayerTest.h"

namespace pallet::test {

class PlayersBindings : public WithPlayer {
protected:
    PlayersBindings() {
        start(alone);
        midi().bind(fife,
                    {{Sender::note, 4, 36}, {.sender = Sender::controller, .number = 80, .device = "Jamb"}});
        midi().bind(fife, {{Sender::note, 4, 36}}, MidiMap::out);
    }

    MidiMap& midi() { return player->console()->midi; }
    std::vector<BindingRow> rows(const std::string& words = {}) {
        return listBindings(*player->console(), words);
    }

    const MidiTarget fife{MidiTarget::Kind::control, 1};
};

TEST_F(PlayersBindings, OneTableHasTheChannelsAndAllThatIsHeardAndSent) {
    std::vector<std::string> lines;
    for (const BindingRow& row : rows())
        lines.push_back(row.control + "|" + row.direction + "|" + row.device + "|" + row.message);
    EXPECT_THAT(lines, ElementsAre(HasSubstr("Manual 1 keyboard|Hears"), HasSubstr("keys on channel 2"),
                                   "Manual 2/Fife|Hears|Any device|note C2 on channel 5 (follow)",
                                   HasSubstr("Hears|Jamb|controller 80"), HasSubstr("Fife|Sends"),
                                   HasSubstr("Box shoe|Hears|Any device|controller 11")));
    EXPECT_EQ(rows("jamb FIFE").size(), 1U);
}

TEST_F(PlayersBindings, ARowIsChangedOrForgottenUnlessItIsOutOfDate) {
    const BindingRow row = rows("fife hears any").at(0);
    MidiBinding wanted = *row.binding;
    wanted.number = 37;
    changeBinding(*player->console(), row, wanted);
    changeBinding(*player->console(), row, {});
    play(1, {keyDown(37, 4), keyUp(37, 4)});
    EXPECT_FALSE(player->console()->registration.isDrawn(fife.index));
    changeBinding(*player->console(), rows("jamb").at(0), {});
    EXPECT_THAT(midi().bindingsOf(fife), ElementsAre(wanted));
}

TEST_F(PlayersBindings, EveryNumberThatCanBeTypedInIsSavedAsItIs) {
    midi().bind({MidiTarget::Kind::keyboard, 0},
                {{.rule = Rule::keys, .low = 1, .high = 127, .device = "Lower"}});
    midi().bind({MidiTarget::Kind::swell, 0}, {{Sender::nrpn, 0, 300, Rule::sweep, 0, 9000}});
    midi().bind({MidiTarget::Kind::cancel}, {MidiBinding::ofProgram(0, 3)});
    int tried = 0;
    for (std::size_t index = 0; index < rows().size(); ++index)
        for (const BindingNumber& number : numbersOf(rows()[index]))
            for (const int shown : {number.least, number.most}) {
                const BindingRow row = rows()[index];
                MidiBinding wanted = *row.binding;
                wanted.*number.member = shown - number.offset;
                changeBinding(*player->console(), row, wanted);
                ConsoleState state;
                state.captureMidi(*player->console());
                const auto other = std::make_unique<Console>(player->console()->organ);
                ConsoleState::fromJson(state.toJson()).restore(*other);
                EXPECT_THAT(other->midi.bindingsOf(row.target, row.way), testing::Contains(wanted))
                    << row.control << ", " << number.label;
                ++tried;
            }
    EXPECT_GT(tried, 40);
}

TEST_F(PlayersBindings, AnyControlCanBeLearntFromTheMenu) {
    const auto menu = learnableControls(player->console());
    const auto stops = std::ranges::find(menu, "Stops of Manual 2", &MenuItem::label);
    ASSERT_NE(stops, menu.end());
    stops->items.at(0).act();
    EXPECT_EQ(midi().learning(), fife);
}

} // namespace pallet::test
