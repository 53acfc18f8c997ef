#include "song/Song.h"
#include "support/Test.h"

namespace pallet::test {
namespace {

/// "+0 -2" is a key that goes down at second 0 and comes up at 2; "!" is all notes off.
std::string fingering(const std::string& written) {
    std::vector<std::pair<std::size_t, MidiMessage>> events;
    std::istringstream words(written);
    for (std::string word; words >> word;)
        events.emplace_back(rate * std::stoi(word.substr(1)), word[0] == '+'   ? keyDown(60)
                                                              : word[0] == '-' ? keyUp(60)
                                                                               : control(123));
    std::string played;
    for (const auto& [seconds, message] : readSong(midiSong(events), "song").events)
        if (message.isNote())
            played.append(played.empty() ? "" : " ")
                .append(message.velocity() > 0 ? "+" : "-")
                .append(std::to_string(std::lround(seconds)));
    return played;
}

} // namespace

TEST(NoteOverlaps, AKeyIsDownForAsLongAsAnyNoteHoldsIt) {
    EXPECT_EQ(fingering("+0 +1 -2 -3"), "+0 -3");
    EXPECT_EQ(fingering("+0 +0 -1 -3"), "+0 -3");
    EXPECT_EQ(fingering("+0 +1 -2 +2 -3 -4"), "+0 -4");
}

TEST(NoteOverlaps, TheOrderWithinATickDoesNotMatter) {
    EXPECT_EQ(fingering("+0 -1 +1 -2"), "+0 -1 +1 -2");
    EXPECT_EQ(fingering("+0 +1 -1 -2"), "+0 -1 +1 -2");
    EXPECT_EQ(fingering("+1 -1 +5 -6"), "+1 -1 +5 -6");
    EXPECT_EQ(fingering("-1 +1 +5 -6"), "+1 -1 +5 -6");
    EXPECT_EQ(fingering("+0 !0 -2"), "+0 -2");
}

TEST(NoteOverlaps, UnmatchedMessagesLeaveNothingStuckAndCutNothingShort) {
    EXPECT_EQ(fingering("+0 +1 -2 +5 -6 !9"), "+0 -2 +5 -6");
    EXPECT_EQ(fingering("-0 +0 -2 -3 +4 -5"), "+0 -2 +4 -5");
    EXPECT_EQ(fingering("+0 +1 !2 +3 -4"), "+0 -2 +3 -4");
    EXPECT_EQ(fingering("+1 !1"), "+1 -1");
}

TEST(NoteOverlaps, ResettingTheControllersLiftsThePedalAndOpensASwellThatTheSongShut) {
    std::vector<MidiMessage> played;
    for (const auto& event :
         readSong(midiSong({{0, control(121)}, {10, control(11, 0)}, {20, control(121)}}), "song").events)
        played.push_back(event.message);
    EXPECT_THAT(played, ElementsAre(control(64), control(11, 0), control(11, 127), control(64)));
}

TEST(NoteOverlaps, AnyJumbleComesOutAsDownsAndUpsByTurns) {
    Random random(3);
    for (int round = 0; round < 300; ++round) {
        std::string written;
        for (int event = 0, second = 0; event < 12; ++event, second += random.below(2))
            written.append(1, "+++---!"[random.below(7)]).append(std::to_string(second)).append(" ");
        auto signs = fingering(written + "-20");
        std::erase_if(signs, [](char c) { return c != '+' && c != '-'; });
        EXPECT_EQ(signs, std::string("+-+-+-+-+-+-+-+-+-+-+-+-").substr(0, signs.size() / 2 * 2)) << written;
    }
}

} // namespace pallet::test
