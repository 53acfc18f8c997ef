#include "benchmarks/Figures.h"

#include "base/Text.h"
#include "dsp/VectorTarget.h"
#include "support/FileMakers.h"

#include <chrono>
#include <iomanip>
#include <iostream>
#include <regex>

#include <fstream>
#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace pallet::test {
namespace {

std::vector<std::pair<std::string, std::string>> figures;
double measuredPeerVoices = 0;

double runPeer() {
    const Scratch home;
    std::cout << "Running GrandOrguePerfTest, which takes about ten minutes" << std::endl;
    const auto command =
        "HOME=" + home.path("") + " xvfb-run -a GrandOrguePerfTest > " + home.path("log") + " 2>&1";
    const auto log = std::system(command.c_str()) >= 0 ? home.read("log") : "";
    const std::regex row(R"((16|24) bits, 48000, [YN], Polyphase,.*limit: ([0-9.]+))");
    double best = 0;
    for (std::sregex_iterator match(log.begin(), log.end(), row), end; match != end; ++match)
        best = std::max(best, std::stod((*match)[2]));
    if (best == 0)
        throw std::runtime_error(
            "GrandOrguePerfTest gave no figure; it needs the packages grandorgue and xvfb");
    return best;
}

} // namespace

void setFigure(const std::string& name, double value, const std::string& unit, int decimals) {
    figures.emplace_back(name, formatFixed(value, decimals) + " " + unit);
}

void forgetPeakMemory() {
#ifdef __GLIBC__
    malloc_trim(0);
#endif
    std::ofstream("/proc/self/clear_refs") << 5; // starts Linux's record of the peak anew
}

double wallSeconds(const std::function<void()>& work) {
    const auto start = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

std::vector<double> race(benchmark::State& state, const std::vector<std::function<void()>>& rivals) {
    std::vector<double> best(rivals.size(), INFINITY);
    while (state.KeepRunning())
        for (std::size_t rival = 0; rival < rivals.size(); ++rival)
            best[rival] = std::min(best[rival], wallSeconds(rivals[rival]));
    return best;
}

double peerVoices() {
    return measuredPeerVoices;
}

} // namespace pallet::test

int main(int count, char** words) try {
    using namespace pallet::test;
    benchmark::Initialize(&count, words);
    const bool withPeer = count == 2 && std::string_view(words[1]) == "--peer";
    if (!withPeer && benchmark::ReportUnrecognizedArguments(count, words))
        return 2;
    if (withPeer) {
        measuredPeerVoices = runPeer();
        setFigure("Voices a core, GrandOrgue's polyphase", measuredPeerVoices, "", 0);
    }
    benchmark::SetDefaultTimeUnit(benchmark::kMillisecond);
    benchmark::RunSpecifiedBenchmarks();
    std::cout << "\nOn " << pallet::vectorTargetName() << ":\n";
    for (const auto& [name, value] : figures)
        std::cout << std::left << std::setw(72) << name << value << '\n';
    return 0;
} catch (const std::exception& fault) {
    std::cerr << fault.what() << '\n';
    return 1;
}
