#include "benchmarks/Figures.h"
#include "benchmarks/GeneratedSet.h"
#include "support/TestOrgan.h"
#include "ui/panels/PanelView.h"

#include <thread>

namespace pallet::test {
namespace {

/// A photograph of 3840 by 2160, a keyboard, and 300 knobs, half of them pictures.
std::string writePanelOrgan(const Scratch& scratch) {
    TestOrgan organ;
    organ.set("Organ", "DispScreenSizeHoriz=3840|DispScreenSizeVert=2160|NumberOfImages=1");
    organ.set("Image001", "Image=case.bmp");
    organ.set("Manual001", "Displayed=Y");
    organ.files["case.bmp"] =
        bmpFile(3840, 2160, 24, [](int x, int y) { return static_cast<std::uint32_t>(x * y); });
    organ.files["knob.bmp"] =
        bmpFile(110, 110, 24, [](int x, int y) { return static_cast<std::uint32_t>(x << 16 | y); });
    for (int stop = 0; stop < 300; ++stop)
        organ.addToneStop(1, 2,
                          "Displayed=Y|Name=Open Diapason 8'|PositionX=" + std::to_string(stop % 30 * 125) +
                              "|PositionY=" + std::to_string(stop / 30 * 150) +
                              (stop % 2 == 0 ? "|ImageOn=knob.bmp|ImageOff=knob.bmp" : ""));
    return organ.writeTo(scratch);
}

void panelPainting(benchmark::State& state) {
    const juce::ScopedJuceInitialiser_GUI gui;
    const Scratch scratch;
    setenv("XDG_CONFIG_HOME", scratch.folder.c_str(), 1);
    Player player({});
    ui::Desk desk{std::make_shared<LiveConsole>(
        loadInstrument(openSampleSet(writePanelOrgan(scratch), {.panels = true}), {.useCache = false}))};
    const Panels& panels = desk.console->instrument->panels;
    ui::PictureShelf shelf(panels, [](const std::string& /*fault*/) {});
    while (shelf.loading())
        shelf.collect();
    ui::PanelView view(desk, player, panels.panels[0], shelf);
    view.setSize(3800, 2140); // so that everything has to be scaled
    view.setVisible(true);
    const juce::Image screen(juce::Image::RGB, view.getWidth(), view.getHeight(), false,
                             juce::SoftwareImageType());
    const auto paint = [&](juce::Rectangle<int> area) {
        juce::Graphics g(screen);
        g.reduceClipRegion(area);
        view.paintEntireComponent(g, true);
    };
    const auto keyboard = view.getChildComponent(view.getNumChildComponents() - 1)->getBounds();
    int velocity = 0;
    const auto moveChord = [&] {
        velocity = 100 - velocity;
        for (int note = 40; note < 90; note += 5)
            desk.console->touchKey(0, note, velocity);
        view.refresh();
        paint(keyboard);
    };
    const auto seconds = race(state, {[&] { paint(view.getLocalBounds()); }, moveChord,
                                      [&] { paint(view.getChildComponent(0)->getBounds().expanded(10)); }});
    setFigure("Painting all of a 4K panel of 300 knobs", 1000 * seconds[0], "ms", 0);
    setFigure("  a chord of ten, at most", 1000 * seconds[1], "ms");
    setFigure("  one stop", 1000 * seconds[2], "ms");

    Rig rig(GeneratedSet{.retuned = true}.load(), {.realTime = true});
    for (int key = 0; key < GeneratedSet::usualKeys; ++key)
        rig.down(GeneratedSet::firstNote + key);
    std::array<std::vector<double>, 2> blocks;
    for (std::size_t round = 0; round < 20; ++round) {
        std::atomic<bool> playing = true;
        std::jthread audio([&] {
            SpanBuffer left{}, right{};
            for (int block = 0; block < 1000; ++block)
                blocks[round % 2].push_back(wallSeconds([&] {
                    rig.engine.render({{left.data(), right.data()}}, 256);
                }));
            playing = false;
        });
        while (round % 2 == 1 && playing) {
            paint(view.getLocalBounds());
            moveChord();
        }
    }
    for (const double share : {0.5, 0.99})
        setFigure(share == 0.5 ? "  an audio block meanwhile, against one without: the median"
                               : "    and the 99th percentile",
                  percentile(blocks[1], share) / percentile(blocks[0], share), "x");
}
BENCHMARK(panelPainting)->Iterations(8);

} // namespace

} // namespace pallet::test
