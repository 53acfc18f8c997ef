#include "benchmarks/Figures.h"
#include "support/Judge.h"

namespace pallet::test {
namespace {

std::shared_ptr<const Instrument> twoHundredStops() {
    TestOrgan organ;
    for (int stop = 0; stop < 200; ++stop)
        organ.addToneStop(1, 10);
    return organ.load();
}

void recall(benchmark::State& state) {
    Rig rig(twoHundredStops());
    Registration& registration = rig.console->registration;
    for (const int piston : {0, 1}) {
        for (int stop = 0; stop < 200; ++stop)
            registration.draw(stop, stop % 2 == piston);
        registration.setSetting(true);
        registration.press(piston);
    }
    for (int key = 0; key < 10; ++key)
        rig.down(60 + key);
    std::vector<double> times;
    for ([[maybe_unused]] auto round : state) {
        rig.run(ms(1000));
        times.push_back(wallSeconds([&] {
            registration.press(countOf(times) % 2);
            benchmark::DoNotOptimize(rig.engine.anyHeld()); // which acts on it
        }));
    }
    setFigure("Recalling 200 stops under ten notes", percentile(times, 0.5) * rate / 64, "of a block of 64");
}
BENCHMARK(recall)->Iterations(15);

void manyBindings(benchmark::State& state) {
    const auto instrument = twoHundredStops();
    std::vector<std::function<void()>> rivals;
    for (const int count : {50, 5000}) {
        const auto console = std::make_shared<LiveConsole>(instrument);
        BindingsByTarget all;
        for (int index = 0; index < count; ++index)
            all[{MidiTarget::Kind::control, index % 200}].push_back(
                {static_cast<Sender>(index / 2048), index / 128 % 16, index % 128});
        console->midi.bindAll(all);
        rivals.emplace_back([=] {
            for (int turn = 0; turn < 100'000; ++turn) {
                const int index = turn * 37 % count;
                console->midi.apply(MidiMessage::make(std::array{MidiMessage::noteOn, MidiMessage::controller,
                                                                 MidiMessage::program}[index / 2048],
                                                      index / 128, index, turn / 7 % 2));
            }
        });
    }
    const auto times = race(state, rivals);
    setFigure("A message among 5,000 bindings", times[1] / times[0], "times one among 50");
}
BENCHMARK(manyBindings)->Iterations(9);

} // namespace
} // namespace pallet::test
