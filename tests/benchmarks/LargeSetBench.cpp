#include "benchmarks/LargeSet.h"

#include <thread>

namespace pallet::test {
namespace {

void largeFirstLoad(benchmark::State& state) {
    const auto set = LargeSet::at(state);
    while (set && state.KeepRunning()) {
        CacheFolder().clear();
        const auto start = std::chrono::steady_clock::now();
        std::chrono::duration<double> first{};
        const auto drawLast = [](const std::shared_ptr<const Instrument>& instrument) {
            ControlStates states(instrument->organ.controls.size());
            states[instrument->organ.stops.back().control] = 1;
            instrument->prefer(states);
        };
        const double whole = wallSeconds([&] {
            std::ignore =
                set->load({}, {drawLast, [&] { first = std::chrono::steady_clock::now() - start; }});
        });
        setFigure("First load of a generated set of 16 GB", whole, "s", 0);
        setFigure("  until the drawn stop plays", 100 * first.count() / whole, "% of that", 1);
    }
}
BENCHMARK(largeFirstLoad)->Iterations(1);

void largeColdLoad(benchmark::State& state) {
    const auto set = LargeSet::at(state);
    while (set && state.KeepRunning()) {
        std::shared_ptr<const Instrument> instrument;
        set->chill();
        const double streamed = wallSeconds([&] {
            instrument = set->load();
            Rig(instrument).down(60).run(1);
        });
        setFigure("That set playable, from a cold cache", streamed, "s");
        setFigure("  in", static_cast<double>(instrument->bank->memoryBytes()) / 1e6, "MB", 0);
        const double filling = wallSeconds([&] {
            while (!instrument->bank->pager->filled())
                std::this_thread::sleep_for(std::chrono::milliseconds(20));
        });
        setFigure("  filled in behind", filling, "s", 1);
        setFigure("  to", static_cast<double>(instrument->bank->memoryBytes()) / 1e6, "MB", 0);
        instrument.reset();
        set->chill();
        setFigure("  playable sooner than in full",
                  wallSeconds([&] { instrument = set->load({MemoryMode::full}); }) / streamed, "x", 1);
    }
}
BENCHMARK(largeColdLoad)->Iterations(1);

/// What the readers get from a cold cache when they are asked for pages all over it.
double diskBytesASecond(const LargeSet& set) {
    set.chill();
    const auto instrument = set.load(LargeSet::within2G());
    std::vector<Page*> pages;
    for (const Release& release : instrument->bank->releases)
        if (release.usable())
            pages.push_back(&release.head.later[5]);
    const double seconds = wallSeconds([&] {
        std::vector<std::jthread> readers;
        for (std::size_t first = 0; first < 4; ++first)
            readers.emplace_back([&, first] {
                for (std::size_t index = first; index < pages.size(); index += 4)
                    instrument->bank->pager->fetch(*pages[index]);
            });
    });
    return static_cast<double>(pages.size() * StoredAudio::pageBytes) / seconds;
}

/// On all stops and in real time, with the disk slowed to so many hundredths of its rate. The second argument
/// says whether the machine has idle memory beyond the limit.
void largeRecital(benchmark::State& state) {
    using Clock = std::chrono::steady_clock;
    const auto set = LargeSet::at(state);
    while (set && state.KeepRunning()) {
        const double diskRate = diskBytesASecond(*set) * static_cast<double>(state.range(0)) / 100;
        set->chill();
        forgetPeakMemory();
        std::mutex mutex;
        Clock::time_point diskFreeAt;
        std::atomic<std::uint64_t> bytesRead = 0;
        const auto console = std::make_shared<LiveConsole>(set->load(LargeSet::within2G()));
        console->instrument->bank->pager->beforeRead = [&](std::size_t bytes) {
            bytesRead += bytes;
            std::unique_lock lock(mutex);
            const auto turn = diskFreeAt =
                std::max(diskFreeAt, Clock::now()) +
                std::chrono::nanoseconds(std::lround(1e9 * static_cast<double>(bytes) / diskRate));
            lock.unlock();
            if (state.range(0) < 100)
                std::this_thread::sleep_until(turn);
        };
        if (state.range(1) == 0)
            console->instrument->bank->pager->idleBytes = [] { return 0; };
        console->preferDrawn();
        Engine engine(console, {.realTime = true});
        auto due = Clock::now();
        std::size_t frames = 0;
        const auto pace =
            [&](std::size_t more) { // time that is lost is not made up, as a sound card's is not
                frames += more;
                std::this_thread::sleep_until(
                    due = std::max(due + std::chrono::microseconds(more * 1'000'000 / rate),
                                   Clock::now() - std::chrono::milliseconds(5)));
            };
        SpanBuffer left{}, right{};
        int mostVoices = 0;
        for (const Song song = benchSong(); const auto& [seconds, message] : song.events) {
            for (constexpr std::size_t block = 256; frames + block < ms(1000 * seconds); pace(block))
                engine.render({{left.data(), right.data()}}, block);
            engine.handle(message);
            mostVoices = std::max(mostVoices, engine.voices());
        }
        setFigure("A piece on all its stops within 2 GB, in real time from a cold cache, on a disk of",
                  diskRate / 1e6, "MB/s", 0);
        setFigure(state.range(1) == 0 ? "  late voices, with no memory to spare" : "  late voices",
                  console->lateVoices, "", 0);
        setFigure("  most voices", mostVoices, "", 0);
        setFigure("  read, on average",
                  static_cast<double>(bytesRead) / 1e6 / (static_cast<double>(frames) / rate), "MB/s", 0);
        setFigure("  peak resident size", static_cast<double>(peakResidentBytes()) / 1e6, "MB", 0);
    }
}
BENCHMARK(largeRecital)->Args({100, 1})->Args({100, 0})->Args({10, 0})->Iterations(1);

/// The audio thread's own time. Each lap is of pages that the readers have had to fetch for it.
void streamedVoices(benchmark::State& state) {
    const Scratch cache;
    setenv("XDG_CACHE_HOME", cache.folder.c_str(), 1);
    const GeneratedSet set{.plan = {.bits = 24, .attackSeconds = 3, .loopSeconds = 4, .roomSeconds = 0.3},
                           .retuned = state.range(0) != 0};
    Rig whole(set.load(), {.realTime = true}),
        streamed(loadInstrument(set.open(), {.memoryLimitBytes = 200'000'000}), {.realTime = true});
    const std::array rigs{&whole, &streamed};
    std::array<std::vector<double>, 2> laps;
    SpanBuffer left{}, right{};
    for (int key = 0; key < 2 * set.keys; ++key)
        rigs[key % 2]->down(GeneratedSet::firstNote + key / 2);
    while (state.KeepRunning())
        for (std::size_t index = 0; index < rigs.size(); ++index) {
            double& lap = laps[index].emplace_back();
            for (int part = 0; part < 5; ++part) { // a page's worth
                lap += wallSeconds([&] {
                    for (int block = 0; block < 10; ++block)
                        rigs[index]->engine.render({{left.data(), right.data()}}, 256);
                });
                std::this_thread::sleep_for(std::chrono::milliseconds(25));
            }
        }
    setFigure(std::string("Voices a core, streamed, ") + (set.retuned ? "retuned" : "as recorded"),
              100 * percentile(laps[0], 0.5) / percentile(laps[1], 0.5), "% of those in memory", 0);
    setFigure("  late voices", streamed.console->lateVoices, "", 0);
}
BENCHMARK(streamedVoices)->Arg(0)->Arg(1)->Iterations(40);

} // namespace

} // namespace pallet::test
