#pragma once

#include <benchmark/benchmark.h>

#include <functional>
#include <string>

/// Each benchmark sets the figures that the documentation quotes; they are printed as one table at the end.
namespace pallet::test {

void setFigure(const std::string& name, double value, const std::string& unit, int decimals = 2);

/// `peakResidentBytes` counts from here.
void forgetPeakMemory();

double wallSeconds(const std::function<void()>& work);

/// Runs the rivals in turn, round after round, so that all meet the same disturbances, and gives each one's
/// best time.
std::vector<double> race(benchmark::State& state, const std::vector<std::function<void()>>& rivals);

/// GrandOrguePerfTest's best polyphase row at 48 kHz, if --peer was given; otherwise 0.
double peerVoices();

} // namespace pallet::test
