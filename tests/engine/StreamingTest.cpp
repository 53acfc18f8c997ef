#include "support/AudioThread.h"
#include "support/Test.h"

#include <thread>

namespace pallet::test {

/// Pipes of many pages, under a limit that holds a third of them.
class Streaming : public PrivateFolders {
protected:
    static constexpr double levelDb = -12.04;
    static constexpr std::uint64_t limitBytes = 4'000'000;

    /// Its pitch wanders, so that only a join by measurement is in phase.
    static WavFile longPipe(double hz) {
        WavFile pipe{{Signal(ms(4000))}, {{ms(1000), ms(2000) - 1}, {ms(1500), ms(2500) - 1}}, ms(2600)};
        for (std::size_t n = 0; n < ms(4000); ++n) {
            const double seconds = static_cast<double>(n) / rate;
            pipe.audio[0][n] = static_cast<float>(
                0.25 * std::min(1.0, 50 * seconds) * std::exp(-4 * std::max(0.0, seconds - 2.6)) *
                std::sin(2 * pi * hz * seconds + 0.8 * std::sin(2 * pi * seconds)));
        }
        pipe.audio.push_back(pipe.audio[0]);
        return pipe.withBits(24);
    }

    Streaming() {
        organ.add("Tremulant", "Name=Wave|DefaultToEngaged=N|TremulantType=Wave");
        std::vector<std::string> names;
        for (int hz = 400; hz <= 1000; hz += 100)
            names.push_back(organ.addFile(std::to_string(hz) + ".wav", longPipe(hz)));
        organ.addStop(
            1, {names.begin(), names.begin() + 3},
            "Name=Flute|Pipe002PitchTuning=130|Pipe003LoopCrossfadeLength=120|MinVelocityVolume=50");
        organ.addStop(
            1, {names.begin() + 3, names.end() - 1},
            "Name=Gamba|HarmonicNumber=16|DefaultToEngaged=N|Pipe001IsTremulant=0|Pipe001AttackCount=1|"
            "Pipe001Attack001=1000.wav|Pipe001Attack001IsTremulant=1");
        path = organ.writeTo(scratch);
    }

    [[nodiscard]] std::shared_ptr<const Instrument> load(const LoadOptions& options = {
                                                             .memoryLimitBytes = limitBytes}) const {
        return loadInstrument(openSampleSet(path), options);
    }

    /// No read returns while `stalled`, as when a disk spins up.
    [[nodiscard]] std::shared_ptr<const Instrument> loadOnStalledDisk() {
        auto instrument = load();
        instrument->bank->pager->beforeRead = [this](std::size_t /*bytes*/) { stalled.wait(true); };
        return instrument;
    }

    void resume() {
        stalled = false;
        stalled.notify_all();
    }

    static Signal recital(const std::shared_ptr<const Instrument>& instrument,
                          std::size_t blockFrames = 512) {
        Rig rig(instrument);
        rig.blockFrames = blockFrames;
        rig.draw("Gamba").down(60, 0, 60).down(62).run(ms(1300));
        rig.draw("Wave").down(61).down(60).run(ms(3000));
        rig.up(62).tune({.pitchHz = 466}).run(ms(700));
        rig.align(Alignment::table).up(60).up(61).ringOut();
        EXPECT_EQ(rig.console->lateVoices, 0);
        return rig.audio[1];
    }

    /// In windows of 10 ms.
    static double worstLevelErrorDb(SignalView signal) {
        double worst = 0;
        for (std::size_t at = 0; at + ms(10) <= signal.size(); at += ms(5))
            worst = std::max(worst, std::abs(rmsDb(signal.subspan(at, ms(10))) - levelDb + 3.01));
        return worst;
    }

    TestOrgan organ;
    std::string path;
    std::atomic<bool> stalled = true;
};

TEST_F(Streaming, AnOfflineRenderHasTheVerySamplesOfFull) {
    for (const std::size_t blockFrames : {37, 2048}) { // the second time from the cache
        const auto streamed = load();
        ASSERT_NE(streamed->bank->pager, nullptr);
        EXPECT_EQ(recital(streamed, blockFrames), recital(organ.load(), blockFrames));
        // Offline it overdraws by what sounds at once, but never takes in the whole set.
        EXPECT_LT(streamed->bank->memoryBytes(), limitBytes * 4 / 3);
    }
    EXPECT_GT(load({MemoryMode::full})->bank->memoryBytes(), 2 * limitBytes);
    EXPECT_EQ(cache.names().size(), 1U);
}

TEST_F(Streaming, WhatWasOverdrawnIsFreedOnceItIsNoLongerNeeded) {
    const auto streamed = load();
    const SoundBank& bank = *streamed->bank;
    bank.pager->start();
    {
        std::deque<WholeAudio> awaited;
        for (const Attack& attack : bank.attacks)
            awaited.emplace_back(attack.audio);
        EXPECT_GT(bank.memoryBytes(), limitBytes * 4 / 3);
    }
    waitUntil("the limit", [&] { return bank.memoryBytes() <= limitBytes; });
    EXPECT_EQ(recital(streamed), recital(organ.load()));
}

TEST_F(Streaming, WhenTheDiskStallsAHeldNoteGoesOnAndItsTailFadesEarly) {
    Rig rig(loadOnStalledDisk(), {.realTime = true});
    rig.down(60).run(ms(50));
    const Signal held = rig.run(ms(3000));
    EXPECT_LT(worstLevelErrorDb(held), 0.5);
    EXPECT_EQ(rig.console->lateVoices, 1);
    const Signal tail = rig.up(60).ringOut();
    EXPECT_LT(worstLevelErrorDb(std::span(tail).first(ms(15))), 1);
    EXPECT_GT(rmsDb(std::span(tail).subspan(ms(100), ms(20))), -22);
    EXPECT_LT(tail.size(), ms(400));
    EXPECT_EQ(rig.console->lateVoices, 2);
    EXPECT_LT(largestStep(rig.audio[0]), 1.05 * 0.25 * 2 * pi * 400 / rate);
    resume();
}

TEST_F(Streaming, AHeldNoteReturnsToItsRecordingWhenTheDiskDoes) {
    Rig rig(loadOnStalledDisk(), {.realTime = true});
    rig.down(60).run(ms(1000));
    resume();
    rig.engine.allowWaiting(true);
    EXPECT_LT(worstLevelErrorDb(rig.run(ms(700))), 0.5);
    rig.up(60).run(1);
    const SpareLoop& spare = rig.console->instrument->bank->attacks[0].spare;
    EXPECT_GT(rig.console->lastKeyUp.load().position, spare.first + 2 * spare.audio.frames);
    EXPECT_GT(rig.ringOut().size(), ms(1300));
    EXPECT_EQ(rig.console->lateVoices, 1);
    EXPECT_LT(largestStep(rig.audio[0]), 1.05 * 0.25 * 2 * pi * 400 / rate);
}

TEST_F(Streaming, ACacheThatIsDeletedCutOrDamagedWhileItPlaysChangesNothing) {
    const Signal wanted = recital(organ.load());
    for (const std::string_view mishap : {"deleted", "cut", "damaged"}) {
        const auto instrument = load();
        const fs::path file = cache.folder / cache.names().at(0);
        const SharedFile shared(file, SharedFile::Opening::find);
        if (mishap == "deleted")
            fs::remove(file);
        EXPECT_TRUE(mishap != "cut" || shared.cutTo(shared.size() / 9));
        for (std::uint64_t at = 0; mishap == "damaged" && at < shared.size(); at += 50'000)
            EXPECT_TRUE(shared.write(at, "rot"));
        EXPECT_EQ(recital(instrument), wanted) << mishap;
        EXPECT_EQ(instrument->bank->pager->faults.lines().size(), mishap == "deleted" ? 0U : 1U) << mishap;
    }
    EXPECT_EQ(recital(load()), wanted);
}

TEST_F(Streaming, ADamagedPageIsMendedInTheCache) {
    const auto instrument = load();
    const auto name = cache.names().at(0), sound = cache.read(name);
    EXPECT_TRUE(SharedFile(cache.folder / name, SharedFile::Opening::find).write(sound.size() - 999, "rot"));
    for (const Release& release : instrument->bank->releases)
        const WholeAudio all(release.head);
    EXPECT_TRUE(cache.read(name) == sound);
}

TEST_F(Streaming, WithTheSamplesGoneTooItPlaysOnAndSaysSo) {
    const auto instrument = load();
    fs::resize_file(cache.folder / cache.names().at(0), 0);
    fs::remove(scratch.folder / "400.wav");
    Rig rig(instrument);
    rig.down(60).run(ms(50));
    EXPECT_LT(worstLevelErrorDb(rig.run(ms(2000))), 0.5);
    rig.up(60).ringOut();
    EXPECT_EQ(rig.engine.voices(), 0);
    EXPECT_THAT(joined(instrument->bank->pager->faults.lines()), HasSubstr("samples have gone"));
}

TEST_F(Streaming, WhatIsDrawnIsFilledInFirst) {
    const auto instrument = load();
    Rig rig(instrument);
    const auto pagesHeldOf = [&](int pipe) {
        rig.console->preferDrawn();
        waitUntil("the pages to be filled in", [&] { return instrument->bank->pager->filled(); });
        return std::ranges::count_if(
            instrument->bank->attacks[instrument->sounds[pipe].attacks[0]].audio.later, &Page::present);
    };
    EXPECT_GE(pagesHeldOf(0), 4);
    EXPECT_EQ(pagesHeldOf(4), 0);
    rig.draw("Flute", false).draw("Gamba");
    EXPECT_GE(pagesHeldOf(4), 3);
    EXPECT_LT(instrument->bank->memoryBytes(), limitBytes);
}

TEST_F(Streaming, WithNoCacheToStreamFromItNamesTheChoices) {
    EXPECT_THAT(errorOf([&] { std::ignore = load({.memoryLimitBytes = limitBytes, .useCache = false}); }),
                AllOf(HasSubstr("no cache to stream from (it is switched off)"), HasSubstr("in compact")));
    EXPECT_THAT(errorOf([&] { std::ignore = load({MemoryMode::full, limitBytes}); }), HasSubstr("auto"));
    cache.write("pallet", "a file where the folder should be");
    EXPECT_THAT(errorOf([&] { std::ignore = load(); }),
                AllOf(HasSubstr("no cache to stream from"), HasSubstr(cache.path("pallet"))));
}

TEST_F(Streaming, AnotherChoiceOfRanksLosesItsCacheOnlyIfThatMakesRoomEnough) {
    const LoadOptions flutes{.unloadedRanks = {"Gamba"}},
        gambas{.memoryLimitBytes = 3'000'000, .unloadedRanks = {"Flute"}};
    std::ignore = load(flutes);
    point("PALLET_CACHE_LIMIT_MB", "4");
    EXPECT_THAT(errorOf([&] { std::ignore = load(gambas); }), HasSubstr("PALLET_CACHE_LIMIT_MB"));
    EXPECT_EQ(load(flutes)->origin, Instrument::Origin::cache);
    point("PALLET_CACHE_LIMIT_MB", "7");
    EXPECT_EQ(errorOf([&] { std::ignore = load(gambas); }), "");
    point("PALLET_CACHE_LIMIT_MB", "100000");
    EXPECT_EQ(load(flutes)->origin, Instrument::Origin::samples);
}

TEST_F(Streaming, TheAudioThreadKeepsItsRulesWhateverTheDiskDoes) {
    const auto instrument = loadOnStalledDisk();
    const auto console = std::make_shared<LiveConsole>(instrument);
    Engine engine(console, {.voiceLimit = 32, .realTime = true});
    SpanBuffer left{}, right{};
    Random random(4);
    const auto play = [&] {
        for (int move = 0; move < 4000; ++move) {
            engine.handle(
                keyDown(60 + static_cast<int>(random.below(3)), 0, static_cast<int>(random.below(3)) * 60));
            console->registration.draw(static_cast<int>(random.below(3)), random.below(3) > 0);
            for (std::size_t block = random.below(20); block > 0; --block)
                engine.render({{left.data(), right.data()}}, 1 + random.below(spanFrames));
        }
        for (engine.liftAllKeys(); engine.ringing();)
            engine.render({{left.data(), right.data()}}, spanFrames);
    };
    EXPECT_EQ(forbiddenActs(play, [&] { resume(); }), "");
    resume();
    for (const Attack& attack : instrument->bank->attacks)
        EXPECT_EQ(std::ranges::count_if(attack.audio.later, &Page::claimed), 0);
}

TEST_F(Streaming, AReleaseWithALeadInIsStreamedAndRemadeAsItWasStored) {
    const WavFile file = longPipe(300);
    organ.addStop(1, {organ.addFile("attack.wav", file.part(0, ms(2600)))},
                  "Pipe001LoadRelease=N|Pipe001ReleaseCount=1|Pipe001Release001=" +
                      organ.addFile("release.wav", file.part(ms(2600), ms(4000))));
    organ.writeTo(scratch);
    const auto note = [](const std::shared_ptr<const Instrument>& instrument) {
        Rig rig(instrument);
        rig.down(60).run(ms(400));
        return rig.up(60).ringOut();
    };
    const auto instrument = load();
    ASSERT_NE(instrument->bank->releases.back().leadIn, LeadIn::Kind::absent);
    fs::resize_file(cache.folder / cache.names().at(0), 0);
    EXPECT_EQ(note(instrument), note(organ.load()));
    EXPECT_THAT(instrument->bank->pager->faults.lines(), ElementsAre(HasSubstr("read from the samples")));
}

} // namespace pallet::test
