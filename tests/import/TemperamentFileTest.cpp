#include "import/TemperamentFile.h"
#include "base/Text.h"
#include "support/Test.h"

namespace pallet::test {

class TemperamentFiles : public testing::Test {
protected:
    static std::string with(std::string text, const std::string& old, const std::string& wanted) {
        for (auto at = text.find(old); at != std::string::npos; at = text.find(old, at + wanted.size()))
            text.replace(at, old.size(), wanted);
        return text;
    }
    static auto are(const Offsets& cents) { return testing::Pointwise(testing::DoubleNear(0.002), cents); }

    /// One note a line, from line 3.
    static std::string hauptwerks(int firstNote, int notes, bool compact = false) {
        std::string text = "<?xml version=\"1.0\"?>\n<Hauptwerk FileFormat=\"Temperament\"><ObjectList "
                           "ObjectType=\"note\">\n";
        for (int note = firstNote; note < firstNote + notes; ++note)
            text.append("<o><a>")
                .append(std::to_string(note))
                .append("</a><b>")
                .append(formatFixed(hzFromNote(note) * ratioFromCents(stated[note % 12] - 100), 6))
                .append("</b></o>\n");
        if (!compact)
            text = with(with(text, "a>", "MIDINoteNumberOnEightFootStop>"), "b>", "PitchHz>");
        return text + "</ObjectList></Hauptwerk>\n";
    }

    static constexpr Offsets stated{10, 0, 13.910, 10, -3.686, 8.045, 10, 11.955, 10, 0, 10, 10};
    const std::string scala =
        "! mine.scl\n!\nJust enough\n 12\n!\n 90.0\n 9/8\n 300.\n 5/4 a pure third\n 4/3\n"
        " 600.0\n 3/2\n 800.0 ! G sharp\n 890.0\n 1000.0\n 1100.0\n 2\n";
};

TEST_F(TemperamentFiles, ScalaHasCentsAndRatiosAndAStaysAtItsPitch) {
    EXPECT_THAT(readTemperament(scala, "mine.scl"), are(stated));
    EXPECT_THAT(readTemperament(writeTemperament(stated, "! A\nname"), "again.scl"), are(stated));
}

TEST_F(TemperamentFiles, AFileAsPeopleSaveItReadsTheSame) {
    std::string wide = "\xff\xfe";
    for (const char letter : scala)
        wide += {letter, '\0'};
    for (const std::string& text :
         {"\xef\xbb\xbf" + with(scala, "\n", "\r\n"), with(scala, "\n", "\r"), with(scala, "\n", " \t\n"),
          wide, with(scala, "Just enough", ""), with(scala, "Just", "Tr\xe8s"), with(scala, ".0", ",0"),
          "\n" + scala + "\n\n", with(scala, "/", " / "), with(scala, "Just", "\n1/4-comma"),
          scala.substr(0, scala.size() - 1)})
        EXPECT_THAT(readTemperament(text, "mine.scl"), are(stated)) << text;
}

TEST_F(TemperamentFiles, HauptwerksGivesItsOffsetsWhateverItsPitch) {
    for (const std::string& text : {hauptwerks(0, 128), hauptwerks(36, 12, true)})
        EXPECT_THAT(readTemperament(text, "theirs"), are(stated));
}

TEST_F(TemperamentFiles, ABadOneGetsItsLineAndTheCause) {
    const std::string theirs = hauptwerks(60, 12, true);
    for (const auto& [text, fault] : std::vector<std::pair<std::string, std::string>>{
             {"", "line 1: the file ends before the number of notes"},
             {with(scala, " 12\n", " 19\n"), "line 4: the scale has 19 notes"},
             {with(scala, " 12\n", "twelve\n"), "line 4: \"twelve\" is not the number"},
             {with(scala, "9/8", "9/0"), "line 7: \"9/0\" is neither"},
             {with(scala, "300.", "3.0.0"), "line 8: \"3.0.0\" is neither"},
             {with(scala, "300.", "300"), "line 8: the note is too far"},
             {with(scala, "890.0", "1020.0"), "line 14: the note is too far"},
             {with(scala, " 2\n", " 3/1\n"), "line 17: the last note is 1902.0 cents"},
             {with(scala, " 2\n", ""), "line 16: the file ends after 11"},
             {with(theirs, "<a>62</a><b>", "<a>62</a><b>x"), "line 5: \"x"},
             {with(theirs, "<a>62</a>", "<a>62</b>"), "line 5: the XML is damaged"},
             {hauptwerks(60, 11), "line 2: the table has no pitch for B4"},
             {with(theirs, "\"note\"", "\"Stop\""), "line 2: there is no table of notes"}})
        EXPECT_THAT(errorOf([&bytes = text] { readTemperament(bytes, "bad.scl"); }),
                    HasSubstr("bad.scl: " + fault));
}

} // namespace pallet::test
