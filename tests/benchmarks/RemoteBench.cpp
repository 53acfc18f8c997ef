#include "base/Scheduling.h"
#include "benchmarks/Figures.h"
#include "remote/Client.h"
#include "remote/Remote.h"
#include "support/Judge.h"

namespace pallet::test {
namespace {

/// Follows the events, moves a stop ten times a second, and reads the whole state once a second.
void workAsATablet(const std::string& link, int slot, const std::atomic<bool>& isOver) {
    const std::string paired = bearing(tokenIn(link));
    Client stream(portIn(link));
    stream.ask("GET /api/v1/events", paired);
    std::thread reader([&] { stream.isClosedSoon(); });
    for (int press = 0; !isOver; ++press) {
        const std::string body = remote::Json{{"drawn", press % 2 == 0}}.dump();
        if (Client(portIn(link))
                    .ask("POST /api/v1/drawstops/" + std::to_string(slot + 1), paired, body)
                    .status != 200 ||
            (press % 10 == 0 && Client(portIn(link)).ask("GET /api/v1/state", paired).status != 200))
            std::abort();
        std::this_thread::sleep_for(std::chrono::milliseconds(100));
    }
    shutdown(stream.socket, SHUT_RDWR);
    reader.join();
}

/// How long each block of two seconds takes by the wall clock, when they come at a sound card's pace.
void timeBlocks(Player& player, std::vector<double>& seconds) {
    constexpr std::size_t frames = 256;
    Channels audio(2, Signal(frames));
    const std::array channels{audio[0].data(), audio[1].data()};
    auto due = std::chrono::steady_clock::now();
    for (std::size_t frame = 0; frame < ms(2000); frame += frames) {
        std::this_thread::sleep_until(due += std::chrono::microseconds(1'000'000 * frames / ms(1000)));
        seconds.push_back(wallSeconds([&] { player.process(channels, frames); }));
    }
}

/// A chord on the full first manual. The tablets move the stops of the others, so that it stays the same.
void audioBesideTablets(benchmark::State& state) {
    const Scratch settings;
    for (const char* folder : {"XDG_CONFIG_HOME", "XDG_CACHE_HOME"})
        setenv(folder, settings.folder.c_str(), 1);
    Player player({.standsAlone = true});
    player.prepare(rate);
    player.open(demoPackage());
    player.waitUntilLoaded();
    const auto console = player.console();
    std::vector<int> others;
    for (int slot = 0; const Drawstop& stop : console->organ.drawstops) {
        if (stop.speaks() && stop.manual == 0)
            console->registration.draw(stop.control, true);
        else if (stop.speaks())
            others.push_back(slot);
        ++slot;
    }
    for (const int note : {36, 43, 48, 52, 55, 60, 64, 67, 72, 76})
        console->touchKey(0, note, 100);
    const remote::Remote tablets(player, remote::Address{"127.0.0.1", 0},
                                 [] { return std::vector<std::string>(); });
    std::array<std::vector<double>, 2> seconds;
    bool isRealTime = false;
    for ([[maybe_unused]] const auto round : state)
        for (const int clients : {0, 8}) {
            std::atomic<bool> isOver = false;
            std::vector<std::thread> crowd(clients);
            for (int client = 0; client < clients; ++client)
                crowd[client] = std::thread(workAsATablet, tablets.status().links[0],
                                            others[client % others.size()], std::cref(isOver));
            std::thread([&] {
                isRealTime = askForRealTime(thisThreadNumber(), 20);
                timeBlocks(player, seconds[clients > 0]);
                isOver = true;
            }).join();
            std::ranges::for_each(crowd, &std::thread::join);
        }
    for (auto& each : seconds)
        std::ranges::sort(each);
    const std::string how = isRealTime ? "" : ", not real-time";
    for (const std::size_t percent : {50, 99}) {
        const std::size_t place = seconds[0].size() * percent / 100;
        const std::string name =
            "Remote: an audio block at the " + std::to_string(percent) + "th percentile" + how;
        setFigure(name + ", alone", 1e6 * seconds[0][place], "us", 0);
        setFigure(name + ", with eight clients", seconds[1][place] / seconds[0][place], "times that");
    }
}
BENCHMARK(audioBesideTablets)->Iterations(15);

} // namespace
} // namespace pallet::test
