#include "base/Text.h"
#include "support/Test.h"

namespace pallet::test {

TEST(Text, EveryUsualEncodingGivesTheSameText) {
    using namespace std::string_literals;
    for (const auto& bytes : {"Fl\xc3\xbbte"s,
                              "\xef\xbb\xbf"
                              "Fl\xc3\xbbte"s,
                              "Fl\xfbte"s,
                              "\xff\xfe"
                              "F\0l\0\xfb\0t\0e\0"s,
                              "\xfe\xff\0F\0l\0\xfb\0t\0e"s, "F\0l\0\xfb\0t\0e\0"s})
        EXPECT_EQ(decodeText(bytes), "Flûte");
    EXPECT_EQ(decodeText("8\x92"), "8’");
}

TEST(Text, NamesMatchInAnyCaseAndComposition) {
    EXPECT_EQ(foldName("FLÛTE"), foldName("flu\xcc\x82te"));
    EXPECT_NE(foldName("Flûte"), foldName("Flute"));
}

TEST(Text, NamesCannotSteerATerminalOrBreakXml) {
    EXPECT_THAT(printable("a\x1b[2J\r\n\xc2\x9b\xff"),
                AllOf(Not(HasSubstr("\x1b")), Not(HasSubstr("\n")), Not(HasSubstr("\xc2\x9b")),
                      Not(HasSubstr("\xff"))));
    EXPECT_EQ(escapeXml("<a&\">"), "&lt;a&amp;&quot;&gt;");
}

} // namespace pallet::test
