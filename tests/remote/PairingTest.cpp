#include "remote/QrCode.h"
#include "remote/RemoteTest.h"

namespace pallet::test {

using remote::Pairing;
using Pairings = WithRemote;

TEST_F(Pairings, NothingListensOrIsWrittenUntilThePlayerAsks) {
    listen(std::nullopt);
    EXPECT_EQ(tablets->status(), remote::Remote::Status());
    EXPECT_FALSE(exists(Pairing::file()));
    listen();
    const std::string first = link();
    listen(std::nullopt);
    EXPECT_FALSE(tablets->status().isOn);
    EXPECT_FALSE(Client(portIn(first)).isConnected);
}

TEST_F(Pairings, TheTokenOutlastsARestartInAFileThatOnlyItsOwnerReadsAndNoBackupHas) {
    listen();
    const std::string token = tokenIn(link());
    EXPECT_THAT(token, testing::MatchesRegex("[0-9a-f]{32}"));
    permissions(Pairing::file(), fs::perms::all);
    listen();
    EXPECT_EQ(tokenIn(link()), token);
    EXPECT_EQ(status(Pairing::file()).permissions(), fs::perms::owner_read | fs::perms::owner_write);
    player->exportWork(scratch.folder / "backup.json");
    EXPECT_THAT(readFile(scratch.folder / "backup.json", 1'000'000), Not(HasSubstr(token)));
}

TEST_F(Pairings, ARenewalEndsTheOldTokenAndItsStreamsOnTheSamePort) {
    listen();
    const std::string old = link();
    Client stream(portIn(old));
    ASSERT_EQ(stream.ask("GET /api/v1/events", bearing(tokenIn(old))).status, 200);
    tablets->renew();
    EXPECT_TRUE(stream.isClosedSoon());
    EXPECT_EQ(Client(portIn(old)).ask("GET /api/v1/state", bearing(tokenIn(old))).status, 401);
    EXPECT_EQ(ask("GET", "state").status, 200);
}

TEST_F(Pairings, ARunningAppFollowsWhatAnotherProcessStores) {
    listen(std::nullopt);
    Pairing::change([](Pairing& stored) { stored = {true, {"127.0.0.1", 0}}; });
    tablets->keepUp();
    EXPECT_EQ(ask("GET", "state").status, 200);
    const int port = portIn(link());
    tablets->turn(false);
    EXPECT_FALSE(Client(port).isConnected);
    listen();
    Pairing::change([](Pairing& stored) { stored.turn(false); });
    tablets->keepUp();
    EXPECT_FALSE(tablets->status().isOn);
    tablets->turn(true);
    listen(std::nullopt);
    EXPECT_EQ(ask("GET", "state").status, 200);
}

TEST_F(Pairings, ADamagedFileIsNamedAndOpensNothingAndAWeakTokenIsReplaced) {
    create_directories(Pairing::file().parent_path());
    writeSecretFile(Pairing::file(), R"({"format": "pallet-remote", "on": tr)");
    listen(std::nullopt);
    EXPECT_FALSE(tablets->status().isOn);
    EXPECT_THAT(tablets->status().fault, HasSubstr("remote.json"));
    writeSecretFile(
        Pairing::file(),
        R"({"format": "pallet-remote", "version": 9, "on": true, "token": "", "address": "127.0.0.1:0", "later": 5})");
    tablets->keepUp();
    EXPECT_EQ(tokenIn(link()).size(), 32U);
    EXPECT_THAT(readFile(Pairing::file(), 1000), HasSubstr("later"));
}

TEST_F(Pairings, TheFirstVersionOfTheFileOpens) {
    create_directories(Pairing::file().parent_path());
    copy_file(fs::path(PALLET_FIXTURES) / "remote-v1.json", Pairing::file());
    EXPECT_EQ(Pairing::read(), (Pairing{true, {"127.0.0.1", 7255}, std::string(32, 'a')}));
}

TEST(Links, ThereIsOneForEachAddressThatIsHeardAndItsCodeHasAMargin) {
    EXPECT_THAT(remote::linksTo({}, "t", {"192.0.2.1", "192.0.2.2"}),
                ElementsAre("http://192.0.2.1:7255/#t", "http://192.0.2.2:7255/#t"));
    EXPECT_THAT(remote::linksTo({"::1", 8}, "t", {"192.0.2.1"}), ElementsAre("http://[::1]:8/#t"));
    const remote::QrCode code = remote::qrCodeOf("http://192.0.2.1:7255/#" + std::string(32, 'a'));
    ASSERT_EQ(code.size(), 33U + 8);
    EXPECT_THAT(code[3], testing::Each(false));
    EXPECT_EQ(std::count(code[4].begin(), code[4].begin() + 12, true), 7); // the top of a finder pattern
    EXPECT_EQ(std::ranges::count(remote::forTerminal(code), '\n'), 21);
}

} // namespace pallet::test
