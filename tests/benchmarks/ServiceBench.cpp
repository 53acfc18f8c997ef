#include "benchmarks/LargeSet.h"
#include "player/SoundChain.h"

#include <numeric>
#include <thread>

namespace pallet::test {
namespace {

constexpr std::size_t serviceBlock = 128;
constexpr double serviceBlockSeconds = static_cast<double>(serviceBlock) / rate;

/// Leaves out the time for which the system runs something else.
double threadSeconds() {
    timespec now{};
    ::clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

double meanOf(std::span<const double> values) {
    return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

/// The piece on all the stops, block by block through the live sound chain, but as fast as it will go.
class Service {
public:
    struct Pass {
        std::vector<double> seconds, power, voices; ///< of each block
        int lateVoices = 0, mostResting = 0;
    };

    explicit Service(std::shared_ptr<const Instrument> loaded) : instrument(std::move(loaded)) {
        if (instrument->bank->pager)
            instrument->bank->pager->beforeRead = [this](std::size_t /*bytes*/) { ++reads; };
    }

    /// With a deadline for each block, the number of voices follows the load.
    Pass play(int threads, std::optional<double> deadlineSeconds = {}) {
        const auto console = std::make_shared<LiveConsole>(instrument);
        const double slowness = serviceBlockSeconds / deadlineSeconds.value_or(serviceBlockSeconds);
        SoundChain chain([=] { return slowness * threadSeconds(); });
        chain.prepare(rate);
        chain.stage.offer(
            std::make_unique<Engine>(console, EngineSetup{.threads = threads, .realTime = true}));
        const Settings settings{.followsLoad = deadlineSeconds.has_value()};
        Channels audio(2, Signal(serviceBlock));
        const std::array channels{audio[0].data(), audio[1].data()};
        Pass pass;
        auto event = song.events.begin();
        for (std::size_t frame = 0; event != song.events.end(); frame += serviceBlock) {
            const double start = threadSeconds();
            for (SoundChain::Block block(chain, channels, serviceBlock, settings, {});
                 event != song.events.end() && ms(1000 * event->seconds) < frame + serviceBlock; ++event)
                block.send(ms(1000 * event->seconds) - frame, event->message);
            pass.seconds.push_back(threadSeconds() - start);
            pass.power.push_back(powerOf(audio, 0, serviceBlock));
            pass.voices.push_back(console->voices);
            pass.mostResting = std::max(pass.mostResting, console->restingPipes.load());
            if (frame % (40 * serviceBlock) == 0)
                letTheDiskCatchUp();
        }
        pass.lateVoices = console->lateVoices;
        return pass;
    }

    /// Each block's best of two passes, which leaves out the machine's own interruptions.
    Pass bestOfTwo(int threads) {
        Pass best = play(threads);
        std::ranges::transform(best.seconds, play(threads).seconds, best.seconds.begin(), std::ranges::min);
        return best;
    }

private:
    void letTheDiskCatchUp() {
        for (int seen = -1; instrument->bank->pager && std::exchange(seen, reads) != reads;)
            std::this_thread::sleep_for(std::chrono::milliseconds(3));
    }

    const Song song = benchSong();
    std::atomic<int> reads = 0;
    std::shared_ptr<const Instrument> instrument;
};

std::vector<double> meansOfEachSecond(std::span<const double> ofBlocks) {
    constexpr std::size_t blocks = rate / serviceBlock;
    std::vector<double> means;
    for (; ofBlocks.size() >= blocks; ofBlocks = ofBlocks.subspan(blocks))
        means.push_back(meanOf(ofBlocks.first(blocks)));
    return means;
}

void reportBlocks(const std::string& title, const Service::Pass& pass) {
    const double mean = meanOf(pass.seconds);
    setFigure(title + ": mean block", 100 * mean / serviceBlockSeconds, "% of its time", 1);
    setFigure("  99.9th percentile", percentile(pass.seconds, 0.999) / mean, "x the mean");
    setFigure("  worst", std::ranges::max(pass.seconds) / mean, "x the mean");
    setFigure("  most voices", std::ranges::max(pass.voices) / meanOf(pass.voices), "x their mean");
    setFigure("  late voices", pass.lateVoices, "", 0);
}

void reportOverload(Service& service, int threads, const Service::Pass& whole) {
    const double deadline = std::ranges::max(meansOfEachSecond(whole.seconds)) / 2;
    const Service::Pass shed = service.play(threads, deadline);
    const auto latePercent = [&](const Service::Pass& pass) {
        const auto late =
            std::ranges::count_if(pass.seconds, [&](double seconds) { return seconds > deadline; });
        return 100 * static_cast<double>(late) / static_cast<double>(pass.seconds.size());
    };
    setFigure("  late, with half the time that its fullest second needs", latePercent(whole), "% of blocks");
    setFigure("    when the voices follow the load", latePercent(shed), "% of blocks", 3);
    setFigure("    most held pipes silent", shed.mostResting, "", 0);
    setFigure("    voices kept", 100 * meanOf(shed.voices) / meanOf(whole.voices), "%", 0);
    const auto lossDb = [](double before, double after) { return 10 * std::log10(before / after); };
    setFigure("    loudness lost", lossDb(meanOf(whole.power), meanOf(shed.power)), "dB", 3);
    const auto before = meansOfEachSecond(whole.power), after = meansOfEachSecond(shed.power);
    const double audible = std::ranges::max(before) / 1000;
    double worstDb = 0;
    for (std::size_t second = 0; second < before.size(); ++second)
        worstDb = std::max(worstDb, before[second] > audible ? lossDb(before[second], after[second]) : 0);
    setFigure("    in the worst second within 30 dB of the loudest", worstDb, "dB");
}

/// Full, compact, and auto within 2 GB.
void serviceBlocks(benchmark::State& state) {
    const auto set = LargeSet::at(state);
    const auto mode = static_cast<MemoryMode>(state.range(0));
    const std::string modeName(settingWithId("memory").choices()[state.range(0)].id);
    while (set && state.KeepRunning()) {
        Service service(
            set->loadRetuned(mode == MemoryMode::automatic ? LargeSet::within2G() : LoadOptions{mode}));
        for (const int threads : {1, 2}) {
            const Service::Pass pass = service.bestOfTwo(threads);
            reportBlocks("A piece on 44 retuned stops, " + modeName + ", " + counted(threads, "thread"),
                         pass);
            if (mode == MemoryMode::full)
                reportOverload(service, threads, pass);
        }
    }
}
BENCHMARK(serviceBlocks)->DenseRange(0, 2)->Iterations(1);

} // namespace

} // namespace pallet::test
